/** How long a refused card is left alone at least. */
const REST_MS = 3000;

/**
 * A digital ID shows a new code every second, and each would be refused as the first was. So
 * after a refusal the camera's reads wait until the phone has been taken away.
 */
export class CameraGate {
  #opensAt = 0;
  #awaitsAbsence = false;

  close(now: number, seconds = 0): void {
    this.#opensAt = now + Math.max(REST_MS, seconds * 1000);
    this.#awaitsAbsence = true;
  }

  noteAbsence(): void {
    this.#awaitsAbsence = false;
  }

  isOpen(now: number): boolean {
    return !this.#awaitsAbsence && now >= this.#opensAt;
  }
}
