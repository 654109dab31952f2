/** A short message that says that something was done, or why it failed. */
import { Failure } from '../shell/failure';

const SHOWN_MS = 8000;

class Toast {
  content = $state.raw<string | Failure>();
  /** What a failure is about, where the screen no longer shows that. */
  subject = $state<string>();
  #timer?: ReturnType<typeof setTimeout>;

  /** Shows a message for a few seconds. */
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

  /** Shows a failure together with what it is about. */
  failAbout(subject: string, thrown: unknown): void {
    this.fail(thrown);
    this.subject = subject;
  }

  /** Hides the toast. */
  dismiss = (): void => {
    clearTimeout(this.#timer);
    this.content = this.subject = undefined;
  };
}

/** The window's one toast. A new message replaces the old. */
export const toast = new Toast();
