// Merged cells are ranges, though the file spells them cell by cell. They are merged as ranges and spelled anew, so
// that no insertion or deletion leaves one incomplete.
import { mapSides, mapThree, otherSide, SIDES, type Side, type Version } from "../../../align/three.ts";
import { LAST_ROW, spellAddress } from "../../../sheet/address.ts";
import type { Translation } from "../../../sheet/model.ts";
import type { Corner, Reference } from "../../../sheet/references.ts";
import { endOf, indexFrom, type Run } from "../../../sheet/runs.ts";
import { UserError } from "../../../support/errors.ts";
import type { Size } from "../cells.ts";
import type { WritingContext } from "./context.ts";
import type { MergedCell, MergedRow } from "./plan-sheets.ts";

/** `count` columns from `start`, in the rows from `top` to `bottom`. */
export interface MergedArea extends Run {
  readonly top: number;
  readonly bottom: number;
}

/** The merged areas of the result, for rows that are asked for from the top down. */
export class MergedAreas {
  readonly #waiting: MergedArea[];
  #open: readonly MergedArea[] = [];

  constructor(rows: readonly MergedRow[], context: WritingContext) {
    this.#waiting = mergeAreas(rows, context).sort((left, right) => right.top - left.top);
  }

  /** The areas in a row from left to right, and for how many rows that answer holds. */
  inRow(row: number): { areas: readonly MergedArea[]; reach: number } {
    let areas = this.#open.filter(({ bottom }) => bottom >= row);
    for (let next = this.#waiting.at(-1); next && next.top <= row; next = this.#waiting.at(-1)) {
      this.#waiting.pop();
      // A sort or a move can push two areas of one side into each other. The cells keep their values.
      if (!areas.some((area) => overlap(area, next))) areas = [...areas, next];
    }
    this.#open = areas.sort((left, right) => left.start - right.start);
    const changes = areas.map(({ top, bottom }) => (top === row ? row : bottom) + 1);
    return {
      areas,
      reach: Math.min(this.#waiting.at(-1)?.top ?? Number.POSITIVE_INFINITY, ...changes) - row,
    };
  }
}

function mergeAreas(rows: readonly MergedRow[], context: WritingContext): MergedArea[] {
  const { grids, conflicts, name } = context;
  const areas = mapThree(grids, (_, version) => areasOf(version, context));
  if (!grids.ours || !grids.theirs) return [...areas[grids.ours ? "ours" : "theirs"].values()];
  const only = (version: Version, ...lacking: Version[]): MergedArea[] =>
    [...areas[version]].flatMap(([key, area]) =>
      lacking.some((other) => areas[other].has(key)) ? [] : area,
    );
  const added = mapSides((side) => new Set(only(side, "base", otherSide(side))));
  const replaced = only("base", ...SIDES);
  const shared = [...areas.ours].flatMap(([key, area]) => (areas.theirs.has(key) ? area : []));

  const decided = new Set<MergedArea>();
  for (const side of SIDES) {
    const other = otherSide(side);
    for (const area of added[side]) {
      if (decided.has(area)) continue;
      const overlapped = [...added[other]].filter((crossing) => overlap(crossing, area));
      const typed = overlapped.length ? undefined : typedIn(area, rows, other);
      const isOpposed = overlapped.length > 0 || typed || replaced.some((old) => overlap(old, area));
      if (!isOpposed) continue;
      const others =
        typed ?? (overlapped.map((crossing) => `(merged ${rangeOf(crossing)})`).join(" ") || "(not merged)");
      const chosen = conflicts.raise({
        place: `${name}!${rangeOf(area)}`,
        ...mapSides((one) => (one === side ? `(merged ${rangeOf(area)})` : others)),
        isMarked: false,
        outcome: typed && side === "ours" ? "the cells are merged, and hide what theirs typed" : undefined,
      });
      if ((chosen ?? "ours") === side) for (const crossing of overlapped) added[other].delete(crossing);
      else added[side].delete(area);
      if (chosen === other) for (const crossing of overlapped) decided.add(crossing);
    }
  }
  return [...shared, ...added.ours, ...added.theirs];
}

/** Where they are in the result, by their ranges. */
function areasOf(version: Version, { grids, translations }: WritingContext): Map<string, MergedArea> {
  const areas = new Map<string, MergedArea>();
  const grid = grids[version];
  let total = 0;
  for (const row of grid?.rows ?? []) {
    for (const cell of row.cells) {
      const { span, isCovered } = cell.source.stored;
      if (!span || isCovered) continue;
      total += row.count * cell.count;
      if (total > LAST_ROW) throw new UserError("a sheet has more than a million blocks of merged cells");
      for (const range of rangesIn(row, cell, span)) {
        const area = movedArea(range, translations[version], grid?.name);
        if (area) areas.set(rangeOf(area), area);
      }
    }
  }
  return areas;
}

/** A repeated cell, or one in a repeated row, starts several ranges. */
function* rangesIn(rows: Run, columns: Run, span: Size): Generator<Reference> {
  const corner = (row: number, column: number): Corner => ({
    row,
    column,
    isRowFixed: false,
    isColumnFixed: false,
  });
  for (let top = rows.start; top < endOf(rows); top += span.rows)
    for (let left = columns.start; left < endOf(columns); left += span.columns)
      yield {
        sheet: undefined,
        corners: [corner(top, left), corner(top + span.rows - 1, left + span.columns - 1)],
      };
}

/** Undefined if at most one cell of it is left. */
function movedArea(
  range: Reference,
  translation: Translation,
  sheet: string | undefined,
): MergedArea | undefined {
  const parts = translation.areas(range, sheet);
  const [first, last = first] =
    (parts.length === 1 ? parts[0] : translation.reference(range, sheet))?.corners ?? [];
  if (!first?.row || !first.column || !last?.row || !last.column) return undefined;
  const count = last.column - first.column + 1;
  return count > 1 || last.row > first.row
    ? { top: first.row, bottom: last.row, start: first.column, count }
    : undefined;
}

/** The first value that `typist` put where the other side's area would hide it. */
function typedIn(area: MergedArea, rows: readonly MergedRow[], typist: Side): string | undefined {
  const isTyped = ({ cells, from }: MergedCell): boolean => {
    const [own, other] = [cells[typist], cells[otherSide(typist)]];
    const differs = own?.content !== other?.content || Boolean(own?.formula) !== Boolean(other?.formula);
    return from.content === typist && differs && Boolean(own?.content || own?.formula);
  };
  for (const row of rows.slice(indexFrom(rows, area.top), indexFrom(rows, area.bottom) + 1)) {
    const start = area.start + Number(row.start === area.top && row.count === 1);
    const cell = row.cells.find((cell) => endOf(cell) > start && cell.start < endOf(area) && isTyped(cell));
    if (!cell) continue;
    const address = spellAddress({
      row: Math.max(row.start, area.top),
      column: Math.max(cell.start, start),
    });
    return `${cell.formula ? `=${cell.formula}` : cell.cells[typist]?.source.stored.text} (in ${address})`;
  }
  return undefined;
}

function overlap(left: MergedArea, right: MergedArea): boolean {
  return (
    left.top <= right.bottom &&
    right.top <= left.bottom &&
    left.start < endOf(right) &&
    right.start < endOf(left)
  );
}

function rangeOf(area: MergedArea): string {
  return `${spellAddress({ row: area.top, column: area.start })}:${spellAddress({ row: area.bottom, column: endOf(area) - 1 })}`;
}
