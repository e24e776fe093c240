// Takes damaged documents through what is built on reading and merging: the library, redlines, `resolve` and `log`.
import assert from "node:assert/strict";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import * as library from "../../src/api/index.ts";
import { listedFile, markdownSummary } from "../../src/diff/markdown.ts";
import { diffOutlines } from "../../src/diff/outlines.ts";
import { traceBlock, traceCell, traceLostWords } from "../../src/diff/trace.ts";
import { readOutline } from "../../src/formats/read-outline.ts";
import { findConflictMarks } from "../../src/merge/conflict-marks.ts";
import { bufferSource } from "../../src/support/bytes.ts";
import { DOCUMENTS, versionsOf } from "./documents.js";
import { damageSteps, pick, withDamagedParts } from "./mutate.js";
import { checkCause, checkMerge, checkRedline, checkShow, entriesOf } from "./properties.js";

/** Both sides change the same text, so there is a conflict to settle. */
const DISPUTES = Object.values(DOCUMENTS).map((make) => ({
  ...versionsOf(make),
  theirs: make("another first", "their last"),
}));

export async function workflows(random) {
  const versions = { ...pick(random, DISPUTES) };
  const steps = await damageSteps(random, versions.base);
  for (const version of pick(random, [["ours"], ["theirs"], ["base"], ["base", "ours", "theirs"]]))
    versions[version] = await withDamagedParts(versions[version], steps);
  await checkWorkflows(random, versions);
}

const LARGEST_REAL_FILE = 60_000;
let realFiles;

/** Each side damages a real document in its own way. Needs ZIPDOC_CORPUS. */
export async function corpus(random) {
  const folder = join(process.env.ZIPDOC_CORPUS, "docs");
  realFiles ??= readdirSync(folder, { recursive: true })
    .sort()
    .map((name) => join(folder, name))
    .filter((path) => statSync(path).isFile() && statSync(path).size < LARGEST_REAL_FILE);
  const base = readFileSync(pick(random, realFiles));
  if (!(await entriesOf(base).catch(() => undefined))) return;
  const damaged = async () => withDamagedParts(base, await damageSteps(random, base));
  const versions = { base, ours: await damaged(), theirs: await damaged() };
  await checkShow(versions.ours);
  await checkWorkflows(random, versions);
}

async function checkWorkflows(random, versions) {
  const { base, ours, theirs } = versions;
  await library.show(ours);
  await library.diff(base, ours, { all: random.below(2) === 0 });
  await library.clean(ours).then(library.smudge).catch(checkRefusal);
  await library.merge(base, ours, theirs, { take: pick(random, ["ours", "theirs"]) }).catch(checkRefusal);
  await checkRedline(base, ours);
  await checkTraces(random, base, ours);
  await checkResolve(random, versions);
}

function checkRefusal(error) {
  if (!(error instanceof library.ZipdocError) || error.code === "failed") throw error.cause ?? error;
  checkCause(error.message);
}

async function checkTraces(random, before, after) {
  const outlines = [await readOutline(before), await readOutline(after)];
  const sections = diffOutlines(...outlines);
  checkCause(markdownSummary([listedFile({ beforePath: "a", afterPath: "a", sections })]));
  traceLostWords("first")(sections);
  for (const { kind, name, blocks } of outlines[1].sections) {
    if (kind === "sheet")
      traceCell(name, { row: 1 + random.below(5), column: 1 + random.below(3) })(sections);
    else if (blocks.length) traceBlock(pick(random, blocks))(sections);
  }
}

/** A conflict that is settled is gone, and with the last go the marks. */
async function checkResolve(random, versions) {
  let { conflicts, refusal, bytes } = await checkMerge(versions);
  const take = new Map();
  for (let round = 0; round < 3 && conflicts.length > 0 && !refusal; round++) {
    for (const { number } of conflicts) take.set(number, pick(random, ["ours", "theirs"]));
    ({ conflicts, refusal, bytes } = await checkMerge(versions, { take }));
    if (!refusal)
      assert.deepEqual(
        conflicts.filter(({ number }) => take.has(number)),
        [],
      );
  }
  if (conflicts.length === 0) assert.deepEqual(findConflictMarks(bufferSource(bytes)), []);
}
