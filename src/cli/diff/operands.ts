import { spawnSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { isNullDevice, pairDirectories, pairFiles } from "../../diff/disk.ts";
import { followRenames } from "../../diff/renames.ts";
import type { FilePair } from "../../diff/versions.ts";
import type { BlobReader } from "../../git/blobs.ts";
import { type ChangedFiles, listChangedFiles } from "../../git/changed-files.ts";
import { Repository } from "../../git/repository.ts";
import { Git } from "../../git/run.ts";
import { asGitSpells, hasTwoForms } from "../../git/spelling.ts";
import { about, UserError } from "../../support/errors.ts";

export interface Operands {
  readonly leading: readonly string[];
  /** What follows `--`, if that was given. */
  readonly paths: readonly string[] | undefined;
}

export interface Selection extends ChangedFiles {
  /** What is being compared, for a heading. */
  readonly title: string;
  /** What git was asked to compare. Undefined for files on disk. */
  readonly gitArguments?: readonly string[];
}

/** Works out whether the operands name things on disk or versions in git, and pairs the files. */
export async function select(operands: Operands, cached: boolean, blobs: BlobReader): Promise<Selection> {
  // Two files that are there as typed need no git.
  const spelled = !cached && twoFiles(operands) ? operands : withGitSpelling(operands);
  const files = cached ? undefined : twoFiles(spelled);
  if (files) return { title: files.join(" → "), pairs: await pairOnDisk(...files), unmerged: [] };
  const { leading, paths } = spelled;
  if (!isInRepository())
    throw new UserError("this is not a git repository; name two files or two directories");
  const args = [
    ...(cached ? ["--cached"] : []),
    ...leading.flatMap(withoutCaretBang),
    ...(paths ? ["--", ...paths] : []),
  ];
  const { pairs, unmerged } = await listChangedFiles(args, blobs);
  const title = args.length
    ? `Changes: ${[...(cached ? ["--cached"] : []), ...leading, ...(paths ? ["--", ...paths] : [])].join(" ")}`
    : "Changes in the work tree";
  return { title, pairs: await followRenames(pairs), unmerged, gitArguments: args };
}

/** git reads `REV^!` wrongly for a first commit, and as three revisions for a merge. It means what that commit changed. */
function withoutCaretBang(operand: string): string[] {
  if (!operand.endsWith("^!")) return [operand];
  const [git, revision] = [new Git(), operand.slice(0, -2)];
  const parent = git.optionalLine(["rev-parse", "-q", "--verify", `${revision}^`]);
  return [parent ?? git.line(["hash-object", "-t", "tree", "--stdin"], { input: Buffer.alloc(0) }), revision];
}

function withGitSpelling(operands: Operands): Operands {
  const { leading, paths } = operands;
  if (!(paths ?? leading).some(hasTwoForms)) return operands;
  const git = new Git();
  const idsOf = (operand: string): string[] =>
    git.optionalLine(["rev-parse", "--revs-only", operand])?.match(/\w+/g) ?? [];
  const ids = leading.map(idsOf);
  const revisions = ["HEAD", ...ids.flat()];
  if (paths) return { leading, paths: asGitSpells(paths, revisions) };
  const count = ids.findLastIndex((found) => found.length > 0) + 1;
  return { leading: [...leading.slice(0, count), ...asGitSpells(leading.slice(count), revisions)], paths };
}

function twoFiles(operands: Operands): [before: string, after: string] | undefined {
  const [before, after, ...more] = [...operands.leading, ...(operands.paths ?? [])];
  return before && after && more.length === 0 && namesFiles(operands) ? [before, after] : undefined;
}

function namesFiles({ leading, paths }: Operands): boolean {
  if (paths && leading.length) return false;
  const missing = (paths ?? leading).find((path) => !isNullDevice(path) && !existsSync(path));
  if (!paths && missing === undefined) return true;
  if (!hasGit()) {
    if (missing === undefined) return true;
    throw new UserError(`${missing}: no such file or directory (for a revision, put git on PATH)`);
  }
  const top = Repository.find()?.folder;
  if (!top) return !isInRepository();
  return (paths ?? leading).some((path) => {
    const route = relative(top, resolve(path));
    return isAbsolute(route) || route.split(sep)[0] === "..";
  });
}

export function hasGit(): boolean {
  return spawnSync("git", ["--version"]).error === undefined;
}

function isInRepository(): boolean {
  return new Git().attempt(["rev-parse", "--git-dir"]).ok;
}

async function pairOnDisk(before: string, after: string): Promise<FilePair[]> {
  const [wasDirectory, isDirectory] = [before, after].map(
    (path) => !isNullDevice(path) && about(path, () => statSync(path)).isDirectory(),
  );
  if (wasDirectory && isDirectory) return followRenames(pairDirectories(before, after));
  // As for diff, a directory stands for the file in it that has the other's name.
  if (wasDirectory) return [pairFiles(join(before, basename(after)), after)];
  return [pairFiles(before, isDirectory ? join(after, basename(before)) : after)];
}
