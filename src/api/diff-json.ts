import type { FileDiff } from "../diff/changes.ts";
import { listChanges } from "../diff/list.ts";
import type { Diff } from "./types.ts";

export function diffJson(file: FileDiff): Diff {
  return { changes: listChanges(file), leftOut: file.leftOut ?? {} };
}
