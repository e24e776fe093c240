import { existsSync, statSync } from "node:fs";
import { basename, isAbsolute, join, relative, resolve, sep } from "node:path";
import { pairDirectories, pairFiles } from "../../diff/disk.ts";
import { followRenames } from "../../diff/renames.ts";
import type { Pair } from "../../diff/versions.ts";
import type { BlobReader } from "../../git/blobs.ts";
import { type ChangedFiles, listChangedFiles } from "../../git/changed-files.ts";
import { Repository } from "../../git/repository.ts";
import { Git } from "../../git/run.ts";
import { about, UserError } from "../../support/errors.ts";

export interface Operands {
  readonly leading: readonly string[];
  /** What follows `--`, if that was given. */
  readonly paths: readonly string[] | undefined;
}

export interface Selection extends ChangedFiles {
  /** What is being compared, for a heading. */
  readonly title: string;
}

/** Works out whether the operands name things on disk or versions in git, and pairs the files. */
export async function select(operands: Operands, cached: boolean, blobs: BlobReader): Promise<Selection> {
  const { leading, paths } = operands;
  const [before, after, ...more] = [...leading, ...(paths ?? [])];
  if (before && after && more.length === 0 && !cached && namesFiles(operands)) {
    return { title: `${before} → ${after}`, pairs: await pairOnDisk(before, after), unmerged: [] };
  }
  if (!isInRepository())
    throw new UserError("this is not a git repository; name two files or two directories");
  const args = [...(cached ? ["--cached"] : []), ...leading, ...(paths ? ["--", ...paths] : [])];
  const { pairs, unmerged } = await listChangedFiles(args, blobs);
  const title = args.length ? `Changes: ${args.join(" ")}` : "Changes in the work tree";
  return { title, pairs: await followRenames(pairs), unmerged };
}

function namesFiles({ leading, paths }: Operands): boolean {
  if (paths && leading.length) return false;
  if (!paths && leading.every((path) => existsSync(path))) return true;
  const top = Repository.find()?.folder;
  if (!top) return !isInRepository();
  return (paths ?? leading).some((path) => {
    const route = relative(top, resolve(path));
    return isAbsolute(route) || route.split(sep)[0] === "..";
  });
}

function isInRepository(): boolean {
  return new Git().attempt(["rev-parse", "--git-dir"]).ok;
}

async function pairOnDisk(before: string, after: string): Promise<Pair[]> {
  const [wasDirectory, isDirectory] = [before, after].map((path) =>
    about(path, () => statSync(path)).isDirectory(),
  );
  if (wasDirectory && isDirectory) return followRenames(pairDirectories(before, after));
  // As for diff, a directory stands for the file in it that has the other's name.
  if (wasDirectory) return [pairFiles(join(before, basename(after)), after)];
  return [pairFiles(before, isDirectory ? join(after, basename(before)) : after)];
}
