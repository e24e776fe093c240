import type { Side, Sides } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** How a format tracks changes. Ours is the old version and theirs the new. All markup is spelled for the result. */
export interface RedlineMarks {
  /** Whether the application tracks changes inside this element. */
  tracks(element: XmlElement): boolean;
  /** Whether it can be marked as inserted or deleted as a whole. */
  isBlock(element: XmlElement): boolean;
  /** False where one version has to replace the other, as when a table has another number of columns. */
  areComparable(versions: Sides<XmlElement>): boolean;
  /** 1 for each field that starts in the element, and -1 for each that ends, in order. */
  fieldEdges(element: XmlElement): number[];
  /** A block, marked as deleted (ours) or inserted. */
  block(markup: string, side: Side, parent: XmlElement): string;
  /** Words, marked likewise. */
  words(markup: string, side: Side, paragraph: XmlElement): string;
  /** Two versions of a run or of properties, as one with a tracked change of format. A missing version is "". */
  reformatted(markups: Sides<string>, parent: XmlElement): string | undefined;
  /** What a change to this element is to a user. */
  describe(element: XmlElement): string;
}
