import { join } from "node:path";
import { cached } from "../../support/collections.ts";
import { withTemporaryFolder } from "../../support/files.ts";
import { type ObjectDestination, ObjectWriter } from "../object-writer.ts";
import type { Git } from "../run.ts";
import { readConfig } from "../setup/config.ts";
import type { AttributeOptions } from "./attribute-edits.ts";
import { type ConvertedBlob, type Job, jobKey } from "./convert.ts";
import { AttributeLab, type GroupPlan } from "./group-plan.ts";
import { HistoryRewriter } from "./history-rewriter.ts";
import { copyNotes } from "./notes.ts";
import { ObjectReader } from "./object-reader.ts";
import { convertAll, type Progress } from "./pool.ts";
import { movableRefs, type RefUpdate } from "./refs.ts";
import { type CommitGroup, survey } from "./survey.ts";
import { type Objects, TreeRewriter } from "./tree-rewriter.ts";

const NOTES = "refs/notes/";
const REPLACE = "refs/replace/";

export interface RewriteOptions extends AttributeOptions {
  readonly launcher: string;
  readonly progress: Progress;
}

/** One version of a document. `id` is its old blob. */
export interface MigratedVersion extends Job {
  readonly conversion: ConvertedBlob;
}

export interface Rewrite {
  /** The old and new id of each branch and tag, whether or not it moves. */
  readonly tips: readonly Required<RefUpdate>[];
  readonly moves: readonly RefUpdate[];
  readonly commits: ReadonlyMap<string, string>;
  readonly versions: readonly MigratedVersion[];
  readonly droppedSignatures: readonly string[];
}

/** Writes the objects of the new history, and moves no ref. */
export async function rewrite(
  git: Git,
  options: RewriteOptions,
  env: ObjectDestination["env"] = {},
): Promise<Rewrite> {
  const destination = { hashAlgorithm: git.line(["rev-parse", "--show-object-format"]), env };
  const objects = { reader: new ObjectReader(git), writer: new ObjectWriter(git, destination) };
  try {
    const refs = [...movableRefs(git)];
    const historyRefs = refs.filter(([ref]) => !ref.startsWith(NOTES));
    const commits = await survey(
      git,
      objects.reader,
      historyRefs.map(([, id]) => id),
    );
    const plans = await planGroups(git, new Set(commits.map(({ group }) => group)), objects, options);

    const found = [...plans].flatMap(([group, plan]) => jobsOf(group, plan));
    const jobs = new Map(found.map((job) => [jobKey(job.id, job.settings), job]));
    const setup = { folder: git.folder, destination, fromLfs: options.fromLfs ?? false };
    const conversions = await convertAll([...jobs.values()], setup, options.launcher, options.progress);

    const history = new HistoryRewriter(objects);
    const rewriters = new Map<CommitGroup, TreeRewriter>();
    for (const commit of commits) {
      const plan = plans.get(commit.group) as GroupPlan;
      const trees = cached(rewriters, commit.group, () => new TreeRewriter(objects, plan, conversions));
      await history.rewriteCommit(commit, trees);
    }
    const tips: Required<RefUpdate>[] = [];
    for (const [ref, from] of historyRefs) tips.push({ ref, from, to: await history.rewriteTarget(from) });
    const moves = tips.flatMap((tip) => followReplaced(tip, history.commits));
    for (const [ref, from] of refs.filter(([ref]) => ref.startsWith(NOTES)))
      moves.push({ ref, from, to: await copyNotes(git, objects, from, history.commits) });
    objects.writer.flush();

    return {
      tips,
      moves: moves.filter(({ from, to }) => from !== to),
      commits: history.commits,
      versions: found.map((job) => ({
        ...job,
        conversion: conversions.get(jobKey(job.id, job.settings)) as ConvertedBlob,
      })),
      droppedSignatures: history.droppedSignatures,
    };
  } finally {
    objects.reader.close();
  }
}

function planGroups(
  git: Git,
  groups: Set<CommitGroup>,
  { reader }: Objects,
  choices: AttributeOptions,
): Promise<Map<CommitGroup, GroupPlan>> {
  return withTemporaryFolder(async (folder) => {
    const lab = new AttributeLab(join(folder, "attributes"), readConfig(git));
    const plans = new Map<CommitGroup, GroupPlan>();
    for (const group of groups) plans.set(group, await lab.plan(group, reader, choices));
    return plans;
  });
}

function jobsOf({ versions }: CommitGroup, { documents }: GroupPlan): Job[] {
  return [...documents].flatMap(([path, settings]) =>
    [...(versions.get(path) ?? [])].map((id) => ({ id, path, settings })),
  );
}

/** A replace ref is named after the commit that it replaces, so it is renamed with that commit. */
function followReplaced(move: RefUpdate, commits: ReadonlyMap<string, string>): RefUpdate[] {
  const replaced = move.ref.startsWith(REPLACE) && commits.get(move.ref.slice(REPLACE.length));
  if (!replaced || REPLACE + replaced === move.ref) return [move];
  return [
    { ref: move.ref, from: move.from },
    { ref: REPLACE + replaced, to: move.to },
  ];
}
