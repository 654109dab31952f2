import type { Input } from '../shell/types';

/** How long the first lines of an MRZ wait for the rest, which may be typed by hand. */
const ZONE_WAIT_MS = 120_000;

type ParseText = (text: string, wedge: boolean) => Promise<Input>;

/** Finds out what a text is, and joins the lines of an MRZ that arrive one by one. */
export class InputParser {
  #pendingLines?: string;
  #timer?: ReturnType<typeof setTimeout>;
  #latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly parseText: ParseText) {}

  /** Parses alternative texts for the same keys, and gives the first that is recognised. */
  parse(texts: [string, ...string[]], wedge: boolean): Promise<Input> {
    const read = () => this.#parse(texts, wedge);
    const input = this.#latest.then(read, read);
    this.#latest = input;
    return input;
  }

  /** Drops the lines that wait for the rest. */
  forget(): void {
    this.#setPendingLines(undefined);
  }

  async #parse(texts: [string, ...string[]], wedge: boolean): Promise<Input> {
    const [first, ...others] = texts;
    const joined = this.#pendingLines ? [`${this.#pendingLines}\n${first}`] : [];
    this.#setPendingLines(undefined);

    const fallback = await this.parseText(first, wedge);
    if (isRecognised(fallback)) return fallback;
    let part = isPartOfZone(fallback) ? first : undefined;
    for (const text of [...others, ...joined]) {
      const input = await this.parseText(text, wedge);
      if (isRecognised(input)) return input;
      if (part && isPartOfZone(input) && joined.includes(text)) part = text;
    }
    this.#setPendingLines(part);
    return fallback;
  }

  #setPendingLines(zone: string | undefined): void {
    clearTimeout(this.#timer);
    this.#pendingLines = zone;
    if (zone) this.#timer = setTimeout(() => this.#setPendingLines(undefined), ZONE_WAIT_MS);
  }
}

/** A name does not count as recognised, since almost any text parses as one. */
function isRecognised({ kind }: Input): boolean {
  return kind !== 'name' && kind !== 'error';
}

function isPartOfZone(input: Input): boolean {
  return input.kind === 'error' && input.code === 'mrz_incomplete';
}
