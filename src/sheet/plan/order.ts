// The order of the base's lines in the result, and the place among them of what each side inserted.
import { mapSides, otherSide, SIDES, type Side, type Sides } from "../../align/three.ts";
import type { Run } from "../runs.ts";
import type { Unplaced } from "./merged-runs.ts";

/** Lines of the base that neither side parted. */
export interface BaseLines extends Unplaced {
  readonly movedBy: Sides<boolean>;
}

/** Lines that a side inserted, at their place on that side. */
export interface Insertion extends Run {
  /** The first line of the base that had not been passed or deleted there. */
  readonly beforeBase: number;
}

export class MergedLineOrder {
  readonly lines: readonly BaseLines[];
  /** Each side's lines in its own order. */
  readonly own: Sides<readonly BaseLines[]>;
  /** The sides whose moves the result has. */
  readonly followed: readonly Side[];
  readonly #indexes: Map<BaseLines | undefined, number>;

  /** `decide` is asked if the two orders cannot both be kept. */
  constructor(inBase: readonly BaseLines[], decide: () => Side) {
    this.own = mapSides((side) =>
      inBase.filter(({ at }) => at[side]).sort((left, right) => (left.at[side] ?? 0) - (right.at[side] ?? 0)),
    );
    const movers = SIDES.filter((side) => inBase.some(({ movedBy }) => movedBy[side]));
    if (movers.length < 2 || this.#areIndependent()) this.followed = movers;
    else this.followed = [this.#agree() ? "ours" : decide()];
    this.lines = this.followed.reduce((lines, side) => this.#withMovesOf(side, lines), inBase);
    this.#indexes = new Map(this.lines.map((lines, index) => [lines, index]));
  }

  indexOf(lines: BaseLines | undefined): number {
    return this.#indexes.get(lines) ?? -1;
  }

  /** The index of the lines before which an insertion goes. It stood between `previous` and `next` on its side. */
  placeOf(
    side: Side,
    { beforeBase }: Insertion,
    previous: BaseLines | undefined,
    next: BaseLines | undefined,
  ): number {
    let index = this.indexOf(previous) + 1;
    const isDeletedAhead = ({ at }: BaseLines): boolean => !at[side] && (at.base ?? 0) < beforeBase;
    while (this.lines[index] && isDeletedAhead(this.lines[index] as BaseLines)) index++;
    let following = index;
    while (this.lines[following] && !this.lines[following]?.at[side]) following++;
    // An insertion stays behind when its neighbour is moved away.
    const isLeft = previous && this.lines[following] !== next && this.#isDisplaced(previous, side);
    return isLeft ? this.indexOf(next) : index;
  }

  /** Whether the result has these lines elsewhere than this side has them. */
  #isDisplaced({ movedBy }: BaseLines, side: Side): boolean {
    const other = otherSide(side);
    return (
      (movedBy[other] && this.followed.includes(other)) || (movedBy[side] && !this.followed.includes(side))
    );
  }

  #agree(): boolean {
    const shared = mapSides((side) => this.own[side].filter(({ at }) => at.ours && at.theirs));
    return shared.ours.every((lines, index) => lines === shared.theirs[index]);
  }

  /** Whether no line was moved by both, or to a place among lines that the other side moved. */
  #areIndependent(): boolean {
    return SIDES.every((side) => {
      const other = otherSide(side);
      let [isAfterMoved, hasArrived] = [false, false];
      for (const { movedBy } of this.own[side]) {
        if (movedBy[other] && (movedBy[side] || (isAfterMoved && hasArrived))) return false;
        if (!movedBy[side]) isAfterMoved = movedBy[other];
        hasArrived = movedBy[side];
      }
      return true;
    });
  }

  #withMovesOf(side: Side, lines: readonly BaseLines[]): BaseLines[] {
    const arrivals = new Map<BaseLines | undefined, BaseLines[]>([[undefined, []]]);
    let arrived = arrivals.get(undefined);
    for (const own of this.own[side]) {
      if (own.movedBy[side]) arrived?.push(own);
      else if (!this.#isDisplaced(own, side)) arrived = arrivals.set(own, []).get(own);
    }
    const staying = lines.filter(({ movedBy }) => !movedBy[side]);
    return [
      ...(arrivals.get(undefined) ?? []),
      ...staying.flatMap((own) => [own, ...(arrivals.get(own) ?? [])]),
    ];
  }
}
