// Runs the cases FIRST to END of one target, and announces each, so that a hang or a crash can be put down to it.
import { writeSync } from "node:fs";
import { seeded } from "../samples/random.js";
import { EXTREME_CASES } from "./extremes.js";
import { TARGETS } from "./targets.js";

const [target, first, end] = process.argv.slice(2);
const tell = (message) => writeSync(1, `${JSON.stringify(message)}\n`);

for (let number = Number(first); number < Number(end); number++) {
  // Neighbouring seeds would start with nearly the same numbers.
  const random = seeded(Math.imul(number, 0x9e3779b1) >>> 0);
  const next =
    target === "extremes" ? EXTREME_CASES[number] : { name: "", run: () => TARGETS[target](random) };
  if (!next) break;
  tell({ number, name: next.name });
  try {
    await next.run();
  } catch (error) {
    tell({ failure: error.stack.slice(0, 600) });
  }
}
