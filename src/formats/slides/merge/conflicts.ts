// Slides have no tracked changes. So a slide in conflict appears twice: with ours in each conflict, and then as a
// second copy with theirs.
import { type Conflict, type ConflictDescription, Conflicts } from "../../../align/conflicts.ts";
import type { Side } from "../../../align/three.ts";

/** For the merge of second copies. Theirs wins all that the user has not settled. */
export class SecondCopyConflicts extends Conflicts {
  override raise(description: ConflictDescription): Side {
    return super.raise(description) ?? "theirs";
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
