import type { Conflict } from "../align/conflicts.ts";
import type * as Json from "./types.ts";

export function conflictJson({ number, place, base, ours, theirs, isMarked }: Conflict): Json.Conflict {
  return { number, place, base: base ?? null, ours, theirs, marked: isMarked };
}
