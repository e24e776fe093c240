// git overwrites an ignored file without asking, as when a commit tracks the document itself. It does so by unlinking
// the name, so a second hard link in the git directory, the spare, keeps the edits at no cost in space.

import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { basename, join } from "node:path";
import { namesIn, remove } from "../../folder/disk.ts";
import { backupNameOf } from "../../folder/replace.ts";
import { digestOf } from "../../support/digest.ts";
import { about } from "../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import type { Repository } from "../repository.ts";
import { asLines } from "../run.ts";
import type { Step } from "./ledger.ts";

const FOLDER = "zipdoc/spares";
/** A line for each document: the name of its spare, a space, and its path. */
const LIST = "list";
const EARLIER = ".earlier";
const MONITOR_KEY = "core.fsmonitor";

/**
 * Links each document that has become another file, which is how Office saves. That file may also be git's, so the
 * earlier spare stays until the next sync. It ends in failure, which tells git to look at every file itself.
 */
const RELINK = [
  `spares=$(git rev-parse --git-path ${FOLDER});`,
  `[ -f "$spares/${LIST}" ] && while IFS= read -r line; do`,
  `spare="$spares/\${line%% *}"; document="./\${line#* }";`,
  '[ -f "$document" ] && ! [ "$document" -ef "$spare" ] || continue;',
  `mv -f "$spare" "$spare${EARLIER}"; ln "$document" "$spare" || break;`,
  `done <"$spares/${LIST}" 2>/dev/null; false`,
].join(" ");

/** The file system monitor is the only command of ours that git will run before a checkout. */
export function installRelinking(repository: Repository, report: Report): void {
  const monitor = repository.optionalLine(["config", MONITOR_KEY]);
  if (monitor === undefined || monitor.includes(FOLDER))
    repository.run(["config", "--local", MONITOR_KEY, RELINK]);
  else
    report(`left ${MONITOR_KEY} alone, so commit your edits before a checkout that tracks a document itself`);
}

export function removeSpares(repository: Repository): void {
  repository.attempt(["config", "--local", "--unset-all", MONITOR_KEY, FOLDER]);
  for (const workTree of [repository, ...repository.otherWorkTrees()]) remove(workTree.gitPath(FOLDER));
}

export class Spares {
  readonly #repository: Repository;
  readonly #folder: string;

  constructor(repository: Repository) {
    this.#repository = repository;
    this.#folder = repository.gitPath(FOLDER);
  }

  /** For a document that git may have replaced or deleted: writes any edits that it had beside it. */
  rescue(path: string, step: Step, report: Report): void {
    const place = this.#repository.absolute(path);
    const spare = join(this.#folder, digestOf(path));
    const present = readFileIfExists(place);
    const lost = [spare, spare + EARLIER]
      .map(readFileIfExists)
      .find((file) => file && !present?.equals(file));
    if (!lost || (step.isCommitted && digestOf(lost) === step.document)) return;
    const backup = backupNameOf(place);
    replaceFile(backup, [lost]);
    report(`${path} had uncommitted edits when it was replaced or deleted; they are in ${basename(backup)}`);
  }

  /** Leaves one spare for each of these documents, and no others. */
  renew(documents: Iterable<string>): void {
    const paths = [...documents].filter((path) => !path.includes("\n"));
    if (paths.length === 0) {
      remove(this.#folder);
      return;
    }
    about(`cannot create ${this.#folder}`, () => mkdirSync(this.#folder, { recursive: true }));
    replaceFile(join(this.#folder, LIST), [asLines(paths.map((path) => `${digestOf(path)} ${path}`))]);
    spawnSync("sh", ["-c", RELINK], { cwd: this.#repository.folder, stdio: "ignore" });
    const wanted = new Set([LIST, ...paths.map(digestOf)]);
    for (const name of namesIn(this.#folder)) if (!wanted.has(name)) remove(join(this.#folder, name));
  }
}
