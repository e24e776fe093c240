// Which commits an event asks to compare, fetched if the checkout is shallow.
import { spawnSync } from "node:child_process";

const DEPTHS = [2, 50, 1000];
const NO_COMMIT = /^0*$/;

const git = (...args) => spawnSync("git", args, { encoding: "utf8" });
const succeeds = (...args) => git(...args).status === 0;
const has = (commit) => succeeds("cat-file", "-e", `${commit}^{commit}`);
const isShallow = () => git("rev-parse", "--is-shallow-repository").stdout.trim() === "true";

/** As `zipdoc diff` takes it. */
export function rangeOf({ pull_request: pull, merge_group: group, before = "" }, head) {
  if (pull) return sinceMergeBase(pull.base.sha, pull.head.sha);
  if (group) return sinceMergeBase(group.base_sha, group.head_sha);
  // A new branch has no commit before it, and after a forced push the old one may be gone.
  if (!NO_COMMIT.test(before) && fetchUntil(() => has(before), [before])) return `${before}..${head}`;
  const isRoot = () => !/^parent /m.test(git("cat-file", "commit", head).stdout.split("\n\n")[0]);
  if (fetchUntil(() => isRoot() || has(`${head}^`), [head])) return `${head}^!`;
  throw new Error(cannotFetch(head));
}

function sinceMergeBase(base, head) {
  if (fetchUntil(() => succeeds("merge-base", base, head), [base, head])) return `${base}...${head}`;
  throw new Error(cannotFetch(base));
}

function fetchUntil(isEnough, commits) {
  // A depth would cut short a history that is whole.
  const steps = isShallow() ? [...DEPTHS.map((depth) => [`--depth=${depth}`]), ["--unshallow"]] : [[]];
  for (const step of steps) {
    if (isEnough()) return true;
    if (!succeeds("fetch", "--quiet", "--no-tags", ...step, "origin", ...commits)) return false;
  }
  return isEnough();
}

function cannotFetch(commit) {
  return `cannot fetch the history of ${commit}; give actions/checkout "fetch-depth: 0"`;
}
