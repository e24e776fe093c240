import type { Step } from "../../align/merge-sequences.ts";
import { SIDES, type Side, type Three } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Piece } from "../meaning.ts";
import type { FormatChange, FormatMerge } from "./format-merge.ts";
import { alignedPieces, type Token } from "./tokens.ts";

/** The text that all versions of a paragraph have, as the surroundings of what changed in it. */
export class Neighbours {
  readonly #kept: Three<Piece>[] = [];
  /** For each step, how many of those pieces come before it. */
  readonly #counts: number[] = [];
  readonly #changesToAll = new Map<Side, FormatChange | undefined>();
  #wrappers: ReadonlySet<XmlElement> | undefined;

  constructor(
    steps: readonly Step<Token>[],
    private readonly formats: FormatMerge,
  ) {
    for (const step of steps) {
      this.#counts.push(this.#kept.length);
      if (step.kind === "kept" && !step.item.base.object && !step.item.base.paragraph)
        this.#kept.push(...alignedPieces(step.item));
    }
  }

  /** The nearest text before a step and after it. At an end of the paragraph there is only one. */
  around(step: number): Three<Piece>[] {
    const count = this.#counts[step] ?? 0;
    return this.#kept.slice(Math.max(count - 1, 0), count + 1);
  }

  /** How a side formatted the text on both sides of a step or, at an end of the paragraph, all of the text. */
  changeAround(step: number, side: Side): FormatChange | undefined {
    const around = this.around(step);
    if (around.length === 2) return this.formats.commonChange(around, side);
    return cached(this.#changesToAll, side, () => this.formats.commonChange(this.#kept, side));
  }

  holdsKeptText(wrapper: XmlElement): boolean {
    this.#wrappers ??= new Set(
      this.#kept.flatMap((pieces) => SIDES.flatMap((side) => pieces[side].wrappers)),
    );
    return this.#wrappers.has(wrapper);
  }
}
