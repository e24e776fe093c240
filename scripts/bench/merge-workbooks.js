import { LAUNCHER, Scratch } from "../scratch.js";
import { atMost, medianSeconds, peakMegabytes, report, versus } from "./support.js";
import { BUILDERS, smallEdits, tenthEdited } from "./workbook-edits.js";

const ROWS = 30_000;
const RUNS = 3;
const INPUTS = ["base", "ours", "theirs"];

for (const [extension, build] of Object.entries(BUILDERS)) {
  const scratch = new Scratch();
  const save = (label, versions) =>
    INPUTS.map((version) => scratch.write(`${label}-${version}.${extension}`, build(versions[version])));
  // A merge with conflicts exits 1, which stops the benchmark.
  const merge = (inputs) => [LAUNCHER, "merge", ...inputs, "-o", `merged.${extension}`];
  const timed = (command) => () => scratch.run(process.execPath, command);
  const peak = (command) => peakMegabytes(scratch, [process.execPath, ...command]);

  const [small, tenth] = [save("small", smallEdits(ROWS)), save("tenth", tenthEdited(ROWS))];
  const [show, smallMerge, tenthMerge, diff] = medianSeconds(
    [
      timed([LAUNCHER, "show", small[0]]),
      timed(merge(small)),
      timed(merge(tenth)),
      timed([LAUNCHER, "diff", small[0], small[1]]),
    ],
    RUNS,
  );
  const name = `merge of 30,000 rows of ${extension} with a small edit a side, times \`show\` of one input`;
  report(name, smallMerge / show, atMost(3), versus(smallMerge, show));
  report("… peak MB", peak(merge(small)), atMost(500));
  report("… with a tenth of the rows changed", tenthMerge / show, atMost(6), versus(tenthMerge, show));
  report("… peak MB", peak(merge(tenth)), atMost(800));
  report("… `diff` of the small edit", diff / show, atMost(1.5), versus(diff, show));

  // As an ods, this one is over the default size limit.
  const large = [...merge(save("large", smallEdits(10 * ROWS))), "--max-size", "1G"];
  const [largeMerge] = medianSeconds([timed(large)], 1);
  const growth = "… with ten times the rows, times that merge";
  report(growth, largeMerge / smallMerge, atMost(12), versus(largeMerge, smallMerge));
}
