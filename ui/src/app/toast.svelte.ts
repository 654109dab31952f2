/** A short word on something that has just been done, or could not be. */
import { Failure } from '../shell/commands';

const SHOWN_MS = 8000;

class Toast {
  content = $state.raw<string | Failure>();
  #timer?: ReturnType<typeof setTimeout>;

  show(message: string): void {
    this.dismiss();
    this.content = message;
    this.#timer = setTimeout(this.dismiss, SHOWN_MS);
  }

  /** A failure stays until it is dismissed. */
  fail = (thrown: unknown): void => {
    this.dismiss();
    this.content = Failure.from(thrown);
  };

  dismiss = (): void => {
    clearTimeout(this.#timer);
    this.content = undefined;
  };
}

export const toast = new Toast();
