// What one run of zipdoc costs, with the programs that it starts. Time is CPU time, which a busy machine disturbs least.
import { readFileSync } from "node:fs";
import { LAUNCHER, Scratch } from "../scratch.js";
import { atMost, format, report } from "./support.js";

export const SCALES = [1, 10];
const EXIT_FINDING = 1;
const COST_FILE = new Scratch().path("cost.txt");

/** Also returns the exit code, and all that the command printed. */
export function cost(scratch, command) {
  const timed = ["-f", "%U %S %M", "-o", COST_FILE, process.execPath, LAUNCHER, ...command.split(" ")];
  let outcome;
  try {
    outcome = { status: 0, output: `${scratch.run("/usr/bin/time", timed)}` };
  } catch ({ status, stdout, stderr }) {
    outcome = { status, output: `${stderr}${stdout}` };
  }
  const lastLine = readFileSync(COST_FILE, "utf8").trim().split("\n").at(-1);
  const [user, system, kibibytes] = lastLine.split(" ").map(Number);
  return { ...outcome, seconds: user + system, megabytes: (kibibytes * 1024) / 1e6 };
}

/**
 * Runs a command at both scales, and reports the growth of time or of memory, whichever is greater. `expected` is
 * output that tells a finding from a refusal, which would be cheap.
 */
export function reportGrowth(name, scratches, command, expected = /^/) {
  const [usual, large] = scratches.map((scratch) => cost(scratch, command));
  for (const { status, output } of [usual, large])
    if (status > EXIT_FINDING || !expected.test(output)) throw new Error(`${name}: ${output}`);
  const growth = Math.max(large.seconds / usual.seconds, large.megabytes / usual.megabytes);
  const range = (key) => `${format(usual[key])} to ${format(large[key])}`;
  report(name, growth, atMost(12), `${range("seconds")} s, ${range("megabytes")} MB`);
}
