import type { Chunk } from "../../align/merge-sequences.ts";
import { SIDES, type Side, type Three } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Inline } from "../meaning.ts";
import type { FormatChange, FormatMerge } from "./format-merge.ts";
import { alignedInlines, type Token } from "./tokens.ts";

/** The text that all versions of a paragraph have, as the surroundings of what changed in it. */
export class Neighbours {
  readonly #kept: Three<Inline>[] = [];
  /** For each chunk, how many of those inlines come before it. */
  readonly #counts: number[] = [];
  readonly #changesToAll = new Map<Side, FormatChange | undefined>();
  #wrappers: ReadonlySet<XmlElement> | undefined;

  constructor(
    chunks: readonly Chunk<Token>[],
    private readonly formats: FormatMerge,
  ) {
    for (const chunk of chunks) {
      this.#counts.push(this.#kept.length);
      if (chunk.kind === "kept" && !chunk.item.base.object && !chunk.item.base.paragraph)
        this.#kept.push(...alignedInlines(chunk.item));
    }
  }

  /** The nearest text before a chunk and after it. At an end of the paragraph there is only one. */
  around(chunk: number): Three<Inline>[] {
    const count = this.#counts[chunk] ?? 0;
    return this.#kept.slice(Math.max(count - 1, 0), count + 1);
  }

  /** How a side formatted the text on both sides of a chunk or, at an end of the paragraph, all of the text. */
  changeAround(chunk: number, side: Side): FormatChange | undefined {
    const around = this.around(chunk);
    if (around.length === 2) return this.formats.commonChange(around, side);
    return cached(this.#changesToAll, side, () => this.formats.commonChange(this.#kept, side));
  }

  holdsKeptText(wrapper: XmlElement): boolean {
    this.#wrappers ??= new Set(
      this.#kept.flatMap((inlines) => SIDES.flatMap((side) => inlines[side].wrappers)),
    );
    return this.#wrappers.has(wrapper);
  }
}
