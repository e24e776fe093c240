import type { Conflicts } from "../../../align/conflicts.ts";
import type { Entity } from "../../../align/entities.ts";
import { mapThree, type Side, type Three, winnerOf } from "../../../align/three.ts";
import { endOf, type Run, runAt } from "../../../sheet/identity/bands.ts";
import type { PlannedLine, PlannedRow, SheetPlan } from "../../../sheet/model.ts";
import { attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { MergedChild } from "../../merge/place-children.ts";
import { DEFAULT_STYLE } from "../rows.ts";
import { REPEAT, STYLE_NAME } from "./cell-keys.ts";
import { type CellSource, isBlank, type OdsGrid } from "./grid.ts";
import { grouped, type WrittenLine } from "./groups.ts";
import { reportCell } from "./remarks.ts";
import {
  type Cell,
  type CellContext,
  type CellMarkup,
  styleFrom,
  valueSideOf,
  writeCell,
} from "./write-cell.ts";

const ROW_REPEAT = "table:number-rows-repeated";

type Line = PlannedLine<XmlElement>;
type Column = Line & { readonly style: string | undefined };
type Row = PlannedRow<CellSource, XmlElement>;

/** Writes the columns and rows of one merged sheet. */
export class GridWriter {
  readonly #columns: Column[];
  readonly #limits: OdsGrid["limits"];
  readonly #keepsOurDefaults: boolean;

  constructor(
    private readonly name: string,
    grids: Entity<OdsGrid>,
    private readonly plan: SheetPlan<CellSource, XmlElement>,
    private readonly context: CellContext,
    private readonly conflicts: Conflicts,
  ) {
    const { base, ours, theirs } = grids;
    const limitOf = (axis: "rows" | "columns"): number => {
      const limits = mapThree({ base, ours, theirs }, (grid) => grid?.limits[axis] ?? 0);
      return (
        limits[winnerOf(limits) ?? "base"] || Math.max(...Object.values(limits)) || Number.POSITIVE_INFINITY
      );
    };
    this.#limits = { rows: limitOf("rows"), columns: limitOf("columns") };
    this.#columns = plan.columns.map((column) => ({ ...column, style: this.#defaultStyleOf(column) }));
    this.#keepsOurDefaults = this.#columns.every(
      ({ lines, style }) => lines.ours?.source.attributes[DEFAULT_STYLE] === style,
    );
  }

  write(): MergedChild[] {
    const columns: Column[] = [];
    for (const column of trimmed(this.#columns, this.#limits.columns, () => true, isListed)) {
      const last = columns.at(-1);
      if (last && sourceOf(last) === sourceOf(column) && last.style === column.style)
        columns[columns.length - 1] = { ...last, count: last.count + column.count };
      else columns.push(column);
    }
    const rows = trimmed(
      this.plan.rows,
      this.#limits.rows,
      ({ cells }) => cells.every(isUnused),
      (row) => isListed(row) || row.cells.some(isPresent),
    );
    return [
      ...grouped(
        columns.map((column) =>
          this.#line(column, "table:table-column", {
            [REPEAT]: repeatOf(column),
            [DEFAULT_STYLE]: column.style,
          }),
        ),
        this.context,
      ),
      ...grouped(
        rows.flatMap((row) => this.#rows(row)),
        this.context,
      ),
    ];
  }

  /** Either side's will do, as each cell names its own style if it needs another. */
  #defaultStyleOf({ lines, at }: Line): string | undefined {
    const styles = mapThree(lines, (line) => line?.source.attributes[DEFAULT_STYLE]);
    const side =
      at.ours && at.theirs && this.context.calculated !== "theirs" ? "ours" : at.theirs ? "theirs" : "ours";
    const line = lines[side];
    return line && styleFrom(side, line.source, styles[side], this.context.carrier);
  }

  #rows(row: Row): WrittenLine[] {
    const { calculated } = this.context;
    const ours = row.lines.ours?.source;
    const isCurrent = (cell: Cell): boolean =>
      valueSideOf(cell, calculated) === "ours" &&
      (!cell.formula || calculated !== undefined) &&
      !cell.cells.ours?.style.includes("-spanned=");
    if (ours && row.isOurs && this.#keepsOurDefaults && row.cells.every(isCurrent))
      return [
        {
          source: ours,
          side: "ours",
          ours,
          markup: edited(ours, attributeEdits(ours, { [ROW_REPEAT]: repeatOf(row) })),
        },
      ];

    const source = sourceOf(row);
    const style =
      source && styleFrom(row.settingsFrom, source, source.attributes[DEFAULT_STYLE], this.context.carrier);
    const cells = trimmed(row.cells, this.#limits.columns, isUnused, isPresent);
    const remarks = cells.map((cell) => reportCell(cell, row, this.name, this.conflicts));
    const write = (count: number, comments: readonly string[][]): WrittenLine =>
      this.#line(
        row,
        "table:table-row",
        { [ROW_REPEAT]: repeatOf({ count }), [DEFAULT_STYLE]: style },
        this.#cells(cells, row.at, style, comments),
      );
    // One comment stands for a whole run of disputed cells, which may be as long as the grid.
    const isSplit = row.count > 1 && remarks.some((lines) => lines.length);
    return isSplit ? [write(1, remarks), write(row.count - 1, [])] : [write(row.count, remarks)];
  }

  #cells(
    cells: readonly Cell[],
    at: Three<number | undefined>,
    rowStyle: string | undefined,
    remarks: readonly string[][],
  ): string {
    const gap: CellMarkup = {
      key: "",
      write: (count) => newElement(this.context.host, "table:table-cell", { [REPEAT]: repeatOf({ count }) }),
    };
    const runs: { markup: CellMarkup; count: number }[] = [];
    let position = 1;
    const add = (markup: CellMarkup, count: number): void => {
      const last = runs.at(-1);
      if (last?.markup.key === markup.key) last.count += count;
      else runs.push({ markup, count });
      position += count;
    };
    cells.forEach((cell, index) => {
      if (cell.start > position) add(gap, cell.start - position);
      while (position < endOf(cell)) {
        const { run, reach } = runAt(this.#columns, position);
        const lines = (position === cell.start && remarks[index]) || [];
        add(
          writeCell(cell, at, rowStyle ?? run?.style, lines, this.context),
          lines.length ? 1 : Math.min(reach, endOf(cell) - position),
        );
      }
    });
    return runs.map(({ markup, count }) => markup.write(count)).join("") || gap.write(1);
  }

  #line(line: Line, name: string, changed: Record<string, string | undefined>, content = ""): WrittenLine {
    const [source, side] = [sourceOf(line), line.settingsFrom];
    const style = source && styleFrom(side, source, source.attributes[STYLE_NAME], this.context.carrier);
    const markup = newElement(
      this.context.host,
      name,
      { ...source?.attributes, [STYLE_NAME]: style, ...changed },
      content,
    );
    return { source, side, ours: line.lines.ours?.source, markup };
  }
}

function sourceOf({ lines, settingsFrom }: Line): XmlElement | undefined {
  return lines[settingsFrom]?.source;
}

function repeatOf({ count }: Pick<Run, "count">): string | undefined {
  return count > 1 ? String(count) : undefined;
}

function isListed(line: Line): boolean {
  return sourceOf(line) !== undefined;
}

function isPresent({ cells, from, conflicts }: Cell): boolean {
  return conflicts.length > 0 || Object.values<Side>(from).some((side) => cells[side]);
}

function isUnused({ cells }: Cell): boolean {
  return isBlank(cells.ours) && isBlank(cells.theirs);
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
