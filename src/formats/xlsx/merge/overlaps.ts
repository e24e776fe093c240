// Merged cells, validations and array formulas each claim a range, where the other side may have put something else.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, otherSide, SIDES, type Side, type Sides, type Three } from "../../../align/three.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { spellAddress } from "../../../sheet/address.ts";
import { isFilled } from "../../../sheet/cells.ts";
import { indexFrom, type Run } from "../../../sheet/runs.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { SPILLED } from "../cells.ts";
import type { SheetGrid } from "../grid.ts";

import type { AddressMap } from "./address-map.ts";
import { boxesOf, type CellBox, overlap, rangesOf } from "./ranges.ts";
import type { MergedCell } from "./write-cell.ts";
import type { MergedRow } from "./write-rows.ts";

export interface SheetInMerge {
  readonly name: string;
  readonly merged: XmlElement;
  /** With the result's addresses. */
  readonly roots: Three<XmlElement | undefined>;
  readonly grids: Three<SheetGrid | undefined>;
  readonly rows: readonly MergedRow[];
  readonly addresses: Sides<AddressMap>;
}

/** An entry of the result that only one side has. */
interface OwnRange {
  readonly entry: XmlElement;
  readonly label: string;
  readonly boxes: readonly CellBox[];
}

/** Finds edits that merge one by one but cannot stand together, and takes out the loser's range. */
export function decideOverlaps(sheet: SheetInMerge, editor: PackageEditor, conflicts: Conflicts): void {
  const merges = ownRangesIn(sheet, "mergeCells", "merged cells");
  const losers = [
    ...overlapLosers(sheet, merges, conflicts),
    ...SIDES.flatMap((side) =>
      merges[side].filter((range) => losesToHiddenValue(sheet, range, side, conflicts)),
    ),
    ...overlapLosers(sheet, ownRangesIn(sheet, "dataValidations", "validation"), conflicts),
  ];
  for (const { entry } of losers) editor.edit(entry, removal(entry));
  for (const { cells } of sheet.rows)
    for (const cell of cells) if (cell.formula) reportOverwritten(sheet, cell, conflicts);
}

function ownRangesIn({ roots, merged }: SheetInMerge, list: string, kind: string): Sides<OwnRange[]> {
  const ranges = mapSides((side) => new Set(roots[side]?.child(list)?.elements().map(rangesOf)));
  const entries = roots.ours && roots.theirs ? (merged.child(list)?.elements() ?? []) : [];
  return mapSides((side) =>
    entries.flatMap((entry) => {
      const range = rangesOf(entry);
      const isOwn = ranges[side].has(range) && !ranges[otherSide(side)].has(range);
      return isOwn
        ? {
            entry,
            label: [`${kind} ${range}`, ...entry.elements().map(({ text }) => text)].join(", "),
            boxes: boxesOf(range),
          }
        : [];
    }),
  );
}

/** A cell can be in one range of a kind only. Returns the losers. */
function overlapLosers({ name }: SheetInMerge, ranges: Sides<OwnRange[]>, conflicts: Conflicts): OwnRange[] {
  return ranges.theirs.flatMap((theirs) =>
    ranges.ours
      .filter(({ boxes }) => boxes.some((box) => theirs.boxes.some((other) => overlap(box, other))))
      .map((ours) => {
        const place = `${name}!${rangesOf(ours.entry).split(" ")[0]}`;
        return conflicts.decide(place, ours.label, theirs.label) === "ours" ? theirs : ours;
      }),
  );
}

/** Merged cells hide what the other side typed into any but the first. */
function losesToHiddenValue(
  sheet: SheetInMerge,
  { label, boxes }: OwnRange,
  side: Side,
  conflicts: Conflicts,
): boolean {
  const hidden = coveredCells(sheet, boxes[0]).find(
    ({ cell: { cells, from } }) => isFilled(cells[from.content]) && !isFilled(cells[side]),
  );
  return hidden !== undefined && decideCovered(hidden, side, label, conflicts) !== side;
}

/** An array formula writes its results over what the other side typed in its range. */
function reportOverwritten(sheet: SheetInMerge, first: MergedCell, conflicts: Conflicts): void {
  const side = first.from.content;
  const { t: type = "shared", ref } = first.cells[side]?.source.formula?.attributes ?? {};
  if (type === "shared" || !ref) return;
  const range = sheet.addresses[side].ranges(ref);
  for (const covered of coveredCells(sheet, boxesOf(range)[0])) {
    const { cells, from, formula, conflicts: inConflict } = covered.cell;
    const typed = cells[from.content];
    if (!isFilled(typed) || typed?.content.startsWith(SPILLED) || cells[side]?.formula) continue;
    const isListed = inConflict.includes("content");
    const open = conflicts.list.length;
    const winner = isListed ? side : decideCovered(covered, side, `an array formula in ${range}`, conflicts);
    const isSettledForValue = conflicts.list.length === open && winner !== side;
    // Part of an array can neither hold a formula nor give way to a value.
    if (formula || isSettledForValue)
      throw new Error(`${covered.place} would be inside the array formula in ${range}`);
  }
}

interface Covered {
  readonly place: string;
  readonly cell: MergedCell;
  readonly grid: SheetGrid | undefined;
}

/** The cells in a box, but for its first. */
function coveredCells({ name, rows, grids }: SheetInMerge, box: CellBox | undefined): Covered[] {
  if (!box) return [];
  const between = <T extends Run>(runs: readonly T[], start: number, end: number): T[] =>
    runs.slice(indexFrom(runs, start), indexFrom(runs, end));
  return between(rows, box.top, box.bottom).flatMap(({ start: row, cells }) =>
    between(cells, row === box.top ? box.left + 1 : box.left, box.right).map((cell) => ({
      place: `${name}!${spellAddress({ row, column: cell.start })}`,
      cell,
      grid: grids[cell.from.content],
    })),
  );
}

function decideCovered(
  { place, cell, grid }: Covered,
  coverer: Side,
  cover: string,
  conflicts: Conflicts,
): Side {
  const typed = cell.cells[cell.from.content];
  const value = (typed && grid?.textOf?.(typed)) ?? "";
  return coverer === "ours" ? conflicts.decide(place, cover, value) : conflicts.decide(place, value, cover);
}
