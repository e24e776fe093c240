import { cached } from "../../support/collections.ts";
import {
  type AlignedRun,
  byStart,
  endOf,
  indexFrom,
  isPaired,
  overlapping,
  type Run,
  within,
} from "../runs.ts";

interface Kept extends Run {
  readonly target: number;
  /** How many kept lines stand before it in the new version. */
  readonly rank: number;
}

/** Where the rows or columns of one version are in another. What the alignment leaves out is gone. */
export class LineMap {
  readonly isInOrder: boolean;
  readonly #kept: Kept[] = [];
  readonly #parts = new Map<string, Run[]>();

  /** `alignment` is in the order of the new version. */
  constructor(alignment: readonly AlignedRun[]) {
    let rank = 0;
    for (const { before = 0, after = 0, count } of alignment.filter(isPaired)) {
      this.#kept.push({ start: before, count, target: after, rank });
      rank += count;
    }
    this.isInOrder = this.#kept.every(({ start }, index) => start > (this.#kept[index - 1]?.start ?? 0));
    if (!this.isInOrder) this.#kept.sort(byStart);
  }

  get isIdentity(): boolean {
    return this.#kept.every(
      ({ start, target }, index) => start === target && start === endOf(this.#kept[index - 1]),
    );
  }

  position(line: number | undefined): number | undefined {
    const run = overlapping(this.#kept, line);
    return run && run.target + (line ?? 0) - run.start;
  }

  /** As in a spreadsheet, a range shrinks when an end is deleted, and grows over what is inserted in it. */
  range(range: Run): Run | undefined {
    const parts = this.parts(range);
    const [first] = parts;
    return first && { start: first.start, count: endOf(parts.at(-1)) - first.start };
  }

  /** The range in one part, or in several if lines from outside it now stand between its own. */
  parts(range: Run): Run[] {
    if (!this.isInOrder && range.count > 1)
      return cached(this.#parts, `${range.start} ${range.count}`, () => this.#scattered(range));
    const first = this.#kept[indexFrom(this.#kept, range.start)];
    if (!first || first.start >= endOf(range)) return [];
    const last =
      overlapping(this.#kept, endOf(range) - 1) ?? this.#kept[indexFrom(this.#kept, endOf(range)) - 1];
    const start = clipped(first, range).target;
    const { target, count } = clipped(last ?? first, range);
    return [{ start, count: target + count - start }];
  }

  #scattered(range: Run): Run[] {
    const runs = within(this.#kept, range).map((run) => clipped(run, range));
    const parts: Run[] = [];
    let nextRank = -1;
    for (const { target, count, rank } of runs.sort((left, right) => left.rank - right.rank)) {
      const start = rank === nextRank ? (parts.pop()?.start ?? target) : target;
      parts.push({ start, count: target + count - start });
      nextRank = rank + count;
    }
    return parts;
  }
}

function clipped(run: Kept, range: Run): Kept {
  const skipped = Math.max(0, range.start - run.start);
  const count = Math.min(endOf(run), endOf(range)) - run.start - skipped;
  return { start: run.start + skipped, count, target: run.target + skipped, rank: run.rank + skipped };
}
