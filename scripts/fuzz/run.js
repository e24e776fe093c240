// npm run fuzz -- [TARGET…] [--first N] [--count N] [--seconds N]
// A failure starts with its target and number. `TARGET --first NUMBER --count 1` repeats it.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { buildChild, FUZZERS, fuzz } from "./fuzz.js";

const option = (value) => ({ type: "string", default: value });
const { values, positionals } = parseArgs({
  options: { first: option("0"), count: option("20000"), seconds: option("30") },
  allowPositionals: true,
});
const [first, count, seconds] = [values.first, values.count, values.seconds].map(Number);

const folder = mkdtempSync(join(tmpdir(), "zipdoc-fuzz-"));
try {
  const script = buildChild(folder);
  for (const target of positionals.length ? positionals : [...FUZZERS, "extremes"]) {
    const { ran, failures } = await fuzz(script, target, { first, count, seconds, onFailure: console.log });
    console.log(`${target}: ${failures.length} of ${ran} failed`);
    if (failures.length) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true });
}
