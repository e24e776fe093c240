import { missedRemoteBranches, pushCommands, RECLAIM_COMMANDS } from "../git/migrate/advice.ts";
import { commitMapPath } from "../git/migrate/backup.ts";
import type { Estimate } from "../git/migrate/estimate.ts";
import type { Rewrite } from "../git/migrate/rewrite.ts";
import type { Git } from "../git/run.ts";
import { formatSize } from "../support/sizes.ts";
import { plural } from "../support/text.ts";
import { printLines, say, sayWithDetails } from "./output.ts";

const COLUMN_WIDTH = 11;
const NOTHING_TO_DO = "nothing to migrate: no commit has a document that needs converting";

export function reportEstimate({ rewrite, documents, now, after }: Estimate): void {
  const row = (figures: readonly string[], label: string): string =>
    `${figures.map((figure) => figure.padStart(COLUMN_WIDTH)).join("")}  ${label}`;
  printLines([
    row(["Versions", "Now", "After"], "Document"),
    ...documents.map((document) =>
      row(
        [String(document.versions), formatSize(document.now), formatSize(document.after)],
        document.path + (document.suitsLfs ? "  (Git LFS would serve better)" : ""),
      ),
    ),
    row(["", formatSize(now), formatSize(after)], "the whole history, packed"),
  ]);
  reportLosses(rewrite, "would drop");
  say(rewrite.moves.length ? `would rewrite ${extentOf(rewrite)}; nothing was changed` : NOTHING_TO_DO);
}

export function reportMigration(git: Git, rewrite: Rewrite): void {
  reportLosses(rewrite, "dropped");
  if (rewrite.moves.length === 0) {
    say(NOTHING_TO_DO);
    return;
  }
  say(`rewrote ${extentOf(rewrite)}; "zipdoc migrate --undo" restores the backup`);
  say(`the map of old to new commits is ${commitMapPath(git)}`);
  const push = pushCommands(git, rewrite.tips);
  if (push.length) {
    say("remote-tracking branches were not rewritten, and keep the old history until you push");
    sayWithList("to publish the new history, after which everyone has to clone again:", push);
  }
  sayWithList("to reclaim the space, which deletes the backup and the reflogs:", RECLAIM_COMMANDS);
}

export function warnOfMissedBranches(git: Git): void {
  const missed = missedRemoteBranches(git);
  if (missed.length)
    sayWithList("these remote branches are left out, unless you first check them out or pull them:", missed);
}

function reportLosses({ versions, droppedSignatures }: Rewrite, dropped: string): void {
  const warnings = versions.flatMap(({ path, conversion: { refusal } }) =>
    refusal ? `${path}: ${refusal.reason}; such versions are left unchanged` : [],
  );
  for (const warning of new Set(warnings)) say(warning);
  if (droppedSignatures.length)
    sayWithList(`${dropped} ${plural(droppedSignatures.length, "signature")}, of:`, droppedSignatures);
}

function extentOf({ commits, moves }: Rewrite): string {
  const rewritten = [...commits].filter(([from, to]) => from !== to).length;
  return `${rewritten.toLocaleString("en-US")} of ${plural(commits.size, "commit")} and ${plural(moves.length, "ref")}`;
}

function sayWithList(message: string, items: readonly string[]): void {
  sayWithDetails([message, ...items.map((item) => `  ${item}`)]);
}
