/** Hands out ids and names that are not in use. */
export class FreshIds {
  readonly #taken: Set<string>;
  readonly #next = new Map<string, number>();

  constructor(taken: Iterable<string>) {
    this.#taken = new Set(Array.from(taken, (id) => id.toLowerCase()));
  }

  /** `wanted` itself if it is free. */
  take(wanted: string): string {
    if (this.#taken.has(wanted.toLowerCase())) return this.like(wanted);
    this.#taken.add(wanted.toLowerCase());
    return wanted;
  }

  /** `model` with another number at its end, or before its extension. */
  like(model: string): string {
    const [, stem = "", digits, extension = ""] = /^(.*?)(\d{0,9})(\.[a-z]\w*)?$/is.exec(model) ?? [];
    let number = Math.max(this.#next.get(stem + extension) ?? 1, Number(digits) || 1);
    while (this.#taken.has(`${stem}${number}${extension}`.toLowerCase())) number++;
    this.#next.set(stem + extension, number + 1);
    return this.take(`${stem}${number}${extension}`);
  }
}
