import { readFileSync, rmSync } from "node:fs";
import { extname } from "node:path";
import { docx } from "../samples/docx.js";
import { xlsx } from "../samples/xlsx.js";
import { LAUNCHER, Scratch, withZipdoc } from "../scratch.js";
import {
  atLeast,
  atMost,
  BASELINE,
  corpusFiles,
  ledgerRows,
  medianSeconds,
  PYTHON,
  peakMegabytes,
  report,
  versus,
  withBaseline,
} from "./support.js";

manyDocuments();
largeWorkbook();
smallFile();

function manyDocuments() {
  const candidates = corpusFiles("docs").filter((path) =>
    /\.(docx|xlsx|xlsm|pptx|od[tsp]|vsdx|slx|FCStd)$/.test(path),
  );
  const documents = candidates.filter((path) => readFileSync(path, "latin1").startsWith("PK")).slice(0, 200);
  const setUps = [withZipdoc, withBaseline];
  const repositories = [];

  const fill = (index) => {
    repositories[index] = Scratch.repository(setUps[index]);
    for (const [number, path] of documents.entries()) {
      repositories[index].write(`docs/${number}${extname(path)}`, readFileSync(path));
    }
  };
  const each = (...args) => setUps.map((_, index) => () => repositories[index].git(...args));
  const add = medianSeconds(each("add", "-A"), 7, fill);
  report(
    `\`git add\` of ${documents.length} documents, times the baseline's speed`,
    add[1] / add[0],
    atLeast(8),
    versus(...add),
  );

  const empty = (index) => rmSync(repositories[index].path("docs"), { recursive: true });
  const checkout = medianSeconds(each("checkout", "--", "docs"), 7, empty);
  report(
    "`git checkout` of them, times the baseline's speed",
    checkout[1] / checkout[0],
    atLeast(10),
    versus(...checkout),
  );
}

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
