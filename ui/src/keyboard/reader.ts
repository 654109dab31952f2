import type { Input } from '../shell/types';

/** How long the first lines of an MRZ wait for the rest, which may be typed by hand. */
const ZONE_WAIT_MS = 120_000;

type Understand = (text: string, wedge: boolean) => Promise<Input>;

/** Finds out what a text is, and joins the lines of an MRZ that arrive one by one. */
export class Reader {
  #zone?: string;
  #timer?: ReturnType<typeof setTimeout>;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly understand: Understand) {}

  /** Of several readings of the same keys, the first that makes sense wins. */
  read(readings: [string, ...string[]], wedge: boolean): Promise<Input> {
    const read = () => this.#read(readings, wedge);
    const input = this.#latest.then(read, read);
    this.#latest = input;
    return input;
  }

  /** Drops the lines that wait for the rest. */
  forget(): void {
    this.#keep(undefined);
  }

  async #read(readings: [string, ...string[]], wedge: boolean): Promise<Input> {
    const [first, ...others] = readings;
    const joined = this.#zone ? [`${this.#zone}\n${first}`] : [];
    this.#keep(undefined);

    const fallback = await this.understand(first, wedge);
    if (isRecognised(fallback)) return fallback;
    let part = isPartOfZone(fallback) ? first : undefined;
    for (const text of [...others, ...joined]) {
      const input = await this.understand(text, wedge);
      if (isRecognised(input)) return input;
      if (part && isPartOfZone(input) && joined.includes(text)) part = text;
    }
    this.#keep(part);
    return fallback;
  }

  #keep(zone: string | undefined): void {
    clearTimeout(this.#timer);
    this.#zone = zone;
    if (zone) this.#timer = setTimeout(() => this.#keep(undefined), ZONE_WAIT_MS);
  }
}

/** Almost anything passes for a name. */
function isRecognised({ kind }: Input): boolean {
  return kind !== 'name' && kind !== 'error';
}

function isPartOfZone(input: Input): boolean {
  return input.kind === 'error' && input.code === 'mrz_incomplete';
}
