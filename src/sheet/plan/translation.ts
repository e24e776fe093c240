import { LAST_LINE } from "../address.ts";
import { AXES, type Axis } from "../cells.ts";
import { type BlockMove, holds } from "../identity/blocks.ts";
import { LineMap } from "../identity/line-map.ts";
import type { Translation } from "../model.ts";
import {
  LOST_REFERENCE,
  type Reference,
  referencesIn,
  rewriteReferences,
  spellReference,
} from "../references.ts";
import { type AlignedRun, endOf, type Run } from "../runs.ts";

const FIELDS = { rows: "row", columns: "column" } as const;

/** What becomes of one sheet: first its blocks move, then its lines. Without a new name it is gone. */
export interface SheetMove extends Readonly<Record<Axis, readonly AlignedRun[]>> {
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly blocks: readonly BlockMove[];
}

interface SheetMap extends Readonly<Record<Axis, LineMap>> {
  readonly name: string | undefined;
  readonly blocks: readonly BlockMove[];
}

/** Takes references from one state of a workbook to another, as a spreadsheet rewrites them. */
export class WorkbookShift implements Translation {
  readonly isIdentity: boolean = true;
  readonly #sheets = new Map<string, SheetMap>();

  constructor(moves: readonly SheetMove[]) {
    for (const { from, to, blocks, ...alignment } of moves) {
      if (from === undefined) continue;
      const [rows, columns] = [new LineMap(alignment.rows), new LineMap(alignment.columns)];
      this.#sheets.set(from.toLowerCase(), { name: to, rows, columns, blocks });
      this.isIdentity &&= from === to && rows.isIdentity && columns.isIdentity && blocks.length === 0;
    }
  }

  /** The new name of a sheet. */
  nameOf(sheet: string | undefined): string | undefined {
    return this.#mapOf(sheet)?.name;
  }

  reference(reference: Reference, sheet: string | undefined): Reference | undefined {
    const [corner] = reference.corners;
    const map = this.#mapOf(reference.sheet ?? sheet);
    // Most references are to one cell, and a large sheet has a great many.
    if (corner && reference.corners.length === 1 && map?.name !== undefined && map.blocks.length === 0) {
      const [row, column] = [map.rows.position(corner.row), map.columns.position(corner.column)];
      const { isRowFixed, isColumnFixed } = corner;
      if (row && column)
        return { sheet: reference.sheet && map.name, corners: [{ row, column, isRowFixed, isColumnFixed }] };
    }
    return this.#translate(reference, sheet, (map, run) => [map.range(run) ?? []].flat())[0];
  }

  areas(reference: Reference, sheet: string | undefined): Reference[] {
    return this.#translate(reference, sheet, (map, run) => map.parts(run));
  }

  formula(formula: string, sheet: string | undefined): string {
    if (this.isIdentity) return formula;
    return mapReferences(formula, (reference) => this.reference(reference, sheet));
  }

  #mapOf(sheet: string | undefined): SheetMap | undefined {
    return this.#sheets.get(sheet?.toLowerCase() ?? "");
  }

  #translate(
    given: Reference,
    sheet: string | undefined,
    partsOf: (map: LineMap, run: Run) => Run[],
  ): Reference[] {
    const map = this.#mapOf(given.sheet ?? sheet);
    if (!map) {
      // A range through several sheets follows their names only, as an insertion in one of them does not move it.
      const ends = given.sheet?.split(":").map((name) => this.nameOf(name) ?? name);
      return [{ ...given, sheet: ends?.join(":") }];
    }
    if (map.name === undefined) return [];
    let references: Reference[] = [
      { sheet: given.sheet && map.name, corners: inMovedBlock(given, map.blocks).corners },
    ];
    for (const axis of AXES) {
      references = references.flatMap((reference) => {
        const run = spanOf(reference, axis);
        return run
          ? partsOf(map[axis], run).map((part) => withSpan(reference, axis, toEdge(run, part, axis)))
          : reference;
      });
    }
    return references;
  }
}

/** The rows or columns that a reference covers. Undefined if it covers them all. */
export function spanOf({ corners }: Reference, axis: Axis): Run | undefined {
  const [first, last] = [corners[0]?.[FIELDS[axis]], corners.at(-1)?.[FIELDS[axis]]];
  if (first === undefined || last === undefined) return undefined;
  return { start: Math.min(first, last), count: Math.abs(last - first) + 1 };
}

export function withSpan({ sheet, corners }: Reference, axis: Axis, run: Run): Reference {
  const ends = [run.start, endOf(run) - 1];
  const field = FIELDS[axis];
  if ((corners[0]?.[field] ?? 0) > (corners.at(-1)?.[field] ?? 0)) ends.reverse();
  return { sheet, corners: corners.map((corner, index) => ({ ...corner, [field]: ends[index] })) };
}

/** The formula with other references, or the very same string if they are all as they were. */
export function mapReferences(formula: string, map: (reference: Reference) => Reference | undefined): string {
  let isChanged = false;
  const rewritten = rewriteReferences(formula, (reference) => {
    const result = map(reference);
    isChanged ||= !result || !isSameReference(result, reference);
    return result ? spellReference(result) : LOST_REFERENCE;
  });
  return isChanged ? rewritten : formula;
}

export function isSameReference(left: Reference, right: Reference): boolean {
  return (
    left.sheet === right.sheet &&
    left.corners.length === right.corners.length &&
    left.corners.every(
      ({ row, column }, index) =>
        row === right.corners[index]?.row && column === right.corners[index]?.column,
    )
  );
}

/** Whatever the quoting of sheet names. */
export function isSameFormula(left: string | undefined, right: string | undefined): boolean {
  if (left === right || left === undefined || right === undefined) return left === right;
  const respell = (formula: string): string =>
    rewriteReferences(formula, (reference) => spellReference(reference));
  return (left.includes("!") || /[a-z]/.test(left + right)) && respell(left) === respell(right);
}

/** Cut and paste takes a reference along if all of it lies in the block. */
function inMovedBlock(reference: Reference, blocks: readonly BlockMove[]): Reference {
  const block = blocks.find((area) =>
    reference.corners.every(({ row = 0, column = 0 }) => holds(area, { row, column })),
  );
  if (!block) return reference;
  const corners = reference.corners.map((corner) => ({
    ...corner,
    row: (corner.row ?? 0) + block.down,
    column: (corner.column ?? 0) + block.right,
  }));
  return { ...reference, corners };
}

/** A range that reaches the edge of the grid still does afterwards, and none grows past it. */
function toEdge(before: Run, after: Run, axis: Axis): Run {
  const end = LAST_LINE[axis] + 1;
  const isAtEdge = before.count > 1 && (endOf(before) === end || (endOf(before) < end && endOf(after) > end));
  return isAtEdge ? { start: after.start, count: end - after.start } : after;
}

/** Whether a formula gathers several rows of its own sheet, by a range that was not fixed for filling down. */
export function isTotal(formula: string | undefined): boolean {
  return (
    formula?.includes(":") === true &&
    referencesIn(formula).some(
      (reference) =>
        reference.sheet === undefined &&
        (spanOf(reference, "rows")?.count ?? 0) > 1 &&
        reference.corners.every(({ isRowFixed }) => !isRowFixed),
    )
  );
}
