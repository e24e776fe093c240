// Tables of contents and other indexes are taken whole from one side, and get the bookmarks that they link to.
import type { Conflicts } from "../../../align/conflicts.ts";
import { identify, type Trait } from "../../../align/entities.ts";
import { mapThree, SIDES, type Three, winnerOf } from "../../../align/three.ts";
import type { Draft } from "../../../flow/draft.ts";
import { matchWithMoves } from "../../../flow/match-blocks.ts";
import type { Package } from "../../../flow/package.ts";
import { groupBy } from "../../../support/collections.ts";
import { newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OdfMeaning } from "../../odf/meaning.ts";
import { BOOKMARKS, INDEX_BODY, isIndexBookmark } from "../derived.ts";
import { paragraphsOf, surrounding } from "./paragraphs.ts";
import { citationsIn, citedName, nameOfTarget } from "./references.ts";

/** The bodies of the indexes that only theirs has updated. All others stay as ours has them. */
export function updatedByTheirs(packs: Three<Package>, conflicts: Conflicts): XmlElement[] {
  const meanings = mapThree(packs, (pack) => new OdfMeaning(pack));
  const bodies = mapThree(packs, (pack) => pack.xml("content.xml").descendants(INDEX_BODY));
  const kindOf: Trait<XmlElement> = ({ parent }) => parent?.name;
  const nameOf = (body: XmlElement): string | undefined => body.parent?.attributes["text:name"];
  return identify(bodies, { passes: [nameOf, kindOf], added: kindOf }).flatMap((index) => {
    if (!index.ours || !index.theirs) return [];
    const winner = winnerOf(
      mapThree(meanings, (meaning, version) => index[version] && meaning.keyOf(index[version])),
    );
    if (!winner)
      conflicts.notices.push(
        `both sides updated "${nameOf(index.ours) ?? "an index"}", and ours is kept; update it with Tools > Update > Update All`,
      );
    return winner === "theirs" && index.base ? index.theirs : [];
  });
}

/** The merge passes over index bookmarks. This drops repeats, and puts back those that are cited or that both sides have. */
export function mendIndexBookmarks(draft: Draft, packs: Three<Package>): void {
  const present = bookmarksIn(draft.pack);
  for (const marks of present.values())
    for (const [, ...repeats] of groupBy(marks, ({ name }) => name).values())
      for (const repeat of repeats) draft.edit(repeat, removal(repeat));

  const cited = new Set(citationsIn(draft.pack).map(citedName));
  const known = mapThree(packs, bookmarksIn);
  const isWanted = (name: string | undefined): boolean =>
    cited.has(name) || SIDES.every((side) => known[side].has(name));
  const placed = new Set(present.keys());
  for (const side of SIDES) {
    const missing = [...known[side]].filter(([name]) => !placed.has(name) && isWanted(name));
    if (missing.length === 0) continue;
    const homes = counterparts(packs[side], draft.pack);
    for (const [name, [mark]] of missing) {
      const home = homes.get(mark?.ancestor("text:h") ?? mark?.ancestor("text:p"));
      if (!home) continue;
      const edge = (end: string): string => newElement(home, `text:bookmark-${end}`, { "text:name": name });
      draft.edit(home, surrounding(home, edge("start"), edge("end")));
      placed.add(name);
    }
  }
}

function bookmarksIn(pack: Package): Map<string | undefined, XmlElement[]> {
  return groupBy(pack.xml("content.xml").descendantsNamed(BOOKMARKS).filter(isIndexBookmark), nameOfTarget);
}

/** For each paragraph of a side, what it has become. */
function counterparts(side: Package, merged: Package): Map<XmlElement | undefined, XmlElement | undefined> {
  const before = paragraphsOf(side, new OdfMeaning(side));
  const after = paragraphsOf(merged, new OdfMeaning(merged));
  const matches = matchWithMoves(before, after);
  return new Map(before.map(({ element }, index) => [element, after[matches[index] ?? -1]?.element]));
}
