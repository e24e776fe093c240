import { docx } from "../samples/docx.js";
import { xlsx } from "../samples/xlsx.js";
import { LAUNCHER, Scratch } from "../scratch.js";
import {
  atLeast,
  atMost,
  BASELINE,
  ledgerRows,
  medianSeconds,
  PYTHON,
  peakMegabytes,
  report,
  versus,
} from "./support.js";

largeWorkbook();
smallFile();

function largeWorkbook() {
  const scratch = new Scratch();
  const deflated = xlsx({ Ledger: ledgerRows(56_000) });
  const stored = scratch.run(process.execPath, [LAUNCHER, "clean"], { input: deflated });
  for (const [step, input] of Object.entries({ clean: deflated, smudge: stored })) {
    const ours = () => scratch.run(process.execPath, [LAUNCHER, step], { input });
    const times = medianSeconds([ours, () => scratch.run(PYTHON, [BASELINE, step], { input })], 9);
    const subject = `\`${step}\` of ${Math.round(stored.length / 1e6)} MB of XML`;
    report(`${subject}, times the baseline's speed`, times[1] / times[0], atLeast(1.2), versus(...times));
    const peak = peakMegabytes(scratch, [process.execPath, LAUNCHER, step], { input });
    report(`${subject}, peak MB`, peak, atMost(100 + (3 * stored.length) / 1e6));
  }
}

function smallFile() {
  const scratch = new Scratch();
  const input = docx(["A short note."]);
  const ours = () => scratch.run(process.execPath, [LAUNCHER, "clean"], { input });
  const times = medianSeconds([ours, () => scratch.run(process.execPath, ["-e", "0"])], 41);
  report("`clean` of a small file, times `node -e 0`", times[0] / times[1], atMost(1.6), versus(...times));
}
