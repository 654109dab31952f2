/** The one error type of the UI. `text/errors` has a sentence for each code. */
import type { CommandError, InputError } from './types';

/** A code from a command, from a text that cannot be used, or from the UI itself. */
export type FailureCode = CommandError['code'] | InputError | 'desk_occupied' | 'input_unwanted';

/** Why something was not done. */
export class Failure extends Error {
  constructor(
    readonly code: FailureCode,
    readonly facts: Partial<CommandError> = {},
    options?: ErrorOptions,
  ) {
    super(code, options);
  }

  /** Gives anything thrown a code. The text of an unexpected error is never shown. */
  static from(thrown: unknown): Failure {
    if (thrown instanceof Failure) return thrown;
    if (isCommandError(thrown)) return new Failure(thrown.code, thrown);
    return new Failure('desk_failed', {}, { cause: thrown });
  }
}

/** Drops a failure that needs no message, such as one that the server's status light shows. */
export function ignore(): undefined {
  return undefined;
}

function isCommandError(thrown: unknown): thrown is CommandError {
  return typeof thrown === 'object' && thrown !== null && 'code' in thrown && 'status' in thrown;
}
