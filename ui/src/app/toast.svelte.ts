/** A short word on something that has just been done, or could not be. */
import { Failure } from '../shell/commands';

const SHOWN_MS = 8000;

class Toast {
  content = $state.raw<string | Failure>();
  /** What a failure is about, where the screen no longer shows that. */
  subject = $state<string>();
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

  failAbout(subject: string, thrown: unknown): void {
    this.fail(thrown);
    this.subject = subject;
  }

  dismiss = (): void => {
    clearTimeout(this.#timer);
    this.content = this.subject = undefined;
  };
}

export const toast = new Toast();
