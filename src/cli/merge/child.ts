import { spawnSync } from "node:child_process";
import { deserialize, serialize } from "node:v8";
import { STDERR, writeFully } from "../../support/descriptors.ts";
import { describeError, UserError } from "../../support/errors.ts";
import { EXIT_ERROR } from "../output.ts";
import type { MergeOutcome, MergeTask } from "./task.ts";

/** A process cannot catch its own lack of memory, and a thread's can take the process with it. A parent can tell. */
export function performInChild(task: MergeTask, launcher: string): MergeOutcome {
  const { status, signal, error, stdout, stderr } = spawnSync(
    process.execPath,
    [...process.execArgv, launcher, "merge-process"],
    { input: serialize(task), maxBuffer: Number.POSITIVE_INFINITY, windowsHide: true },
  );
  if (status === 0) {
    writeFully(STDERR, stderr);
    return deserialize(stdout);
  }
  if (status === null && signal === null)
    throw new UserError(`${task.name}: cannot start the merge: ${describeError(error)}`);
  const complaint = stderr.toString().trim();
  const cause =
    status === EXIT_ERROR
      ? `failed (${complaint.replace(/^zipdoc: /, "")})`
      : crashCause(complaint, signal ?? status);
  const state = task.host ? "so the file lacks their edits" : "and nothing was written";
  throw new UserError(`${task.name}: the merge ${cause}, ${state}${cure(complaint, task)}`);
}

function crashCause(complaint: string, ending: string | number | null): string {
  if (isOutOfHeap(complaint)) return "ran out of memory";
  // Linux ends the largest process in this way when the machine has no memory left.
  return ending === "SIGKILL" ? "was killed, perhaps for lack of memory" : `crashed (${ending})`;
}

function cure(complaint: string, { host }: MergeTask): string {
  if (!isOutOfHeap(complaint)) return "";
  const again = host ? 'run "zipdoc merge" on the file' : "run it again";
  return `; set the environment variable NODE_OPTIONS to --max-old-space-size=8192 or more, and ${again}`;
}

function isOutOfHeap(complaint: string): boolean {
  return /out of memory|\bOOM\b/.test(complaint);
}
