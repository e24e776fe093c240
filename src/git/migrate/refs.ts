import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../support/errors.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { Repository } from "../repository.ts";
import { asLines, type Git, gitFailed } from "../run.ts";

const WORK_TREE_FAILED = 3;
/** As an alias, this runs in git's own shell. Windows has none on PATH. */
const MOVE_SCRIPT = [
  'move() { git update-ref --no-deref -m "$1" --stdin || exit 1',
  `test -z "$2" || git read-tree -m -u "$2" "$3" || exit ${WORK_TREE_FAILED}`,
  "}; move",
].join("; ");

/** A missing side means that the ref does not exist then. */
export interface RefUpdate {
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
export async function moveRefs(git: Git, moves: readonly RefUpdate[], reason: string): Promise<void> {
  const head = git.headRef() ?? "HEAD";
  const { from, to } = moves.find(({ ref }) => ref === head) ?? {};
  const checkout = git instanceof Repository && from && to ? [from, to] : [];
  if (checkout.length) {
    git.attempt(["update-index", "-q", "--refresh"]);
    git.run(["read-tree", "-m", "-u", "--dry-run", ...checkout]);
  }

  await withTemporaryFolder(async (folder) => {
    // Files, since a pipe would break with zipdoc's death.
    const [commands, errors] = [join(folder, "commands"), join(folder, "errors")];
    writeFileSync(commands, asLines(moves.map(commandFor)));
    const [stdin, stderrFile] = [openSync(commands, "r"), openSync(errors, "w")];
    const args = ["-c", `alias.zipdoc-move-refs=!${MOVE_SCRIPT}`, "zipdoc-move-refs", reason, ...checkout];
    const child = spawn("git", args, {
      cwd: git.folder,
      detached: true,
      windowsHide: true,
      stdio: [stdin, "ignore", stderrFile],
    });
    for (const descriptor of [stdin, stderrFile]) closeSync(descriptor);
    const [status] = await once(child, "exit");
    if (status === 0) return;
    const stderr = readFileSync(errors, "utf8");
    if (status !== WORK_TREE_FAILED) throw gitFailed(["update-ref"], stderr);
    const cause = gitFailed(["read-tree"], stderr).message;
    throw new UserError(`the refs have moved, but not the work tree (${cause}); run "git reset --hard"`);
  });
}

function commandFor({ ref, from, to }: RefUpdate): string {
  if (!from) return `create ${ref} ${to}`;
  return to ? `update ${ref} ${to} ${from}` : `delete ${ref} ${from}`;
}
