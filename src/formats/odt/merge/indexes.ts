// Tables of contents and other indexes never conflict, and get the bookmarks that they link to.
import type { Conflicts } from "../../../align/conflicts.ts";
import { type Entity, identify, type MatchKey } from "../../../align/entities.ts";
import { isComplete, mapThree, SIDES, type Side, type Three, winnerOf } from "../../../align/three.ts";
import { matchWithMoves } from "../../../flow/match-blocks.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { groupBy } from "../../../support/collections.ts";
import { newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OdfMeaning } from "../../odf/meaning.ts";
import { BOOKMARKS, INDEX_BODY, isIndexBookmark } from "../derived.ts";
import { paragraphsOf, surrounding } from "./paragraphs.ts";
import { citationsIn, citedName, nameOfTarget } from "./references.ts";

/** Keys for the bodies and entries of indexes, which differ only where theirs is to be taken. */
export function keysOfIndexes(packs: Three<Package>, conflicts: Conflicts): Map<XmlElement, string> {
  const meanings = mapThree(packs, (pack) => new OdfMeaning(pack));
  const bodies = mapThree(packs, (pack) => pack.xml("content.xml").descendants(INDEX_BODY));
  const kindOf: MatchKey<XmlElement> = ({ parent }) => parent?.name;
  const nameOf = (body: XmlElement): string | undefined => body.parent?.attributes["text:name"];
  const keys = new Map<XmlElement, string>();
  function assign(versions: Entity<XmlElement>, key: string, isTheirs: boolean): void {
    for (const element of Object.values(versions)) if (element) keys.set(element, key);
    if (isTheirs && versions.theirs) keys.set(versions.theirs, `${key}, updated`);
  }
  for (const index of identify(bodies, { passes: [nameOf, kindOf], added: kindOf })) {
    const winner = winnerOf(
      mapThree(meanings, (meaning, version) => index[version] && meaning.keyOf(index[version])),
    );
    const entries = !winner && isComplete(index) ? mergeEntries(index, meanings) : undefined;
    for (const [place, { versions, side }] of entries?.entries() ?? [])
      assign(versions, `entry ${place}`, side === "theirs");
    assign(index, "entries", isComplete(index) && (winner === "theirs" || entries !== undefined));
    if (!winner && index.ours && index.theirs)
      conflicts.notices.push(
        `both sides updated "${nameOf(index.ours) ?? "an index"}"; bring it up to date with Tools > Update > Update All`,
      );
  }
  return keys;
}

/** The side of each entry, unless a side added or removed one or two titles conflict. Then the index is ours. */
function mergeEntries(
  bodies: Three<XmlElement>,
  meanings: Three<OdfMeaning>,
): { versions: Three<XmlElement>; side: Side }[] | undefined {
  const lists = mapThree(bodies, (body, version) =>
    body.elements().filter((entry) => !meanings[version].isNoise(entry)),
  );
  if (SIDES.some((side) => lists[side].length !== lists.base.length)) return undefined;
  const entries = lists.base.flatMap((_, place) => {
    const versions = mapThree(lists, (list) => list[place] as XmlElement);
    const texts = mapThree(versions, (entry, version) => meanings[version].textOf(entry));
    const titles = mapThree(texts, (text) => text.replace(/\t[^\t]*$/, ""));
    const side = titles.ours === titles.theirs ? (winnerOf(texts) ?? "ours") : winnerOf(titles);
    return side ? { versions, side } : [];
  });
  return entries.length === lists.base.length ? entries : undefined;
}

/** The merge passes over index bookmarks. This drops repeats, and puts back those that are cited or that both sides have. */
export function mendIndexBookmarks(editor: PackageEditor, packs: Three<Package>): void {
  const present = bookmarksIn(editor.pack);
  for (const marks of present.values())
    for (const [, ...repeats] of groupBy(marks, ({ name }) => name).values())
      for (const repeat of repeats) editor.edit(repeat, removal(repeat));

  const cited = new Set(citationsIn(editor.pack).map(citedName));
  const known = mapThree(packs, bookmarksIn);
  const isWanted = (name: string | undefined): boolean =>
    cited.has(name) || SIDES.every((side) => known[side].has(name));
  const placed = new Set(present.keys());
  for (const side of SIDES) {
    const missing = [...known[side]].filter(([name]) => !placed.has(name) && isWanted(name));
    if (missing.length === 0) continue;
    const homes = counterparts(packs[side], editor.pack);
    for (const [name, [mark]] of missing) {
      const home = homes.get(mark?.ancestor("text:h") ?? mark?.ancestor("text:p"));
      if (!home) continue;
      const edge = (end: string): string => newElement(home, `text:bookmark-${end}`, { "text:name": name });
      editor.edit(home, surrounding(home, edge("start"), edge("end")));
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
