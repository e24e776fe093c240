// A bookmark is two empty elements, `w:bookmarkStart` and `w:bookmarkEnd`, which may be in different paragraphs.
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";

interface Bookmarks {
  /** The starts and the ends. */
  readonly marks: readonly XmlElement[];
  readonly namesById: ReadonlyMap<string | undefined, string | undefined>;
}

const byRoot = new WeakMap<XmlElement, Bookmarks>();

export function bookmarksIn(root: XmlElement): Bookmarks {
  return cached(byRoot, root, () => {
    const marks = root.descendantsNamed(["w:bookmarkStart", "w:bookmarkEnd"]);
    const starts = marks.filter(({ name }) => name === "w:bookmarkStart");
    return {
      marks,
      namesById: new Map(starts.map(({ attributes }) => [attributes["w:id"], attributes["w:name"]])),
    };
  });
}

/** An end has no name of its own, only the number that it shares with its start. */
export function bookmarkNameOf({ root, attributes }: XmlElement): string | undefined {
  return attributes["w:name"] ?? bookmarksIn(root).namesById.get(attributes["w:id"]);
}
