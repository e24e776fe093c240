// LibreOffice pads a sheet to the edges of its grid with repeated blank cells and rows.
import { endOf, type Run } from "../../sheet/runs.ts";

/** A blank run this long at the end only fills the grid, and its length changes with every insertion. */
export const SHORTEST_PADDING = 200;
/** No program has had a smaller grid, so what ends sooner does not fill one. */
export const [FEWEST_ROWS, FEWEST_COLUMNS] = [32_000, 255];
const ENDLESS = 2 ** 31;

/** Makes the run that fills the grid endless, so that its length is no edit. `keyOf` is undefined if not blank. */
export function withEndlessTail<T extends Run>(
  runs: readonly T[],
  gridSize: number,
  keyOf: (run: T) => string | undefined,
): readonly T[] {
  const last = runs.at(-1);
  const key = last && endOf(last) > gridSize ? keyOf(last) : undefined;
  if (key === undefined) return runs;
  const lastOther = runs.findLastIndex((run) => keyOf(run) !== key);
  const index = runs.findLastIndex((run, place) => place > lastOther && run.count >= SHORTEST_PADDING);
  const padding = runs[index];
  return padding ? [...runs.slice(0, index), { ...padding, count: ENDLESS }] : runs;
}
