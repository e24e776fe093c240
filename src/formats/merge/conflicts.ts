import { type Side, type Sides, type Three, winnerOf } from "../../align/three.ts";

export interface Conflict {
  /** Where a user would look, such as `Budget!B7`. */
  readonly place: string;
  readonly ours: string;
  readonly theirs: string;
  /** Whether the document shows both versions. If not, it holds ours. */
  readonly isMarked: boolean;
}

export const DELETED = "(deleted)";
export const CHANGED = "(changed)";

/** The conflicts of one merge. With a favoured side there are none: that side wins each. */
export class Conflicts {
  readonly list: Conflict[] = [];

  constructor(readonly favoured?: Side) {}

  /** Records a conflict that the document shows. */
  mark(place: string, { ours, theirs }: Sides<string>): void {
    this.list.push({ place, ours, theirs, isMarked: true });
  }

  /** Decides a conflict that the document cannot show. */
  settle(place: string, ours = CHANGED, theirs = CHANGED): Side {
    if (!this.favoured) this.list.push({ place, ours, theirs, isMarked: false });
    return this.favoured ?? "ours";
  }

  /** The side to take of a whole thing, by its key in each version; undefined where it is missing. */
  choose(place: string, keys: Three<string | undefined>): Side {
    const describe = (key: string | undefined): string => {
      if (key === undefined) return DELETED;
      return keys.base === undefined ? "(added)" : CHANGED;
    };
    return winnerOf(keys) ?? this.settle(place, describe(keys.ours), describe(keys.theirs));
  }
}
