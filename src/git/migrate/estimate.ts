import { mkdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { byCodeUnit, groupBy } from "../../support/collections.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { MIB } from "../../support/sizes.ts";
import type { ObjectDestination } from "../object-writer.ts";
import type { Git } from "../run.ts";
import { asLines } from "../run.ts";
import { checkWholeHistory } from "./preconditions.ts";
import { type MigratedVersion, type Rewrite, type RewriteOptions, rewrite } from "./rewrite.ts";

/** LFS keeps each version whole but out of clones. That wins for large versions which share next to nothing. */
const LFS_HINT = { versionSize: MIB, shareOfWhole: 0.8 };

export interface DocumentEstimate {
  readonly path: string;
  readonly versions: number;
  readonly now: number;
  readonly after: number;
  readonly suitsLfs: boolean;
}

export interface Estimate {
  readonly rewrite: Rewrite;
  /** The largest first. */
  readonly documents: readonly DocumentEstimate[];
  /** Of all branches and tags, with their other files. */
  readonly now: number;
  readonly after: number;
}

interface Pack {
  readonly size: number;
  readonly objectSizes: ReadonlyMap<string, number>;
}

/** Migrates into a temporary object directory, and packs the old history and the new one alike. */
export function estimate(git: Git, options: RewriteOptions): Promise<Estimate> {
  checkWholeHistory(git);
  return withTemporaryFolder(async (folder) => {
    const objects = join(folder, "objects");
    for (const name of ["info", "pack"]) mkdirSync(join(objects, name), { recursive: true });
    writeFileSync(join(objects, "info", "alternates"), asLines([git.gitPath("objects")]));
    const env = { GIT_OBJECT_DIRECTORY: objects };
    const result = await rewrite(git, options, env);

    const tips = (side: "from" | "to"): string[] => result.tips.map((tip) => tip[side]);
    const now = pack(git, tips("from"), join(folder, "now"), env);
    const after = pack(git, tips("to"), join(folder, "after"), env);
    const documents = [...groupBy(result.versions, ({ path }) => path)]
      .map(([path, versions]) => estimateDocument(path, versions, now, after))
      .sort((left, right) => right.now - left.now || byCodeUnit(left.path, right.path));
    return { rewrite: result, documents, now: now.size + sizeInLfs(result.versions), after: after.size };
  });
}

function pack(git: Git, tips: readonly string[], name: string, env: ObjectDestination["env"]): Pack {
  const command = ["pack-objects", "-q", "--revs", "--delta-base-offset", "--no-reuse-object", name];
  const file = `${name}-${git.line(["-c", "pack.packSizeLimit=0", ...command], { input: asLines(tips), env })}.pack`;
  const rows = git.line(["verify-pack", "-v", file], { env }).matchAll(/^(\w+) blob +\d+ (\d+)/gm);
  const objectSizes = new Map(Array.from(rows, ([, id = "", size]) => [id, Number(size)]));
  return { size: statSync(file).size, objectSizes };
}

function estimateDocument(
  path: string,
  all: readonly MigratedVersion[],
  now: Pack,
  after: Pack,
): DocumentEstimate {
  const sizeIn = ({ objectSizes }: Pack, ids: readonly string[]): number =>
    sum([...new Set(ids)].map((id) => objectSizes.get(id) ?? 0));
  const versions = distinct(all);
  const whole = sum(versions.map(({ conversion }) => conversion.size));
  const [oldIds, newIds] = [all.map(({ id }) => id), all.map(({ conversion }) => conversion.id)];
  const packed = sizeIn(after, newIds);
  const sharesLittle = versions.length > 1 && packed > whole * LFS_HINT.shareOfWhole;
  const isTooLarge = versions.some(({ conversion }) => conversion.refusal?.code === "over-limit");
  return {
    path,
    versions: versions.length,
    now: sizeIn(now, oldIds) + sizeInLfs(versions),
    after: packed,
    suitsLfs: (sharesLittle || isTooLarge) && whole / versions.length >= LFS_HINT.versionSize,
  };
}

function sizeInLfs(versions: readonly MigratedVersion[]): number {
  return sum(distinct(versions).map(({ conversion }) => (conversion.wasInLfs ? conversion.size : 0)));
}

function distinct(versions: readonly MigratedVersion[]): MigratedVersion[] {
  return [...new Map(versions.map((version) => [version.id, version])).values()];
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
