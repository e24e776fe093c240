import type { ConflictDescription } from "../../align/conflicts.ts";
import type { Side, Three } from "../../align/three.ts";
import type { Edit } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { MergedChild } from "./place-children.ts";
import type { MergeProfile, MergeRule } from "./profile.ts";

export type Elements = Three<readonly XmlElement[]>;

/** What the merge of a paragraph or a frame hands back to `TreeMerge`, since those hold further elements. */
export interface ElementMerger {
  readonly profile: MergeProfile;
  /** The markup that takes the place of ours. */
  merge(elements: Three<XmlElement>): string;
  mergeChildren(children: Elements, parent: XmlElement, rule: MergeRule | undefined): MergedChild[];
  attributeEdits(elements: Three<XmlElement>): Edit[];
  /** One side's element, as a child of `parent`. */
  take(side: Side, element: XmlElement, parent: XmlElement): MergedChild;
  /** Records a conflict among the children of `parent`, and returns the markup that stands for it. */
  conflict(versions: Elements, parent: XmlElement, neighbour?: XmlElement): string;
  /** Raises a conflict. Returns the side that wins it, or the markup from `mark` that shows both versions. */
  raise(
    near: XmlElement,
    values: Pick<ConflictDescription, Side | "outcome">,
    mark: () => string | undefined,
  ): Side | { readonly marked: string };
}
