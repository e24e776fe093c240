// The time and memory that all tidy rules take on a large sheet, beside a `clean` with none.
import { xlsx } from "../samples/xlsx.js";
import { LAUNCHER, Scratch } from "../scratch.js";
import { atMost, format, ledgerRows, medianSeconds, peakMegabytes, report } from "./support.js";

const scratch = new Scratch();
const input = xlsx({ Ledger: ledgerRows(56_000) });
const plain = [LAUNCHER, "clean"];
const tidying = [...plain, "--tidy", "all"];
const run = (args) => scratch.run(process.execPath, args, { input });
const peakOf = (args) => peakMegabytes(scratch, [process.execPath, ...args], { input });

const subject = `\`clean --tidy all\` of ${Math.round(run(plain).length / 1e6)} MB of sheet XML`;
const [seconds, plainSeconds] = medianSeconds([() => run(tidying), () => run(plain)], 5);
report(`${subject}, seconds`, seconds, atMost(3.5), `${format(plainSeconds)} s with no rules`);
report(`${subject}, peak MB`, peakOf(tidying), atMost(230), `${format(peakOf(plain))} MB with no rules`);
