import type { Git } from "./run.ts";

const IDENTITY = ["%an", "%ae", "%ad", "%cn", "%ce", "%cd"];
const IDENTITY_VARIABLES = ["AUTHOR", "COMMITTER"].flatMap((role) =>
  ["NAME", "EMAIL", "DATE"].map((field) => `GIT_${role}_${field}`),
);

/** A commit with the people, dates and message of `commit`, but this tree and these parents. It is signed if that was. */
export function recommit(git: Git, commit: string, tree: string, parents: readonly string[]): string {
  const show = ["log", "-1", "--no-show-signature", "--date=raw", `--format=${IDENTITY.join("%n")}`];
  const identity = git.line([...show, commit, "--"]).split("\n");
  const env = Object.fromEntries(IDENTITY_VARIABLES.map((name, index) => [name, identity[index] ?? ""]));

  const object = git.run(["cat-file", "commit", commit]);
  const headersEnd = object.indexOf("\n\n");
  const isSigned = /^gpgsig(-sha256)? /m.test(object.toString("latin1", 0, headersEnd));
  const flags = [...parents.flatMap((parent) => ["-p", parent]), ...(isSigned ? ["-S"] : [])];
  return git.line(["commit-tree", ...flags, tree], { env, input: object.subarray(headersEnd + 2) });
}
