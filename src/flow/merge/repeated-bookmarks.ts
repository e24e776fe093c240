// A bookmark's name must be unique, but the sides may set it at two places, which merge without touching each other.
import type { Conflicts } from "../../align/conflicts.ts";
import { similarity } from "../../align/similarity.ts";
import { SIDES, type Sides } from "../../align/three.ts";
import { groupBy } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Package } from "../package.ts";

/** How many characters on each side of a bookmark tell its place. */
const SURROUNDINGS = 200;

/** How a format spells bookmarks. */
export interface BookmarkProfile {
  startsIn(pack: Package): XmlElement[];
  nameOf(start: XmlElement): string;
  paragraphAround(start: XmlElement): XmlElement | undefined;
}

export interface RepeatedBookmark {
  readonly starts: readonly XmlElement[];
  /** The one that is to stay, if the sides disagree on its place. */
  readonly chosen: XmlElement | undefined;
}

/** The bookmarks that the merge repeated. LibreOffice writes some names twice by itself, and those do not count. */
export function repeatedBookmarks(
  merged: Package,
  sides: Sides<Package>,
  profile: BookmarkProfile,
  conflicts: Conflicts,
): RepeatedBookmark[] {
  const startsByName = (pack: Package): Map<string, XmlElement[]> =>
    groupBy(profile.startsIn(pack), profile.nameOf);
  const repeated = [...startsByName(merged)].filter(([name, starts]) => name && starts.length > 1);
  if (repeated.length === 0) return [];
  const own = { ours: startsByName(sides.ours), theirs: startsByName(sides.theirs) };
  const hasMarks = conflicts.list.some(({ isMarked }) => isMarked);
  return repeated.flatMap(([name, starts]): RepeatedBookmark[] => {
    if (SIDES.some((side) => (own[side].get(name)?.length ?? 0) > 1)) return [];
    // An application's own bookmarks start with an underscore, and a marked conflict repeats those in it.
    if (name.startsWith("_") || hasMarks) return [{ starts, chosen: undefined }];
    const winner = conflicts.decide(`bookmark ${name}`, "(at one place)", "(at another)");
    const [model] = own[winner].get(name) ?? [];
    return [{ starts, chosen: model ? placedMostLike(model, starts, profile) : starts[0] }];
  });
}

function placedMostLike(
  model: XmlElement,
  starts: readonly XmlElement[],
  profile: BookmarkProfile,
): XmlElement | undefined {
  const wanted = textAround(model, profile);
  const likeness = starts.map((start) => {
    const { before, after } = textAround(start, profile);
    return similarity(before, wanted.before) + similarity(after, wanted.after);
  });
  return starts[likeness.indexOf(Math.max(...likeness))];
}

function textAround(start: XmlElement, profile: BookmarkProfile): { before: string; after: string } {
  const holder = profile.paragraphAround(start) ?? start.root;
  const textOf = (nodes: XmlElement["children"]): string =>
    nodes.map((node) => (typeof node === "string" ? node : node.text)).join("");
  let [before, after] = ["", ""];
  for (let inner = start; inner !== holder && inner.parent; inner = inner.parent) {
    const { children } = inner.parent;
    const place = children.indexOf(inner);
    before = textOf(children.slice(0, place)) + before;
    after += textOf(children.slice(place + 1));
  }
  return { before: before.slice(-SURROUNDINGS), after: after.slice(0, SURROUNDINGS) };
}
