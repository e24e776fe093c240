import { recoverFolder } from "../../folder/replace.ts";
import { UserError } from "../../support/errors.ts";
import type { Report } from "../../support/report.ts";
import { shellQuote } from "../../support/text.ts";
import type { Repository } from "../repository.ts";
import { followDocument, followFolder } from "./follow.ts";
import { findPrivateDocuments } from "./ignoring.ts";
import { Ledger, type Step } from "./ledger.ts";
import { findConflict, listPairs, type Pair } from "./pairs.ts";
import { readSides, type Sides } from "./sides.ts";
import { Spares } from "./spares.ts";
import { Staging } from "./stage.ts";
import { checkNoStandIn } from "./stand-in.ts";
import { judge, type Verdict } from "./verdict.ts";

export interface SyncOptions {
  /**
   * "refresh" only makes documents follow their folders. "restore" also builds the missing ones, which "stage" takes
   * for deletions. Only "stage" writes to a folder or to the index.
   */
  readonly mode: "refresh" | "restore" | "stage";
  /** The side that wins, whatever changed. */
  readonly keep?: "document" | "folder";
  readonly only?: (pair: Pair) => boolean;
  readonly report: Report;
}

/** The pairs that are ours to keep in step. */
export function managedPairs(repository: Repository, ledger: Ledger): Pair[] {
  const pairs = listPairs(repository, ledger);
  const isNew = (pair: Pair): boolean => !ledger.steps.has(pair.path) && pair.entries.length === 0;
  const unwanted = findPrivateDocuments(repository, pairs.filter(isNew));
  return pairs.filter(({ path }) => !unwanted.has(path));
}

/** Brings documents and their folders into step, and returns a message for each that it had to leave. */
export async function sync(repository: Repository, options: SyncOptions): Promise<string[]> {
  checkNoStandIn(repository);
  const ledger = new Ledger(repository);
  const spares = new Spares(repository);
  const staging = new Staging();
  const problems: string[] = [];
  const pairs = options.keep ? listPairs(repository, ledger) : managedPairs(repository, ledger);
  for (const { path, isTracked } of pairs) {
    const step = ledger.steps.get(path);
    if (step && isTracked) spares.rescue(path, step, options.report);
  }
  try {
    for (const pair of pairs.filter(options.only ?? (() => true))) {
      try {
        const sides = await syncPair(repository, pair, ledger.steps, spares, options);
        if (sides && pair.isInMode) staging.add(pair, sides);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        if (pair.isInMode) problems.push(error.message);
      }
    }
  } finally {
    ledger.save();
    spares.renew(ledger.steps.keys());
  }
  if (options.mode === "stage") staging.apply(repository);
  return problems;
}

/** Returns the sides if they are now in step. */
async function syncPair(
  repository: Repository,
  pair: Pair,
  steps: Map<string, Step>,
  spares: Spares,
  { mode, keep, report }: SyncOptions,
): Promise<Sides | undefined> {
  recoverFolder(repository.absolute(pair.folder));
  const before = readSides(repository, pair);
  const step = steps.get(pair.path);
  // This commit stores the document itself, so git looks after it.
  if (pair.isTracked && (!pair.isInMode || !before.folder)) {
    steps.delete(pair.path);
    if (!pair.isInMode || mode !== "stage") return undefined;
  }
  const isRestored = mode === "restore" && !before.document && !findConflict(pair);
  const verdict = keep ?? (isRestored ? "folder" : await judge(pair, before, steps.get(pair.path)));
  if (verdict === "both-changed" || verdict === "unmerged") throw new UserError(describe(pair, verdict));
  if (verdict === "document" && (mode !== "stage" || !pair.isInMode)) return undefined;
  if (keep && !before[keep] && !step) throw new UserError(`${pair.path}: there is no ${keep} to keep`);

  // The new document is about to take the spare of the one that was deleted.
  const isRebuilt = verdict === "folder" && before.folder && !before.document;
  if (step && isRebuilt && !pair.isTracked) spares.rescue(pair.path, step, report);

  const follow = verdict === "document" ? followDocument : followFolder;
  const options = { isForced: keep !== undefined, report };
  const after = verdict === "in-step" ? before : await follow(repository, pair, before, options);
  if (after.document && after.folder) {
    const matchesHead = pair.changes.length === 0 && after.folder === before.folder;
    const hadNoEdits =
      verdict === "folder"
        ? keep === "folder" || (step?.isCommitted ?? true)
        : step?.isCommitted === true && step.folder === after.folder.digest;
    const isCommitted = matchesHead || hadNoEdits;
    steps.set(pair.path, { document: after.document.digest, folder: after.folder.digest, isCommitted });
  } else {
    steps.delete(pair.path);
  }
  return after;
}

export function describe(pair: Pair, verdict: Extract<Verdict, "both-changed" | "unmerged">): string {
  const choice = `"zipdoc sync --keep document|folder ${shellQuote(pair.path)}"`;
  return verdict === "unmerged"
    ? `${pair.path}: left alone, as ${findConflict(pair)} has a merge conflict; resolve it and run "git add", or run ${choice}`
    : `${pair.path}: both the document and its folder have changed, so neither was touched; choose with ${choice}`;
}
