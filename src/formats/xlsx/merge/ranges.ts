// Cell ranges as rectangles, and the merge of two edits to one range or list of ranges.
import { isComplete, mapThree, type Three, winnerOf } from "../../../align/three.ts";
import { parseRange, spellAddress } from "../../../sheet/address.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** Beyond this much work, two edits of a list of ranges conflict. */
const MOST_STEPS = 25_000_000;

/** `bottom` and `right` are just outside it. */
export interface CellBox {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export function boxesOf(list = ""): CellBox[] {
  return list.split(" ").flatMap((range) => {
    const { row: top, column: left = 0, rows = 0, columns = 0 } = parseRange(range) ?? {};
    return top ? { top, left, bottom: top + rows, right: left + columns } : [];
  });
}

export function overlap(first: CellBox, second: CellBox): boolean {
  return (
    first.top < second.bottom &&
    second.top < first.bottom &&
    first.left < second.right &&
    second.left < first.right
  );
}

/** The ranges that an element applies to, as an attribute or, in an extension, as a child. */
export function rangesOf(element: XmlElement): string {
  return element.attributes.ref ?? element.attributes.sqref ?? element.child("xm:sqref")?.text ?? "";
}

export function haveOverlap(elements: readonly XmlElement[]): boolean {
  const boxes = elements.flatMap((element) => boxesOf(rangesOf(element)));
  let open: CellBox[] = [];
  for (const box of boxes.sort((first, second) => first.top - second.top)) {
    open = open.filter(({ bottom }) => bottom > box.top);
    if (open.some((other) => overlap(box, other))) return true;
    open.push(box);
  }
  return false;
}

export function spellBox({ top, left, bottom, right }: CellBox): string {
  const [first, last] = [
    spellAddress({ row: top, column: left }),
    spellAddress({ row: bottom - 1, column: right - 1 }),
  ];
  return first === last ? first : `${first}:${last}`;
}

/** Merges one range edge by edge. Where both sides extended it, it takes in both. */
export function mergeRange(ranges: Three<string | undefined>): string | undefined {
  const boxes = mapThree(ranges, (range) => boxesOf(range)[0]);
  if (!isComplete<CellBox>(boxes)) return undefined;
  // A range that was put elsewhere has no edge of the old one.
  if (!overlap(boxes.base, boxes.ours) || !overlap(boxes.base, boxes.theirs)) return undefined;
  const [top, left, bottom, right] = (["top", "left", "bottom", "right"] as const).map((edge) => {
    const at = mapThree(boxes, (box) => box[edge]);
    const winner = winnerOf(at);
    if (winner) return at[winner];
    const isExtended = (edge === "bottom" || edge === "right") && Math.min(at.ours, at.theirs) > at.base;
    return isExtended ? Math.max(at.ours, at.theirs) : undefined;
  });
  if (!top || !left || !bottom || !right || top >= bottom || left >= right) return undefined;
  return spellBox({ top, left, bottom, right });
}

/** Merges lists of ranges as sets of cells. The first cell must stay, since a rule's formula is written for it. */
export function mergeCellSets(lists: Three<string | undefined>): string | undefined {
  const boxes = mapThree(lists, (list) => boxesOf(list));
  const all = Object.values(boxes).flat();
  if (all.length !== Object.values(lists).join(" ").split(" ").length) return undefined;
  const cuts = (edges: number[]): number[] => [...new Set(edges)].sort((first, second) => first - second);
  const rows = cuts(all.flatMap(({ top, bottom }) => [top, bottom]));
  const columns = cuts(all.flatMap(({ left, right }) => [left, right]));
  if (rows.length * columns.length * all.length > MOST_STEPS) return undefined;

  const merged: CellBox[] = [];
  columns.slice(1).forEach((right, column) => {
    rows.slice(1).forEach((bottom, row) => {
      const part = { top: rows[row] ?? 0, left: columns[column] ?? 0, bottom, right };
      const has = mapThree(boxes, (list) => list.some((box) => overlap(box, part)));
      if (!has[winnerOf(has) ?? "ours"]) return;
      const last = merged.at(-1);
      if (last?.left === part.left && last.bottom === part.top)
        merged[merged.length - 1] = { ...last, bottom };
      else merged.push(part);
    });
  });
  const corners = new Set([boxes.ours, boxes.theirs, merged].map(([box]) => `${box?.top} ${box?.left}`));
  return corners.size === 1 ? merged.map(spellBox).join(" ") : undefined;
}
