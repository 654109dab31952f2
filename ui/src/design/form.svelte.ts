import { createContext } from 'svelte';

import type { Failure } from '../shell/failure';

/** What a form shares with its fields. */
export class FormState {
  failure = $state.raw<Failure>();
  busy = $state(false);
  /** The fields' labels, by the names that the API knows them by. */
  labels = $state<Record<string, string>>({});

  /** The name of the field at fault. In a form with one field, invalid input is that field's. */
  get faultyField(): string | undefined {
    const named = this.failure?.facts.field?.split('.').at(-1);
    const names = Object.keys(this.labels);
    if (named && names.includes(named)) return named;
    return names.length === 1 && this.failure?.facts.status === 422 ? names[0] : undefined;
  }
}

/** Passes a form's state to its fields, through Svelte's context. */
export const [getForm, setForm] = createContext<FormState>();
