// A sheet as an HTML table. grid-layout.ts chooses the table's columns, and grid-cell.ts draws each cell.
import type { Block } from "../../flow/outline.ts";
import type { AlignedRun } from "../../sheet/runs.ts";
import { isPaired } from "../../sheet/runs.ts";
import { plural } from "../../support/text.ts";
import type { GridDiff, RowDiff } from "../changes.ts";
import { isOneSided, isRowChanged } from "../count.ts";
import { foldUnchanged } from "../fold.ts";
import { linesLabel } from "../wording.ts";
import type { ClassOfCell } from "./cell-styles.ts";
import { gridCell } from "./grid-cell.ts";
import { GridLayout, statusOf } from "./grid-layout.ts";
import { type Content, element, type Markup } from "./markup.ts";

const CONTEXT_ROWS = 1;
/** For each sheet. Browsers crawl on much larger tables. */
const MOST_CHANGED_CELLS = 50_000;
const MOST_FOLDED_CELLS = 10_000;

interface Body {
  readonly rows: readonly RowDiff[];
  /** Says what is folded, or what is left out if there are no rows. */
  readonly label?: string;
}

/** One grid that holds both versions. `isWhole` is for a sheet that was added or deleted. */
export function changedGrid(
  { columns, rows, moves }: GridDiff,
  isWhole: boolean,
  classOf: ClassOfCell,
): Content {
  if (rows.length === 0) return undefined;
  let budget = MOST_CHANGED_CELLS;
  const cut = rows.findIndex((row) => {
    if (isRowChanged(row)) budget -= sizeOf(row);
    return budget < 0;
  });
  const [kept, rest] = cut < 0 ? [rows, []] : [rows.slice(0, cut), rows.slice(cut)];

  let foldBudget = MOST_FOLDED_CELLS;
  // The first row usually names the columns, so it stays in view.
  const folds = foldUnchanged(kept, (row) => row === rows[0] || isRowChanged(row), CONTEXT_ROWS);
  const bodies = folds.map(({ isFolded, items }): Body => {
    if (!isFolded) return { rows: items };
    const size = items.reduce((sum, row) => sum + sizeOf(row), 0);
    const fits = size <= foldBudget;
    if (fits) foldBudget -= size;
    return { rows: fits ? items : [], label: plural(rowCount(items), "unchanged row") };
  });
  const omitted = plural(rowCount(rest.filter(isRowChanged)), "more changed row");
  return [
    moves.map((move) => element("p.hint", move)),
    !isWhole && editedColumns(rows),
    table(columns, bodies, !isWhole, classOf),
    rest.length > 0 &&
      element("p.warning", `Too long for this page: ${omitted}. “zipdoc diff” lists them all.`),
  ];
}

/** An edit may lie out of sight, far to the right. */
function editedColumns(rows: readonly RowDiff[]): Content {
  const edited = rows.flatMap(({ changes }) => changes.map(({ columns }) => columns).filter(isPaired));
  edited.sort((left, right) => (left.after ?? 0) - (right.after ?? 0));
  const labels = new Set(edited.map(({ after = 1, count }) => linesLabel("column", after, count)));
  const noun = labels.size > 1 ? "columns" : "column";
  return labels.size > 0 && element("p.hint", `Cells changed in ${noun} ${[...labels].join(", ")}`);
}

/** The rows of one version of a sheet. */
export function plainGrid(blocks: readonly Block[], classOf: ClassOfCell): Content {
  let width = 0;
  const rows = blocks.map(({ row, repeat = 1, cells = [] }): RowDiff => {
    const last = cells.at(-1);
    if (last) width = Math.max(width, last.column + (last.repeat ?? 1) - 1);
    const aligned = { before: row, after: row, count: repeat };
    return { ...aligned, beforeCells: cells, afterCells: cells, changes: [] };
  });
  return width > 0 && table([{ before: 1, after: 1, count: width }], [{ rows }], false, classOf);
}

const sizeOf = (row: RowDiff): number => 1 + Math.max(row.beforeCells.length, row.afterCells.length);
const rowCount = (rows: readonly RowDiff[]): number => rows.reduce((sum, { count }) => sum + count, 0);

/** A stop is a change to which the page's “next” and “previous” buttons go. */
function table(
  alignment: readonly AlignedRun[],
  bodies: readonly Body[],
  hasStops: boolean,
  classOf: ClassOfCell,
): Markup {
  const layout = new GridLayout(
    alignment,
    bodies.flatMap(({ rows }) => rows),
  );
  const headers = layout.columns.map((column) => header("column", column, hasStops && isOneSided(column)));
  const content = bodies.map(({ rows, label }) => {
    const lines = rows.map((row, index) => tableRow(row, rows[index - 1], layout, hasStops, classOf));
    if (label === undefined) return element("tbody", lines);
    const control = rows.length
      ? element("button", label, { "aria-expanded": "false" })
      : element("span", label);
    const bar = element("tr", element("td.fold", control, { colspan: headers.length + 1 }));
    return [element("tbody", bar), element("tbody", lines, { hidden: true })];
  });
  const tints = ["", ...layout.columns.map(statusOf)].map((status) => element(`col.${status}`));
  const head = element("thead", element("tr", [element("th"), headers]));
  return element("div.grid", element("table", [element("colgroup", tints), head, content]), { tabindex: 0 });
}

function tableRow(
  row: RowDiff,
  previous: RowDiff | undefined,
  layout: GridLayout,
  hasStops: boolean,
  classOf: ClassOfCell,
): Markup {
  const tableCells = layout.tableCellsOf(row);
  const status = statusOf(row);
  const firstEdit = tableCells.find(({ change }) => change && !isOneSided(change.columns));
  const isStop = Boolean(status) && (!previous || statusOf(previous) !== status);
  return element(`tr.${status}`, [
    header("row", row, hasStops && isStop),
    tableCells.map((tableCell) =>
      gridCell(tableCell, tableCell === firstEdit, (offset) =>
        classOf(row, layout.columns[tableCell.first + offset]),
      ),
    ),
  ]);
}

function header(axis: "row" | "column", aligned: AlignedRun, isStop: boolean): Markup {
  const { before, after, count } = aligned;
  const label = linesLabel(axis, after ?? before ?? 1, count);
  const title = before && after && before !== after ? `was ${linesLabel(axis, before, count)}` : undefined;
  const scope = axis === "row" ? "row" : "col";
  return element(`th.${statusOf(aligned)}`, label, { scope, title, "data-change": isStop });
}
