// The merge ignores the bookmarks that the entries of a table of contents lead to, since each refresh renames them.
import { inSequence, matchInPasses } from "../../../../align/pairing.ts";
import { mapThree, SIDES, type Three } from "../../../../align/three.ts";
import type { Package } from "../../../../flow/package.ts";
import { revised } from "../../../../flow/package-editor.ts";
import { groupBy } from "../../../../support/collections.ts";
import { attributeEdits, insertion, newContent, newElement, removal } from "../../../../xml/edits.ts";
import { escapeText } from "../../../../xml/escape.ts";
import { tagsOf } from "../../../../xml/tags.ts";
import type { XmlElement } from "../../../../xml/tree.ts";
import { mainPartOf } from "../../../opc/recognise.ts";
import { bookmarkNameOf, bookmarksIn } from "../../bookmarks.ts";
import { fieldsIn } from "../../derived/fields.ts";
import { isAutomaticBookmark } from "../../derived/listings.ts";
import { storiesOf } from "../../stories.ts";
import { valueAt } from "../../styles.ts";

const NAME = /\b_[^\s"\\]+/g;

function bodyOf(pack: Package): XmlElement {
  return pack.xml(mainPartOf(pack));
}

/** The starts of the automatic bookmarks, by name. */
function targetsIn(pack: Package): Map<string, XmlElement> {
  const starts = bookmarksIn(bodyOf(pack)).marks.filter(
    (mark) => mark.name === "w:bookmarkStart" && isAutomaticBookmark(mark),
  );
  return new Map(starts.map((start) => [start.attributes["w:name"] ?? "", start]));
}

/** A bookmark may also start just before its paragraph. */
function paragraphOf(start: XmlElement): XmlElement | undefined {
  return start.ancestor("w:p") ?? start.parent?.descendants("w:p").find((block) => block.start > start.start);
}

/** Renames the bookmarks of theirs whose names ours gave to other paragraphs. */
export function withDistinctTargets(packs: Three<Package>): Three<Package> {
  const targets = mapThree(packs, targetsIn);
  const textAt = (start: XmlElement | undefined): string | undefined => start && paragraphOf(start)?.text;
  const renamed = new Map<string, string>();
  let serial = 0;
  for (const [name, start] of targets.theirs) {
    const namesake = targets.ours.get(name);
    const collides = namesake && !targets.base.has(name) && textAt(namesake) !== textAt(start);
    if (!collides) continue;
    do serial++;
    while (Object.values(targets).some((known) => known.has(`_Toc${serial}`)));
    renamed.set(name, `_Toc${serial}`);
  }
  if (renamed.size === 0) return packs;
  const rename = (text: string): string => text.replace(NAME, (name) => renamed.get(name) ?? name);
  const theirs = revised(packs.theirs, (editor) => {
    for (const element of storiesOf(packs.theirs).flatMap((root) => root.descendants())) {
      if (element.name === "w:instrText")
        editor.edit(element, newContent(element, escapeText(rename(element.text))));
      for (const name of ["w:name", "w:anchor", "w:instr"]) {
        const value = element.attributes[name];
        if (value) editor.edit(element, attributeEdits(element, { [name]: rename(value) }));
      }
    }
  });
  return { ...packs, theirs };
}

/** Puts back the automatic bookmarks that the merged text cites, and drops those that a refresh by theirs retired. */
export function withTargetsRestored(merged: Package, packs: Three<Package>): Package {
  const targets = mapThree(packs, targetsIn);
  if (SIDES.every((side) => targets[side].size === 0)) return merged;
  const root = bodyOf(merged);
  const cited = citedNames(merged);
  const present = new Set(targetsIn(merged).keys());
  let lastId = root
    .descendants()
    .reduce((most, { attributes }) => Math.max(most, Number(attributes["w:id"]) || 0), 0);
  return revised(merged, (editor) => {
    for (const mark of bookmarksIn(root).marks) {
      const name = bookmarkNameOf(mark) ?? "";
      const isRetired = targets.base.has(name) && !targets.theirs.has(name);
      if (isRetired && !cited.has(name)) editor.edit(mark, removal(mark));
    }
    for (const side of SIDES) {
      const missing = [...targets[side]].filter(([name]) => cited.has(name) && !present.has(name));
      if (missing.length === 0) continue;
      const successors = successorsOf(bodyOf(packs[side]), root);
      for (const [name, start] of missing) {
        const paragraph = successors.get(paragraphOf(start));
        if (!paragraph || tagsOf(paragraph).isSelfClosing) continue;
        const { contentStart, contentEnd } = tagsOf(paragraph);
        const id = { "w:id": String(++lastId) };
        editor.edit(paragraph, [
          insertion(
            paragraph.child("w:pPr")?.end ?? contentStart,
            newElement(paragraph, "w:bookmarkStart", { ...id, "w:name": name }),
          ),
          insertion(contentEnd, newElement(paragraph, "w:bookmarkEnd", id)),
        ]);
        present.add(name);
      }
    }
  });
}

function citedNames(pack: Package): Set<string | undefined> {
  return new Set(
    storiesOf(pack).flatMap((root) => [
      ...root.descendants("w:hyperlink").map(({ attributes }) => attributes["w:anchor"]),
      ...fieldsIn(root).flatMap(({ code }) => code.match(NAME) ?? []),
    ]),
  );
}

/** For each paragraph of a side, the one that it became: one with its text, or else one of its style at its place. */
function successorsOf(
  side: XmlElement,
  merged: XmlElement,
): Map<XmlElement | undefined, XmlElement | undefined> {
  const styleOf = (paragraph: XmlElement): string => valueAt(paragraph, "w:pPr", "w:pStyle") ?? "";
  const textOf = (paragraph: XmlElement): string =>
    styleOf(paragraph) + paragraph.descendants("w:t").reduce((text, holder) => text + holder.text, " ");
  const [before, after] = [side.descendants("w:p"), merged.descendants("w:p")];
  const inPlace = matchInPasses(before, after, [inSequence(textOf)]);
  const edited = matchInPasses(before, after, [inSequence(textOf), inSequence(styleOf)]);
  const taken = new Set(inPlace);
  const moved = groupBy(
    after.filter((_, index) => !taken.has(index)),
    textOf,
  );
  return new Map(
    before.map((paragraph, index) => [
      paragraph,
      after[inPlace[index] ?? -1] ?? moved.get(textOf(paragraph))?.shift() ?? after[edited[index] ?? -1],
    ]),
  );
}
