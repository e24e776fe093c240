import { printable } from "../support/text.ts";

import type { Word } from "./changes.ts";

const CODES = { plain: "", title: "1", hunk: "36", removed: "31", added: "32", moved: "35", remark: "33" };

export type Tone = keyof typeof CODES;

/** Makes text safe for a terminal, and colours it if colour is on. */
export class Palette {
  readonly #hasColour: boolean;

  constructor(hasColour: boolean) {
    this.#hasColour = hasColour;
  }

  paint(tone: Tone, text: string): string {
    return this.#wrap(CODES[tone], text);
  }

  /** Words within a line: struck through or underlined, so that spaces show too, or else in git's brackets. */
  words(words: readonly Word[]): string {
    return words.map((word) => this.#word(word)).join("");
  }

  #word({ status, text }: Word): string {
    if (status === "same") return printable(text);
    if (this.#hasColour) return this.#wrap(`${CODES[status]};${status === "removed" ? 9 : 4}`, text);
    return printable(status === "removed" ? `[-${text}-]` : `{+${text}+}`);
  }

  #wrap(code: string, text: string): string {
    return this.#hasColour && code ? `\x1b[${code}m${printable(text)}\x1b[m` : printable(text);
  }
}
