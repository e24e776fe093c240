// Someone who sums a list means all of it. So a range that one side wrote grows over the records that the other
// side added at its end, where that side's own ranges grew too, or where nothing says otherwise.
import { otherSide, type Side } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import type { Address } from "../address.ts";
import { AXES, type Axis, isFilled, isText } from "../cells.ts";
import type { Translation } from "../model.ts";
import { type Reference, referencesIn } from "../references.ts";
import { covers, endOf, type Run } from "../runs.ts";
import type { MergedSheet, MergedWorkbook } from "./merged-sheet.ts";
import { isTotal, mapReferences, spanOf, withSpan } from "./translation.ts";

type Direction = 1 | -1;

/** Takes a side's references to the result, and grows their ranges. */
export class GrowingTranslation implements Translation {
  /** The ranges of the other side's formulas, by sheet and axis. */
  #otherRanges: Map<MergedSheet | undefined, Record<Axis, Run[]>> | undefined;
  readonly #ends = new Map<MergedSheet, Map<string, number | "unknown">>();

  constructor(
    private readonly workbook: MergedWorkbook,
    private readonly side: Side,
  ) {}

  reference(reference: Reference, sheet: string | undefined): Reference | undefined {
    const shift = this.workbook.toResult[this.side];
    const translated = shift.reference(reference, sheet);
    return translated && this.#grown(translated, shift.nameOf(sheet));
  }

  areas(reference: Reference, sheet: string | undefined): Reference[] {
    const shift = this.workbook.toResult[this.side];
    const areas = shift.areas(reference, sheet);
    return areas.length === 1 ? areas.map((area) => this.#grown(area, shift.nameOf(sheet))) : areas;
  }

  /** `home` is the place of a cell's formula in the result. */
  formula(formula: string, sheet: string | undefined, home?: Address): string {
    const shift = this.workbook.toResult[this.side];
    const translated = shift.formula(formula, sheet);
    if (!translated.includes(":")) return translated;
    return mapReferences(translated, (reference) => this.#grown(reference, shift.nameOf(sheet), home));
  }

  #grown(reference: Reference, ownSheet: string | undefined, home?: Address): Reference {
    const sheet = this.workbook.sheetNamed(reference.sheet ?? ownSheet);
    if (!sheet) return reference;
    const isOnOwnSheet = sheet === this.workbook.sheetNamed(ownSheet);
    return AXES.reduce((grown, axis) => {
      const span = spanOf(grown, axis);
      // A range that holds its formula's own line, as a running total's does, ends there on purpose.
      const own = isOnOwnSheet ? home?.[axis === "rows" ? "row" : "column"] : undefined;
      if (!span || span.count < 2 || covers(span, own)) return grown;
      const start = this.#grownEnd(sheet, grown, axis, span.start, -1);
      const last = this.#grownEnd(sheet, grown, axis, endOf(span) - 1, 1);
      return withSpan(grown, axis, { start, count: last - start + 1 });
    }, reference);
  }

  #grownEnd(sheet: MergedSheet, reference: Reference, axis: Axis, end: number, direction: Direction): number {
    const other = otherSide(this.side);
    if (!sheet.isAddedBy(other, axis, end + direction)) return end;
    let farthest = end + direction;
    while (sheet.isAddedBy(other, axis, farthest + direction)) farthest += direction;
    const known = cached(this.#ends, sheet, () => new Map<string, number | "unknown">());
    const theirEnd = cached(known, `${axis} ${end} ${direction}`, () =>
      this.#endOfOtherRanges(sheet, axis, end, farthest),
    );
    if (theirEnd !== "unknown") return theirEnd;
    if (axis === "columns") return end;
    return direction === 1
      ? this.#endOfList(sheet, reference, end, farthest)
      : this.#startOfList(sheet, reference, end, farthest);
  }

  /** A range that began right under a heading still does. */
  #startOfList(sheet: MergedSheet, reference: Reference, start: number, farthest: number): number {
    const columns = spanOf(reference, "columns");
    const column = columns ? endOf(columns) - 1 : 1;
    const [first, heading, title] = [start, farthest - 1, farthest - 2].map((row) =>
      sheet.cellAt(this.side, row, column),
    );
    if (!first || !heading || !isText(heading) || (isText(first) && isFilled(title))) return start;
    const isRecord = (row: number): boolean => {
      const cell = sheet.cellAt(otherSide(this.side), row, column);
      return !cell || !isFilled(cell) || (isText(cell) === isText(first) && !isTotal(cell.formula));
    };
    let top = start;
    while (top > farthest && isRecord(top - 1)) top--;
    return top;
  }

  /** How far the other side's own ranges reach into the lines that it added after `end`. */
  #endOfOtherRanges(sheet: MergedSheet, axis: Axis, end: number, farthest: number): number | "unknown" {
    const direction = Math.sign(farthest - end);
    // The lines that only this side has lie between the other side's last old line and its new ones.
    let lastOld = end;
    while (sheet.isAddedBy(this.side, axis, lastOld)) lastOld -= direction;
    const reaches = (this.#rangesOfOtherSide().get(sheet)?.[axis] ?? []).flatMap((range) => {
      const [near, far] = direction > 0 ? [range.start, endOf(range) - 1] : [endOf(range) - 1, range.start];
      const endsHere =
        (lastOld - near) * direction >= 0 &&
        (far - lastOld) * direction >= 0 &&
        (farthest - far) * direction >= 0;
      return endsHere ? Math.max(0, (far - end) * direction) : [];
    });
    return reaches.length
      ? end + direction * reaches.reduce((most, reach) => Math.max(most, reach))
      : "unknown";
  }

  /** With no example to follow, a range that took in a list to its last row still does. */
  #endOfList(sheet: MergedSheet, reference: Reference, end: number, farthest: number): number {
    const column = spanOf(reference, "columns")?.start ?? 1;
    const next = sheet.cellAt(this.side, farthest + 1, column);
    const endsList =
      isFilled(sheet.cellAt(this.side, end, column)) && (!isFilled(next) || next?.formula?.includes(":"));
    if (!endsList) return end;
    let last = end;
    while (last < farthest && !isTotal(sheet.cellAt(otherSide(this.side), last + 1, column)?.formula)) last++;
    return last;
  }

  #rangesOfOtherSide(): Map<MergedSheet | undefined, Record<Axis, Run[]>> {
    if (this.#otherRanges) return this.#otherRanges;
    const ranges = new Map<MergedSheet | undefined, Record<Axis, Run[]>>();
    const shift = this.workbook.toResult[otherSide(this.side)];
    for (const [formula, home] of this.workbook.rangeFormulasOf(otherSide(this.side))) {
      for (const reference of referencesIn(shift.formula(formula, home))) {
        const sheet = this.workbook.sheetNamed(reference.sheet ?? shift.nameOf(home));
        const spans = cached(ranges, sheet, () => ({ rows: [], columns: [] }));
        for (const axis of AXES) {
          const span = spanOf(reference, axis);
          if (span && span.count > 1) spans[axis].push(span);
        }
      }
    }
    this.#otherRanges = ranges;
    return ranges;
  }
}
