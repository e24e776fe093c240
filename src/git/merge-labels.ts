import { mapSides, type Sides } from "../align/three.ts";
import { readFileIfExists } from "../support/files.ts";
import { Git } from "./run.ts";

const LONGEST_NAME = 60;

/** What to call the sides in a document's marks, such as "theirs (topic)": by branch or author, where git tells. */
export function mergeLabels(): Sides<string> {
  const git = new Git();
  const isInRepository = git.optionalLine(["rev-parse", "--git-dir"]) !== undefined;
  const names = isInRepository
    ? { ours: git.headRef()?.replace(/^refs\/heads\//, ""), theirs: theirName(git) }
    : undefined;
  return mapSides((side) => {
    // XML can hold neither control characters nor half of a surrogate pair.
    const name = [...(names?.[side] ?? "").replace(/\p{C}/gu, "")].slice(0, LONGEST_NAME).join("");
    return name ? `${side} (${name})` : side;
  });
}

function theirName(git: Git): string | undefined {
  // git merge tells its drivers what the user called the other commit. After a pull, that is just its id.
  const [variable, given = branchInMessage(git)] =
    Object.entries(process.env).find(([name]) => name.startsWith("GITHEAD_")) ?? [];
  const merged = variable?.slice("GITHEAD_".length);
  if (given && given !== merged) return given;
  const lastStep = readFileIfExists(git.gitPath("rebase-merge/done"))?.toString().trim().split("\n").at(-1);
  const commits = [merged, lastStep?.match(/^\S+ ([0-9a-f]+)\b/)?.[1], "MERGE_HEAD"];
  for (const commit of commits) {
    const author =
      commit &&
      git.optionalLine([
        "log",
        "-1",
        "--no-show-signature",
        "--format=%an",
        "--end-of-options",
        commit,
        "--",
      ]);
    if (author) return author;
  }
  return undefined;
}

/** Once the merge has stopped, only its message still has that name. */
function branchInMessage(git: Git): string | undefined {
  const message = readFileIfExists(git.gitPath("MERGE_MSG"))?.toString() ?? "";
  const isMerging = git.optionalLine(["rev-parse", "-q", "--verify", "MERGE_HEAD"]) !== undefined;
  return isMerging ? /^Merge [\w -]+ '([^']+)'(?! of )/.exec(message)?.[1] : undefined;
}
