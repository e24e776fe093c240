import { expect, test } from "vitest";
import { buildChild, FUZZERS, fuzz } from "../../scripts/fuzz/fuzz.js";
import { sandbox } from "../support/sandbox.js";

// `npm run fuzz` goes on from these seeds. The time limit only catches a hang.
test.each(FUZZERS)("damaged input breaks no promise: %s", async (target) => {
  const outcome = await fuzz(buildChild(sandbox().root), target, { count: 100, seconds: 300 });
  expect(outcome).toEqual({ ran: 100, failures: [] });
});
