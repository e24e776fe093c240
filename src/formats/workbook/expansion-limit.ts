import { XmlError } from "../../xml/tree.ts";

/** In characters. Only a file that is made to swell comes near this. */
const FREE = 8_000_000;
const PER_USE = 1000;

/** Counts the text that cells take from shared strings and formulas, so that a small file cannot stand for gigabytes. */
export class ExpansionLimit {
  #left = FREE;

  /** Call this before working on each copy of `text`. */
  spend(text: string): void {
    this.#left += PER_USE - text.length;
    if (this.#left < 0) throw new XmlError("a sheet repeats a long text or formula in too many cells");
  }
}
