import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { Scratch } from "../scratch.js";
import { atMost, geometricMean, histories, kib, report } from "./support.js";

/** The bytes of the revisions in the store, after committing each version. */
function storeSize({ file, versions }, usesZipdoc) {
  const scratch = new Scratch();
  scratch.run("hg", ["init"]);
  if (usesZipdoc) scratch.zipdoc("install", "--hg");
  for (const version of versions) {
    scratch.write(file, version);
    scratch.run("hg", ["commit", "-A", "-u", "Demo", "-m", "Edit", "--config", "ui.allowemptycommit=yes"]);
  }
  const store = scratch.path(".hg/store");
  const revlogs = readdirSync(store, { recursive: true }).filter((name) => /\.[id]$/.test(name));
  return revlogs.reduce((sum, name) => sum + statSync(join(store, name)).size, 0);
}

const ratios = histories().map((history) => {
  const [plain, ours] = [storeSize(history, false), storeSize(history, true)];
  report(
    `${history.name}, relative to plain Mercurial`,
    ours / plain,
    undefined,
    `${kib(ours)}; plain ${kib(plain)}`,
  );
  return ours / plain;
});
report("geometric mean", geometricMean(ratios), atMost(0.5));
