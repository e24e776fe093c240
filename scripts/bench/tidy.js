import { readFileSync } from "node:fs";
import { LAUNCHER, Scratch } from "../scratch.js";
import { atMost, BASELINE, geometricMean, histories, kib, PYTHON, report } from "./support.js";

/** The packed size of a history whose versions went through `command`. */
function packedSize({ file, paths }, program, ...args) {
  const scratch = Scratch.repository();
  const blobs = paths.map((path) => scratch.run(program, args, { input: readFileSync(path) }));
  return scratch.commitVersions(file, blobs).packedSize();
}

const ratios = histories().map((history) => {
  const baseline = packedSize(history, PYTHON, BASELINE, "clean");
  const tidied = packedSize(history, process.execPath, LAUNCHER, "clean", "--tidy", "all");
  report(
    `${history.name} with \`--tidy all\`, relative to the baseline`,
    tidied / baseline,
    undefined,
    kib(tidied),
  );
  return tidied / baseline;
});
report("geometric mean", geometricMean(ratios), atMost(0.75));
