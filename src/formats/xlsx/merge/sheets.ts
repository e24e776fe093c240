import { CHANGED, Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, identify, type Trait } from "../../../align/entities.ts";
import { mapThree, otherSide, SIDES, type Side, type Three } from "../../../align/three.ts";
import type { WorkbookPlan } from "../../../sheet/model.ts";
import { planWorkbook } from "../../../sheet/plan/plan-workbook.ts";
import { skeletonOf } from "../../../sheet/references.ts";
import { cached } from "../../../support/collections.ts";
import { digestOf } from "../../../support/digest.ts";
import type { Book, Sheet } from "./book.ts";
import type { CellSource, LineSource, SheetGrid } from "./read-grid.ts";

const LONGEST_NAME = 31;
const SAMPLED_ROWS = 200;

/** One sheet through the merge. */
export interface MergedSheet extends Entity<Sheet> {
  /** Undefined if the result leaves it out. */
  name?: string | undefined;
}

export interface Layout {
  readonly sheets: readonly MergedSheet[];
  readonly plan: WorkbookPlan<CellSource, LineSource>;
}

/** Decides which sheets the result has and under what names, and plans their cells. */
export function layOut(books: Three<Book>, conflicts: Conflicts): Layout {
  const sheets: MergedSheet[] = pairSheets(books);
  for (const sheet of sheets) sheet.name = nameOf(sheet, conflicts);
  const deleted = sheets.filter(({ base, ours, theirs }) => base && Boolean(ours) !== Boolean(theirs));
  if (deleted.length) {
    const trial = plan(sheets, new Conflicts(conflicts.favoured));
    for (const sheet of deleted) {
      const side = sheet.ours ? "ours" : "theirs";
      const isEdited =
        trial.isEdited(sheets.indexOf(sheet), side) ||
        settingsOf(sheet[side], books[side]) !== settingsOf(sheet.base, books.base);
      if (isEdited && (conflicts.favoured ?? side) === side) keepContested(sheet, side, conflicts);
    }
  }
  makeNamesUnique(sheets, conflicts);
  return { sheets, plan: plan(sheets, conflicts) };
}

function plan(sheets: readonly MergedSheet[], conflicts: Conflicts): Layout["plan"] {
  return planWorkbook(
    sheets.map(({ base, ours, theirs, name }) => ({
      grids: { base: base?.grid, ours: ours?.grid, theirs: theirs?.grid },
      name,
    })),
    conflicts,
  );
}

/** A name may be reused, an id renumbered and content copied, so two of them together count for more. */
function pairSheets(books: Three<Book>): Entity<Sheet>[] {
  const digests = new Map<Sheet, string>();
  const name = (sheet: Sheet): string => sheet.name.toLowerCase();
  const id = ({ entry, root }: Sheet): string => `${root?.name} ${entry.attributes.sheetId}`;
  const heading = ({ grid }: Sheet): string => textOf(grid, 1);
  const content = (sheet: Sheet): string => cached(digests, sheet, () => digestOf(textOf(sheet.grid)));
  const both =
    (first: (sheet: Sheet) => string, second: (sheet: Sheet) => string): Trait<Sheet> =>
    (sheet) =>
      `${first(sheet)}\0${second(sheet)}`;
  return identify(
    mapThree(books, ({ sheets }) => sheets),
    {
      passes: [
        both(name, id),
        both(name, heading),
        both(id, content),
        (sheet) => (heading(sheet) ? content(sheet) : undefined),
        both(id, heading),
        name,
        { similar: ({ grid }) => textOf(grid, SAMPLED_ROWS) },
      ],
      added: both(name, content),
    },
  );
}

function textOf({ rows }: SheetGrid, limit = rows.length): string {
  const lines: string[] = [];
  for (const { cells } of rows) {
    if (lines.length >= limit) break;
    const texts = cells.map(({ content, formula }) => (formula ? skeletonOf(formula) : content));
    if (texts.some(Boolean)) lines.push(texts.filter(Boolean).join(" "));
  }
  return lines.join("\n");
}

function nameOf({ base, ours, theirs }: MergedSheet, conflicts: Conflicts): string | undefined {
  if (!base) return (ours ?? theirs)?.name;
  if (!ours || !theirs) return undefined;
  if (theirs.name === base.name || theirs.name === ours.name) return ours.name;
  if (ours.name === base.name) return theirs.name;
  return { ours, theirs }[conflicts.settle(`the name of the sheet ${base.name}`, ours.name, theirs.name)]
    .name;
}

/** Stands for all of a sheet but its cells. */
function settingsOf(sheet: Sheet | undefined, { meaning }: Book): string {
  if (!sheet?.root) return "";
  const { name, entry, root } = sheet;
  const own = meaning.keyWith(root, (child) => (child.name === "sheetData" ? "" : meaning.keyOf(child)));
  const pivots = meaning.graph.targets(root.source.name, "pivotTable").map((part) => meaning.partKey(part));
  return [name, entry.attributes.state, own, ...pivots].join();
}

function keepContested(sheet: MergedSheet, editor: Side, conflicts: Conflicts): void {
  sheet.name = sheet[editor]?.name;
  const [ours, theirs] = SIDES.map((side) => (side === editor ? `${CHANGED}, and kept` : DELETED));
  conflicts.settle(`the sheet ${sheet.name}`, ours, theirs);
}

/** Of two sheets that claim one name, both stay, unless a favoured side has won against a new one. */
function makeNamesUnique(sheets: readonly MergedSheet[], conflicts: Conflicts): void {
  const winner = conflicts.favoured ?? "ours";
  const hasClaim = (sheet: MergedSheet): number => Number(sheet[winner]?.name === sheet.name);
  const claimed = new Set(sheets.map(({ name }) => name?.toLowerCase()));
  const given = new Set<string>();
  for (const sheet of sheets.toSorted((left, right) => hasClaim(right) - hasClaim(left))) {
    const { name } = sheet;
    if (name === undefined || given.size < given.add(name.toLowerCase()).size) continue;
    let free = name;
    for (let number = 1; claimed.has(free.toLowerCase()); number++) {
      const suffix = ` (${otherSide(winner)}${number > 1 ? ` ${number}` : ""})`;
      free = name.slice(0, LONGEST_NAME - suffix.length) + suffix;
    }
    claimed.add(free.toLowerCase());
    conflicts.settle(`the sheet ${name}`, "(a sheet of this name)", `(another, kept as ${free})`);
    sheet.name = conflicts.favoured && !sheet.base ? undefined : free;
  }
}
