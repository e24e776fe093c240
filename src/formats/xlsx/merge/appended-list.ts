import { cached } from "../../../support/collections.ts";

/** A list of ours whose entries are referred to by position. What theirs needs is found by its key, or else appended. */
export class AppendedList {
  readonly added: string[] = [];
  readonly #positions = new Map<string, number>();
  readonly #length: number;

  constructor(keys: readonly string[]) {
    this.#length = keys.length;
    keys.forEach((key, position) => {
      cached(this.#positions, key, () => position);
    });
  }

  get length(): number {
    return this.#length + this.added.length;
  }

  /** `markupOf` is asked only for an entry that the list lacks. */
  positionOf(key: string, markupOf: () => string): string {
    return String(cached(this.#positions, key, () => this.append(markupOf())));
  }

  append(markup: string): number {
    this.added.push(markup);
    return this.length - 1;
  }

  /** For an entry that is about to be replaced. */
  forget(key: string): void {
    this.#positions.delete(key);
  }
}
