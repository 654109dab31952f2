/** The shortest pause after a refused code. */
const MIN_PAUSE_MS = 3000;

/**
 * A digital ID shows a new code every second, and each would be refused as the first was. So
 * after a refusal the camera's reads wait until the phone has been taken away.
 */
export class CameraGate {
  #opensAt = 0;
  #awaitsAbsence = false;

  /** Starts a pause, of at least as many seconds as the server asked for. */
  close(now: number, seconds = 0): void {
    this.#opensAt = now + Math.max(MIN_PAUSE_MS, seconds * 1000);
    this.#awaitsAbsence = true;
  }

  /** Notes that the phone has left the camera's view. */
  noteAbsence(): void {
    this.#awaitsAbsence = false;
  }

  /** Whether a code that the camera reads may be sent. */
  isOpen(now: number): boolean {
    return !this.#awaitsAbsence && now >= this.#opensAt;
  }
}
