import { otherSide, SIDES, type Three } from "../../../../align/three.ts";
import { removal } from "../../../../xml/edits.ts";
import type { XmlElement } from "../../../../xml/tree.ts";
import type { Draft } from "../../../common/draft.ts";
import type { Conflicts } from "../../../merge/conflicts.ts";
import { isFilled } from "../../merge/sheet-change.ts";
import { spellAddress } from "./places.ts";
import { type Box, boxesOf, overlap } from "./ranges.ts";
import type { MergedRow } from "./write-rows.ts";

/** A cell can be in one of each only. */
const EXCLUSIVE = { mergeCells: "merged cells", dataValidations: "validation" };

export interface SheetInMerge {
  readonly name: string;
  readonly merged: XmlElement;
  /** With the result's addresses. */
  readonly roots: Three<XmlElement | undefined>;
  readonly rows: readonly MergedRow[];
}

function rangeOf({ attributes }: XmlElement): string {
  return attributes.ref ?? attributes.sqref ?? "";
}

/** Finds edits that merge one by one but cannot stand together, and takes out the loser's range. */
export function settleClashes(
  { name, merged, roots, rows }: SheetInMerge,
  draft: Draft,
  conflicts: Conflicts,
): void {
  for (const [list, label] of Object.entries(EXCLUSIVE)) {
    const [fromOurs = [], fromTheirs = []] = SIDES.map((side) => {
      const others = new Set(roots[otherSide(side)]?.child(list)?.elements().map(rangeOf));
      const own = new Set(roots[side]?.child(list)?.elements().map(rangeOf));
      return (roots[otherSide(side)] ? (merged.child(list)?.elements() ?? []) : [])
        .filter((entry) => own.has(rangeOf(entry)) && !others.has(rangeOf(entry)))
        .map((entry) => ({ entry, range: rangeOf(entry), boxes: boxesOf(rangeOf(entry)) }));
    });
    for (const theirs of fromTheirs) {
      for (const ours of fromOurs) {
        if (!ours.boxes.some((box) => theirs.boxes.some((other) => overlap(box, other)))) continue;
        const place = `${name}!${ours.range.split(" ")[0]}`;
        const winner = conflicts.settle(place, `${label} ${ours.range}`, `${label} ${theirs.range}`);
        draft.edit(merged, removal((winner === "ours" ? theirs : ours).entry));
      }
    }
    if (list !== "mergeCells" || fromOurs.length + fromTheirs.length === 0) continue;
    const byNumber = new Map(rows.map((row) => [row.start, row]));
    for (const [side, entries] of [
      ["ours", fromOurs],
      ["theirs", fromTheirs],
    ] as const) {
      for (const { entry, range, boxes } of entries) {
        const hidden = boxes[0] && hiddenEntry(boxes[0], byNumber, side);
        if (!hidden) continue;
        const values = { [side]: `${label} ${range}`, [otherSide(side)]: hidden.text };
        const winner = conflicts.settle(`${name}!${hidden.address}`, values.ours, values.theirs);
        if (winner !== side) draft.edit(merged, removal(entry));
      }
    }
  }
}

/** What the other side typed into a cell that `side` has covered. */
function hiddenEntry(
  { top, left, bottom, right }: Box,
  rows: ReadonlyMap<number, MergedRow>,
  side: "ours" | "theirs",
): { address: string; text: string } | undefined {
  for (let row = top; row < bottom; row++) {
    for (const { start: column, cells, from } of rows.get(row)?.cells ?? []) {
      const isCovered = column >= left && column < right && (row > top || column > left);
      const cell = cells[from.content];
      if (isCovered && isFilled(cell) && !isFilled(cells[side]))
        return { address: spellAddress({ row, column }), text: cell?.source.text ?? "" };
    }
  }
  return undefined;
}
