import type { Chunk } from "../../align/merge-sequences.ts";
import { isComplete, mapThree, otherSide, winnerOf } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { MergeProfile } from "./profile.ts";
import type { Token } from "./tokens.ts";
import type { MergedInline, Wrapper } from "./write-inlines.ts";

/** Keeps a paragraph's controls whole. A control is a wrapper with properties that are not a format. */
export class Controls {
  /** For a control that one side left as it was, the other's version with new properties. */
  readonly #successors = new Map<XmlElement, Wrapper>();

  constructor(
    chunks: readonly Chunk<Token>[],
    private readonly profile: MergeProfile,
  ) {
    for (const chunk of chunks) {
      if (chunk.kind !== "kept" || chunk.item.ours.format === chunk.item.theirs.format) continue;
      const controls = mapThree(chunk.item, ({ inlines }) =>
        inlines[0]?.wrappers.findLast((wrapper) => this.#isControl(wrapper)),
      );
      if (!isComplete<XmlElement>(controls)) continue;
      const formatKeys = mapThree(controls, (control, version) =>
        profile.meanings[version].formatKeyOf(control),
      );
      const side = winnerOf(formatKeys);
      if (side && formatKeys.ours !== formatKeys.theirs)
        this.#successors.set(controls[otherSide(side)], { element: controls[side], side });
    }
  }

  updated(inline: MergedInline): MergedInline {
    if (this.#successors.size === 0) return inline;
    return {
      ...inline,
      wrappers: inline.wrappers.map((wrapper) => this.#successors.get(wrapper.element) ?? wrapper),
    };
  }

  /** Whether these inlines have only some of the text of a control among their wrappers from `depth` on. */
  arePartOfOne(inlines: readonly MergedInline[], depth: number): boolean {
    const controls = new Set(
      inlines.flatMap(({ wrappers }) => wrappers.slice(depth).map(({ element }) => element)),
    );
    const lengthOf = (text: string): number => text.replace(/\s/g, "").length;
    return [...controls]
      .filter((wrapper) => this.#isControl(wrapper))
      .some((control) => {
        const inside = inlines.filter(({ wrappers }) => wrappers.some(({ element }) => element === control));
        return (
          lengthOf(inside.map(({ content }) => (typeof content === "string" ? content : "")).join("")) <
          lengthOf(control.text)
        );
      });
  }

  #isControl(wrapper: XmlElement): boolean {
    const { optional, properties } = this.profile.meanings.ours.vocabulary;
    return !optional.has(wrapper.name) && wrapper.elements().some(({ name }) => properties.has(name));
  }
}
