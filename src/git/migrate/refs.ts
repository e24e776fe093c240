import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../support/errors.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { Repository } from "../repository.ts";
import { asLines, type Git, gitFailed } from "../run.ts";

/** A missing side means that the ref does not exist then. */
export interface Move {
  readonly ref: string;
  readonly from?: string;
  readonly to?: string;
}

/** Ids by name of the refs under these prefixes. A symbolic ref is left out, as it follows its target. */
export function listRefs(git: Git, ...prefixes: string[]): Map<string, string> {
  const listing = git.line(["for-each-ref", "--format=%(refname) %(objectname) %(symref)", ...prefixes]);
  const rows = listing.split("\n").map((line) => line.split(" "));
  return new Map(rows.flatMap(([ref, id, target]) => (ref && id && !target ? [[ref, id]] : [])));
}

/** The refs that a migration may move, with HEAD if it is detached. */
export function movableRefs(git: Git): Map<string, string> {
  const refs = listRefs(git, "refs/heads/", "refs/tags/", "refs/replace/", "refs/notes/");
  if (!git.headRef()) refs.set("HEAD", git.line(["rev-parse", "HEAD"]));
  return refs;
}

/**
 * Moves the refs in one transaction, which fails if any is no longer at `from`, and then updates the work tree. Both
 * steps run in a process group of their own, so that they finish even if zipdoc is killed.
 */
export async function moveRefs(git: Git, moves: readonly Move[], reason: string): Promise<void> {
  const head = git.headRef() ?? "HEAD";
  const { from, to } = moves.find(({ ref }) => ref === head) ?? {};
  const checkout = git instanceof Repository && from && to ? `git read-tree -m -u ${from} ${to}` : undefined;
  if (checkout) {
    git.attempt(["update-index", "-q", "--refresh"]);
    git.run([...checkout.split(" ").slice(1), "--dry-run"]);
  }

  await withTemporaryFolder(async (folder) => {
    const [commands, errors] = [join(folder, "commands"), join(folder, "errors")];
    writeFileSync(commands, asLines(moves.map(commandFor)));
    const script = `exec 2>"$3"; git update-ref --no-deref -m "$1" --stdin <"$2" || exit 1; ${checkout ?? ":"} || exit 2`;
    const options = { cwd: git.folder, detached: true, stdio: "ignore" } as const;
    const [status] = await once(spawn("sh", ["-c", script, "sh", reason, commands, errors], options), "exit");
    if (status === 0) return;
    const stderr = readFileSync(errors, "utf8");
    if (status !== 2) throw gitFailed(["update-ref"], stderr);
    const cause = gitFailed(["read-tree"], stderr).message;
    throw new UserError(`the refs have moved, but not the work tree (${cause}); run "git reset --hard"`);
  });
}

function commandFor({ ref, from, to }: Move): string {
  if (!from) return `create ${ref} ${to}`;
  return to ? `update ${ref} ${to} ${from}` : `delete ${ref} ${from}`;
}
