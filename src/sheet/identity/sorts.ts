// Tells rows that were sorted by a column from rows that were moved by hand.
import { type AnyCell, type CellRow, isFilled, isText, typedValue } from "../cells.ts";
import { type AlignedRun, endOf, isPaired, overlapping, type Run, within } from "../runs.ts";

/** Fewer rows are in some order by chance. */
const FEWEST_ROWS = 3;

/** Rows of the new version that were sorted. */
export interface Sort extends Run {
  readonly column: number;
  readonly isDescending: boolean;
}

let collator: Intl.Collator | undefined;

/** As Excel and Calc sort: numbers before text, text in any case alike, and empty cells last either way. */
export function compareBy(
  { isDescending }: Pick<Sort, "isDescending">,
  left: AnyCell | undefined,
  right: AnyCell | undefined,
): number {
  if (!left?.content || !right?.content) return Number(!left?.content) - Number(!right?.content);
  collator ??= new Intl.Collator("en", { sensitivity: "accent" });
  const [one, other] = [typedValue(left), typedValue(right)];
  const order =
    isText(left) && isText(right)
      ? collator.compare(one, other)
      : Number(isText(left)) - Number(isText(right)) || Number(one) - Number(other);
  return isDescending ? -order : order;
}

/** The runs of reordered rows that a column explains. `alignment` is in the order of the new version. */
export function findSorts(alignment: readonly AlignedRun[], rows: readonly CellRow[]): Sort[] {
  return reorderedRuns(alignment).flatMap(({ run, kept }) => {
    const movedCount = kept.reduce((sum, aligned) => sum + (aligned.isMoved ? aligned.count : 0), 0);
    const filled = within(rows, run).filter(({ cells }) => cells.some(isFilled));
    if (movedCount < 2 || filled.length < Math.max(FEWEST_ROWS, run.count)) return [];
    // A row may have been added after the sort.
    const keptRuns = kept.map(({ after = 0, count }) => ({ start: after, count }));
    const old = filled.filter(({ start }) => overlapping(keptRuns, start));
    const keys = (old[0]?.cells ?? []).flatMap(({ start, content }) =>
      content ? [false, true].map((isDescending) => ({ ...run, column: start, isDescending })) : [],
    );
    return keys.find((sort) => isSortedBy(sort, old)) ?? [];
  });
}

function isSortedBy({ column, isDescending }: Sort, rows: readonly CellRow[]): boolean {
  const keys = rows.map(({ cells }) => overlapping(cells, column));
  return areSorted(keys, isDescending) && Boolean(keys[1]?.content);
}

/** Whether the cells are in order, and not all alike. */
export function areSorted(keys: readonly (AnyCell | undefined)[], isDescending: boolean): boolean {
  const compare = (one: number, other: number): number =>
    compareBy({ isDescending }, keys.at(one), keys.at(other));
  return keys.every((_, index) => index === 0 || compare(index - 1, index) <= 0) && compare(0, -1) < 0;
}

/** The shortest runs of the new version within which lines changed places. */
function reorderedRuns(alignment: readonly AlignedRun[]): { run: Run; kept: AlignedRun[] }[] {
  const kept = alignment.filter(isPaired);
  const origins = kept.map(({ before = 0 }) => before);
  const inOrder = origins.toSorted((left, right) => left - right);
  const runs: { run: Run; kept: AlignedRun[] }[] = [];
  let [first, highest] = [0, 0];
  kept.forEach(({ before = 0, after = 0, count }, index) => {
    highest = Math.max(highest, before);
    if (highest !== inOrder[index]) return;
    const start = kept[first]?.after ?? after;
    const last = runs.at(-1);
    const run = { start, count: after + count - start };
    const members = kept.slice(first, index + 1);
    if (index > first && last && endOf(last.run) === start) {
      last.run = { start: last.run.start, count: last.run.count + run.count };
      for (const aligned of members) last.kept.push(aligned);
    } else if (index > first) runs.push({ run, kept: members });
    first = index + 1;
  });
  return runs;
}
