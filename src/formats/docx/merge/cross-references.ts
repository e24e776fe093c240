import { mapThree, otherSide, SIDES, type Three } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import { NEWLY_CITED } from "../../../flow/merge/describe.ts";
import type { Package } from "../../../flow/package.ts";
import { groupBy } from "../../../support/collections.ts";
import { bookmarksIn } from "../bookmarks.ts";
import { storiesOf } from "../stories.ts";

const REFERENCE = /(?:\b(?:REF|PAGEREF|NOTEREF)|\\l)\s+"?([^\s"\\]+)/gi;

/** Makes a new cross-reference count as an edit of its target, so that the other side's deletion of that conflicts. */
export function labelNewlyCitedBookmarks(packs: Three<Package>, meanings: Three<Meaning>): void {
  const names = mapThree(
    packs,
    (pack) => new Set(storiesOf(pack).flatMap((root) => [...bookmarksIn(root).namesById.values()])),
  );
  for (const side of SIDES) {
    // A table of contents makes its own bookmarks anew.
    const deleted = [...names.base].filter(
      (name) => !names[otherSide(side)].has(name) && !name?.startsWith("_Toc"),
    );
    if (deleted.length === 0) continue;
    const [before, after] = [citationsIn(packs.base), citationsIn(packs[side])];
    const isNewlyCited = (name = ""): boolean =>
      (after.get(name.toLowerCase())?.length ?? 0) > (before.get(name.toLowerCase())?.length ?? 0);
    const newlyCited = new Set(deleted.filter(isNewlyCited));
    const labelOfOthers = meanings[side].labelOfId;
    meanings[side].labelOfId = (element, name, id) =>
      element.name === "w:bookmarkStart" && name === "w:name" && newlyCited.has(id)
        ? NEWLY_CITED
        : labelOfOthers?.(element, name, id);
  }
}

/** By the bookmark's name, in which Word ignores case. */
function citationsIn(pack: Package): Map<string, string[]> {
  const cited = storiesOf(pack).flatMap((root) => {
    // A field's code may be split over several runs.
    const codes = root
      .descendantsNamed(["w:instrText", "w:fldChar", "w:fldSimple", "w:hyperlink"])
      .map(({ name, text, attributes }) => {
        if (name === "w:instrText") return text;
        return attributes["w:anchor"]
          ? ` REF ${attributes["w:anchor"]} `
          : ` ${attributes["w:instr"] ?? ""} `;
      });
    return Array.from(codes.join("").matchAll(REFERENCE), ([, name = ""]) => name);
  });
  return groupBy(cited, (name) => name.toLowerCase());
}
