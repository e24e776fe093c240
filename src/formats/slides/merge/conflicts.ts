// A slide shows its conflicts by appearing twice: as ours has them, and then as a rival in which theirs wins.
import { type Conflict, Conflicts, type Dispute } from "../../../align/conflicts.ts";
import type { Side } from "../../../align/three.ts";

/** For the merge of rivals. Theirs wins all that the user has not settled. */
export class RivalConflicts extends Conflicts {
  override raise(dispute: Dispute): Side {
    return super.raise(dispute) ?? "theirs";
  }
}

/** Moves the conflicts that `merge` leaves open to `held`, until their slide's number in the result is known. */
export function holdingBack<T>({ list }: Conflicts, held: Conflict[], merge: () => T): T {
  const count = list.length;
  const result = merge();
  for (const conflict of list.splice(count)) held.push(conflict);
  return result;
}

export function placeOfSlide(number: number, title: string): string {
  return title ? `slide ${number} "${title}"` : `slide ${number}`;
}
