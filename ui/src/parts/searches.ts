import { takeInputs } from '../app/inputs.svelte';
import { toast } from '../app/toast.svelte';
import { Failure } from '../shell/commands';

/** Gives the component each name or number that is typed, and tells of a mistyped one. */
export function takeSearches(search: (text: string) => void): void {
  takeInputs((input, source) => {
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
