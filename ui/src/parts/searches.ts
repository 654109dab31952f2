import { Failure } from '../shell/failure';
import { onInput } from '../state/inputs.svelte';
import { toast } from '../state/toast.svelte';

/** Calls `search` with each name or number that is entered, and reports a mistyped one. */
export function onSearch(search: (text: string) => void): void {
  onInput((input, source) => {
    if (input.kind === 'name' || input.kind === 'number') {
      toast.dismiss();
      search(input.kind === 'name' ? input.text : input.number);
      return true;
    }
    const isTypo = input.kind === 'error' && source === 'typed';
    if (isTypo) toast.fail(new Failure(input.code));
    return isTypo;
  });
}
