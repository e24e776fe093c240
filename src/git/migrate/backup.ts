import { rmSync } from "node:fs";
import { UserError } from "../../support/errors.ts";
import type { Git } from "../run.ts";
import { checkNoWorkInProgress } from "./preconditions.ts";
import { listRefs, movableRefs, moveRefs, type RefUpdate } from "./refs.ts";

// The backup is refs, so that it is made in the transaction that it guards, and `git gc` keeps what it needs.
const NAMESPACE = "refs/zipdoc/";
const BEFORE = `${NAMESPACE}backup/`;
const AFTER = `${NAMESPACE}migrated/`;

/** Prunes the backup against an empty namespace: git's one way to delete many refs without a shell's pipe. */
export const DELETE_BACKUP = `git fetch --prune --no-tags --no-recurse-submodules . "refs/zipdoc-none/*:${NAMESPACE}*"`;

export function commitMapPath(git: Git): string {
  return git.gitPath("zipdoc/commit-map");
}

export function hasBackup(git: Git): boolean {
  return listRefs(git, BEFORE, AFTER).size > 0;
}

/** The moves, with more that record both of their ends. */
export function withBackup(moves: readonly RefUpdate[]): RefUpdate[] {
  const records = moves.flatMap(({ ref, from, to }) => [
    { ref: BEFORE + ref, to: from },
    { ref: AFTER + ref, to },
  ]);
  // git commits a transaction ref by ref, so the backup goes first.
  return [...records.filter(({ to }) => to), ...moves];
}

/** Puts back the refs that the last migration moved, and returns how many. */
export async function undo(git: Git): Promise<number> {
  const records = listRefs(git, BEFORE, AFTER);
  if (records.size === 0) throw new UserError("there is no backup of a migration to restore");
  checkNoWorkInProgress(git);
  const current = movableRefs(git);
  const moves: RefUpdate[] = [];
  const moved = [...records.keys()].map((record) =>
    record.slice((record.startsWith(AFTER) ? AFTER : BEFORE).length),
  );
  for (const ref of new Set(moved)) {
    const migrated = records.get(AFTER + ref);
    const [from, to] = [current.get(ref), records.get(BEFORE + ref)];
    // A HEAD that has gone elsewhere is no longer the one that was moved.
    if (from === to || (ref === "HEAD" && from !== migrated)) continue;
    if (from && from !== migrated && !(migrated && isRewound(git, ref, from, migrated))) {
      throw new UserError(
        `${ref} has newer work, which undoing would lose; keep that under another name, and move it back to ${AFTER + ref}`,
      );
    }
    moves.push({ ref, from, to });
  }
  const deletions = [...records].map(([ref, from]) => ({ ref, from }));
  await moveRefs(git, [...moves, ...deletions], "zipdoc migrate --undo");
  rmSync(commitMapPath(git), { force: true });
  return moves.length;
}

function isRewound(git: Git, ref: string, id: string, migrated: string): boolean {
  return ref.startsWith("refs/heads/") && git.attempt(["merge-base", "--is-ancestor", id, migrated]).ok;
}
