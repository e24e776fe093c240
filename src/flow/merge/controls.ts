import type { Chunk } from "../../align/merge-sequences.ts";
import { isComplete, mapThree, otherSide, winnerOf } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { MergeProfile } from "./profile.ts";
import type { Token } from "./tokens.ts";
import type { Fragment, Wrapper } from "./write-fragments.ts";

/** Keeps a paragraph's controls in one piece. A control is a wrapper with properties that are not a format. */
export class Controls {
  /** For a control that one side left as it was, the other's version with new properties. */
  readonly #successors = new Map<XmlElement, Wrapper>();

  constructor(
    chunks: readonly Chunk<Token>[],
    private readonly profile: MergeProfile,
  ) {
    for (const chunk of chunks) {
      if (chunk.kind !== "kept" || chunk.item.ours.format === chunk.item.theirs.format) continue;
      const controls = mapThree(chunk.item, ({ pieces }) =>
        pieces[0]?.wrappers.findLast((wrapper) => this.#isControl(wrapper)),
      );
      if (!isComplete<XmlElement>(controls)) continue;
      const shells = mapThree(controls, (control, version) => profile.meanings[version].shellOf(control));
      const side = winnerOf(shells);
      if (side && shells.ours !== shells.theirs)
        this.#successors.set(controls[otherSide(side)], { element: controls[side], side });
    }
  }

  updated(fragment: Fragment): Fragment {
    if (this.#successors.size === 0) return fragment;
    return {
      ...fragment,
      wrappers: fragment.wrappers.map((wrapper) => this.#successors.get(wrapper.element) ?? wrapper),
    };
  }

  /** Whether these fragments have only some of the text of a control among their wrappers from `depth` on. */
  arePartOfOne(fragments: readonly Fragment[], depth: number): boolean {
    const controls = new Set(
      fragments.flatMap(({ wrappers }) => wrappers.slice(depth).map(({ element }) => element)),
    );
    const lengthOf = (text: string): number => text.replace(/\s/g, "").length;
    return [...controls]
      .filter((wrapper) => this.#isControl(wrapper))
      .some((control) => {
        const inside = fragments.filter(({ wrappers }) =>
          wrappers.some(({ element }) => element === control),
        );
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
