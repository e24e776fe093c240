// A row that was overwritten with another record looks edited. Where the other side deleted or edited the old record,
// it must count as a deletion and an insertion, or settling the conflict would drop one of the two.
import { mapSides, otherSide, type Sides } from "../../align/three.ts";
import type { SheetChange } from "../identity/compare-sheets.ts";
import { LineMap } from "../identity/line-map.ts";
import { type AlignedRun, endOf, joinAligned, overlapping, within } from "../runs.ts";

export function withReplacedRowsApart(changes: Sides<SheetChange>): Sides<SheetChange> {
  return mapSides((side) => {
    const [own, other] = [changes[side], changes[otherSide(side)]];
    if (own.replaced.length === 0) return own;
    const kept = new LineMap(other.rows.alignment);
    const changedByOther = own.replaced.filter(
      ({ start }) =>
        kept.position(start) === undefined ||
        (overlapping(other.edited, start) && !overlapping(other.replaced, start)),
    );
    const alignment = own.rows.alignment.flatMap((aligned): AlignedRun[] => {
      const { before = 0, after } = aligned;
      if (!before || after === undefined || aligned.isMoved) return [aligned];
      let next = before;
      const keptUpTo = (end: number): AlignedRun => ({
        before: next,
        after: after + next - before,
        count: end - next,
      });
      const parts = within(changedByOther, { start: before, count: aligned.count }).flatMap((row) => {
        const untouched = keptUpTo(row.start);
        next = endOf(row);
        return [
          untouched,
          { before: row.start, after: undefined, count: 1 },
          { before: undefined, after: after + row.start - before, count: 1 },
        ];
      });
      return [...parts, keptUpTo(before + aligned.count)];
    });
    return { ...own, rows: { ...own.rows, alignment: joinAligned(alignment) } };
  });
}
