// A chart keeps a copy of the cells that it shows. The copy is optional, and Excel and Calc draw from the cells.
import { mapThree, SIDES, type Side, type Three, winnerOf } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";

export function isCache({ name }: XmlElement): boolean {
  return /^c:\w+Cache$/.test(name);
}

export function isInCache(element: XmlElement | undefined): boolean {
  return element !== undefined && (isCache(element) || isInCache(element.parent));
}

/**
 * Whether a cache that both sides changed can be merged, or has to be dropped. A point is known only by its index, so
 * after a row is added or removed it is another cell's. And neither value is right for a point that both changed.
 */
export function mergesByPoint(caches: Three<XmlElement>): boolean {
  const counts = Object.values(caches).map((cache) => cache.child("c:ptCount")?.attributes.val);
  if (new Set(counts).size > 1 || caches.ours.name === "c:multiLvlStrCache") return false;
  const points = mapThree(
    caches,
    (cache) => new Map(cache.elements("c:pt").map(({ attributes, text }) => [attributes.idx, text.trim()])),
  );
  return [...points.ours.keys(), ...points.theirs.keys()].every((index) =>
    winnerOf(mapThree(points, (values) => values.get(index))),
  );
}

/** Excel spells a reference to empty cells another way. Of two to the same cells, the one with values wins. */
export function sideWithCache(versions: Three<readonly XmlElement[]>): Side | undefined {
  const [ours, theirs] = SIDES.map((side) => (versions[side].length === 1 ? versions[side][0] : undefined));
  const range = ours?.child("c:f")?.text;
  if (range === undefined || range !== theirs?.child("c:f")?.text) return undefined;
  return ours?.elements().some(isInCache) ? "ours" : "theirs";
}
