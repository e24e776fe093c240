import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { buildChild, FUZZERS, fuzz } from "../../scripts/fuzz/fuzz.js";

const CASES = 40;
let script;

beforeAll(() => {
  const folder = mkdtempSync(join(tmpdir(), "zipdoc-fuzz-"));
  script = buildChild(folder);
  return () => rmSync(folder, { recursive: true });
}, 600_000);

// `npm run fuzz` goes on from these seeds. The time limit only catches a hang.
test.each(FUZZERS)("damaged input breaks no promise: %s", async (target) => {
  expect(await fuzz(script, target, { count: CASES, seconds: 300 })).toEqual({ ran: CASES, failures: [] });
});
