// Builds and cuts a layout: the rows or columns of the result, with their places in all three versions.
import { mapThree, type Three, VERSIONS, type Version } from "../../align/three.ts";
import type { MergedRun } from "../model.ts";
import { type AlignedRun, endOf, joinAligned, type Run, RunCursor } from "../runs.ts";

/** A merged run that has no position in the result yet. */
export type Unplaced = Omit<MergedRun, "start">;

export function placed(layout: readonly Unplaced[]): MergedRun[] {
  const joined: MergedRun[] = [];
  for (const { at, count } of layout.filter((run) => run.count > 0)) {
    const last = joined.at(-1);
    if (last && VERSIONS.every((version) => at[version] === advanced(last.at[version], last.count)))
      joined[joined.length - 1] = { ...last, count: last.count + count };
    else joined.push({ start: endOf(last), count, at });
  }
  return joined;
}

export function advanced(position: number | undefined, count: number): number | undefined {
  return position === undefined ? undefined : position + count;
}

/** Cuts a layout wherever a run of any version starts or ends. */
export function cutAtRuns<T extends Run>(
  layout: readonly MergedRun[],
  runs: Three<readonly T[]>,
): (MergedRun & { runs: Three<T | undefined> })[] {
  const cut: (MergedRun & { runs: Three<T | undefined> })[] = [];
  for (const run of layout) {
    const { base, ours, theirs } = mapThree(runs, (list, version) => new RunCursor(list, run.at[version]));
    for (let done = 0; done < run.count; ) {
      const count = Math.min(run.count - done, base.reach, ours.reach, theirs.reach);
      const at = { base: base.position, ours: ours.position, theirs: theirs.position };
      cut.push({
        start: run.start + done,
        count,
        at,
        runs: { base: base.run, ours: ours.run, theirs: theirs.run },
      });
      done += count;
      for (const cursor of [base, ours, theirs]) cursor.advance(count);
    }
  }
  return cut;
}

/** From one version to the result. What the layout leaves out of that version was deleted. */
export function alignmentOf(layout: readonly MergedRun[], version: Version): AlignedRun[] {
  return joinAligned(layout.map(({ start, count, at }) => ({ before: at[version], after: start, count })));
}
