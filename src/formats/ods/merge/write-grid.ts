import { mapThree, otherSide, SIDES, type Side, winnerOf } from "../../../align/three.ts";
import type { MergedChild } from "../../../flow/merge/place-children.ts";
import { spellAddress } from "../../../sheet/address.ts";
import type { PlannedLine, SheetPlan } from "../../../sheet/model.ts";
import { endOf, type Run, runAt } from "../../../sheet/runs.ts";
import { attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { countOf, type Size } from "../cells.ts";
import { type CellSource, isBlank } from "../grid.ts";
import { COLUMN, COLUMNS_REPEATED, DEFAULT_STYLE, ROW, ROWS_REPEATED, STYLE_NAME } from "../names.ts";
import type { WritingContext } from "./context.ts";
import { grouped, type WrittenLine } from "./groups.ts";
import { type MergedArea, MergedAreas } from "./merged-cells.ts";
import type { MergedCell, MergedRow } from "./plan-sheets.ts";
import { type HeldRows, spaceAfter } from "./without-rows.ts";
import { type CellMarkup, CellWriter, type Merging } from "./write-cell.ts";

const NO_NOTE: readonly string[] = [];
const PLAIN_CELL = { extras: undefined, span: undefined };

type Line = PlannedLine<XmlElement>;
type Column = Line & { readonly style: string | undefined };
type ConflictNotes = ReadonlyMap<MergedCell, readonly string[]>;

/** Writes the columns and rows of one merged sheet. */
export class GridWriter {
  readonly #columns: Column[];
  readonly #limits: Size;
  readonly #keepsOurDefaults: boolean;
  readonly #cellWriter: CellWriter;
  readonly #mergedAreas: MergedAreas;

  constructor(
    private readonly plan: SheetPlan<CellSource, XmlElement>,
    private readonly heldRows: HeldRows,
    private readonly context: WritingContext,
  ) {
    const sizes = mapThree(context.grids, (grid) => grid?.limits());
    const limitOf = (axis: keyof Size): number => {
      const limits = mapThree(sizes, (size) => size?.[axis] ?? 0);
      return (
        limits[winnerOf(limits) ?? "base"] || Math.max(...Object.values(limits)) || Number.POSITIVE_INFINITY
      );
    };
    this.#limits = { rows: limitOf("rows"), columns: limitOf("columns") };
    this.#columns = plan.columns.map((column) => ({ ...column, style: this.#defaultStyleOf(column) }));
    this.#keepsOurDefaults = this.#columns.every(
      ({ lines, style }) =>
        (lines.ours?.source.attributes[DEFAULT_STYLE] ?? "Default") === (style ?? "Default"),
    );
    this.#cellWriter = new CellWriter(context);
    this.#mergedAreas = new MergedAreas(plan.rows, context);
  }

  write(): MergedChild[] {
    const rows = trimmed(
      this.plan.rows,
      this.#limits.rows,
      ({ cells }) => cells.every(isUnused),
      (row) => isListed(row) || row.cells.some(isPresent),
    );
    const { host } = this.context;
    const lines = [...grouped(this.#writeColumns(rows), host), ...grouped(this.#writeRows(rows), host)];
    return [{ markup: lines.join("") }];
  }

  #writeColumns(rows: readonly MergedRow[]): WrittenLine[] {
    const columns: Column[] = [];
    const isNeeded = (column: Column): boolean =>
      isListed(column) || (column.style ?? "Default") !== "Default";
    for (const column of trimmed(this.#columns, this.#limits.columns, () => true, isNeeded)) {
      const last = columns.at(-1);
      if (last && sourceOf(last).source === sourceOf(column).source && last.style === column.style)
        columns[columns.length - 1] = { ...last, count: last.count + column.count };
      else columns.push(column);
    }
    const written = columns.map((column) => this.#writeColumn(column));
    // LibreOffice gives the cells beyond the listed columns the style of the last one.
    const last = columns.at(-1);
    const end = rows.reduce((most, { cells }) => Math.max(most, endOf(cells.findLast(isPresent))), 1);
    const missing = Math.min(end, this.#limits.columns + 1) - endOf(last);
    if (missing <= 0 || (last?.style ?? "Default") === "Default") return written;
    const markup = newElement(this.context.host, COLUMN, { [COLUMNS_REPEATED]: repeatOf(missing) });
    return [...written, { source: undefined, side: "ours", markup }];
  }

  #writeColumn(column: Column): WrittenLine {
    const { source, side } = sourceOf(column);
    const { count, style } = column;
    const isSame =
      source && countOf(source, COLUMNS_REPEATED) === count && source.attributes[DEFAULT_STYLE] === style;
    if (isSame && side === "ours") return { source, side, markup: source.markup + spaceAfter(source) };
    return this.#line(column, COLUMN, { [COLUMNS_REPEATED]: repeatOf(count), [DEFAULT_STYLE]: style });
  }

  /** If both sides changed it, either will do, as each cell names its own style if it needs another. */
  #defaultStyleOf({ lines, at }: Line): string | undefined {
    const { grids, formats } = this.context;
    const names = mapThree(lines, (line) => line?.source.attributes[DEFAULT_STYLE]);
    const keys = mapThree(grids, (grid, version) => grid?.styles.keyOfCell(names[version], PLAIN_CELL) ?? "");
    const holders = SIDES.filter((side) => at[side]);
    const side = (holders.length === 1 ? holders[0] : winnerOf(keys)) ?? "ours";
    return formats.styleName(side, names[side]);
  }

  /** Only the rows that are tied to the rest of the document are written at once. The others are held back. */
  #writeRows(rows: readonly MergedRow[]): WrittenLine[] {
    const lines: WrittenLine[] = [];
    let held: string[] | undefined;
    for (const row of rows) {
      const isTied = row.cells.some(
        ({ cells }) => cells.ours?.source.element || cells.theirs?.source.element,
      );
      for (const line of this.#writeRow(row)) {
        const last = lines.at(-1);
        const isInSameGroup = last?.side === line.side && last.source?.parent === line.source?.parent;
        if (isTied) {
          held = undefined;
          lines.push(line);
        } else if (held && isInSameGroup) {
          held.push(line.markup);
        } else {
          held = [line.markup];
          lines.push({ ...line, markup: this.heldRows.hold(held) });
        }
      }
    }
    return lines;
  }

  /** Equal rows part where merged cells start or end. One comment stands for a whole run of cells in conflict. */
  #writeRow(row: MergedRow): WrittenLine[] {
    const inConflict = row.isOurs ? [] : row.cells.filter((cell) => cell.conflicts.length);
    const notes = new Map(inConflict.map((cell) => [cell, cell.conflictNote ?? NO_NOTE]));
    const lines: WrittenLine[] = [];
    for (let start = row.start; start < endOf(row); ) {
      const { areas, reach } = this.#mergedAreas.inRow(start);
      const run = { start, count: notes.size ? 1 : Math.min(reach, endOf(row) - start) };
      lines.push(
        (areas.length ? undefined : this.#copyOurs(row, run)) ?? this.#rewrite(row, run, areas, notes),
      );
      start += run.count;
      notes.clear();
    }
    return lines;
  }

  #copyOurs(row: MergedRow, { start, count }: Run): WrittenLine | undefined {
    const source = row.lines.ours?.source;
    if (!source || !row.isOurs || !this.#keepsOurDefaults) return undefined;
    const placeOf = this.#placesIn(start);
    if (!row.cells.every((cell) => this.#cellWriter.isUntouched(cell, placeOf))) return undefined;
    const edits =
      count === countOf(source, ROWS_REPEATED)
        ? []
        : attributeEdits(source, { [ROWS_REPEATED]: repeatOf(count) });
    return {
      source,
      side: "ours",
      markup: (edits.length ? edited(source, edits) : source.markup) + spaceAfter(source),
    };
  }

  #rewrite(
    row: MergedRow,
    { start, count }: Run,
    areas: readonly MergedArea[],
    notes: ConflictNotes,
  ): WrittenLine {
    const { source, side } = sourceOf(row);
    const style = this.context.formats.styleName(side, source?.attributes[DEFAULT_STYLE]);
    const cells = trimmed(row.cells, this.#limits.columns, isUnused, isPresent);
    const placeOf = this.#placesIn(start);
    const runs: { markup: CellMarkup; count: number }[] = [];
    const end = Math.max(endOf(cells.at(-1)), endOf(areas.at(-1)), 2);
    for (let position = 1; position < end; ) {
      const { run: cell, reach } = runAt(cells, position);
      const [column, area] = [runAt(this.#columns, position), runAt(areas, position)];
      const merging = mergingAt(area.run, start, position);
      const lines = (cell?.start === position && notes.get(cell)) || NO_NOTE;
      const markup = cell
        ? this.#cellWriter.write(cell, {
            row: row.at,
            inherited: style ?? column.run?.style,
            merging,
            conflictNote: lines,
            placeOf,
          })
        : this.#cellWriter.gap(merging);
      const isSingle = lines.length > 0 || typeof merging === "object";
      const length = isSingle ? 1 : Math.min(reach, column.reach, area.reach, end - position);
      const last = runs.at(-1);
      if (last?.markup.key === markup.key) last.count += length;
      else runs.push({ markup, count: length });
      position += length;
    }
    const content = runs.map((run) => run.markup.write(run.count)).join("");
    return this.#line(row, ROW, { [ROWS_REPEATED]: repeatOf(count), [DEFAULT_STYLE]: style }, content);
  }

  #placesIn(row: number): (cell: MergedCell) => string {
    return (cell) => `${this.context.name}!${spellAddress({ row, column: cell.start })}`;
  }

  #line(line: Line, name: string, changed: Record<string, string | undefined>, content = ""): WrittenLine {
    const { source, side } = sourceOf(line);
    const style = this.context.formats.styleName(side, source?.attributes[STYLE_NAME]);
    const markup = newElement(
      this.context.host,
      name,
      { ...source?.attributes, [STYLE_NAME]: style, ...changed },
      content,
    );
    return { source, side, markup: source ? markup + spaceAfter(source) : markup };
  }
}

function mergingAt(area: MergedArea | undefined, row: number, column: number): Merging {
  if (!area) return undefined;
  const isFirst = area.top === row && area.start === column;
  return isFirst ? { rows: area.bottom - area.top + 1, columns: area.count } : "covered";
}

/** Where the side that gives the settings does not list a line, the other's will do if it has only defaults. */
function sourceOf({ lines, settingsFrom }: Line): Pick<WrittenLine, "source" | "side"> {
  const other = otherSide(settingsFrom);
  const side = !lines[settingsFrom] && lines[other]?.settings === "" ? other : settingsFrom;
  return { source: lines[side]?.source, side };
}

function repeatOf(count: number): string | undefined {
  return count > 1 ? String(count) : undefined;
}

/** Unless a side has ceased to list it. */
function isListed(line: Line): boolean {
  const { lines, settingsFrom } = line;
  return Boolean(lines[settingsFrom] || (!lines.base && sourceOf(line).source));
}

function isPresent({ cells, from, conflicts, formula }: MergedCell): boolean {
  return conflicts.length > 0 || Boolean(formula) || Object.values<Side>(from).some((side) => cells[side]);
}

function isUnused({ cells, formula }: MergedCell): boolean {
  return !formula && isBlank(cells.ours) && isBlank(cells.theirs);
}

/** Without the runs at the end that only a losing version has, and with the blank ones cut off at the grid's edge. */
function trimmed<T extends Run>(
  runs: readonly T[],
  limit: number,
  isEmpty: (run: T) => boolean,
  exists: (run: T) => boolean,
): T[] {
  const lastUsed = runs.findLastIndex((run) => !isEmpty(run));
  return runs.slice(0, runs.findLastIndex(exists) + 1).flatMap((run, index) => {
    if (index <= lastUsed || endOf(run) <= limit + 1) return run;
    return run.start > limit ? [] : { ...run, count: limit + 1 - run.start };
  });
}
