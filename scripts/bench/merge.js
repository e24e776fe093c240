import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { basename, extname, parse } from "node:path";
import { LAUNCHER, Scratch } from "../scratch.js";
import { HAS_LINES, mergedText, revertCases, textsOf } from "./merge-reverts.js";
import { atLeast, atMost, corpusFiles, corpusPath, histories, report } from "./support.js";

/** What LibreOffice converts each kind of result to, to prove that it opens. */
const CONVERSIONS = { fodt: /\.(docx|odt)$/, fodp: /\.(pptx|odp)$/, xlsx: /\.(xlsx|xlsm|ods)$/ };

const scratch = new Scratch();
const results = [...reverts(), ...realMerges()];
const unopened = notOpening(results.map(({ output }) => output));
report("results that LibreOffice cannot open", unopened.length, atMost(0), unopened.join(", "));

function merge(inputs, name) {
  const output = scratch.path(name + extname(inputs[0]));
  const { status, stderr } = spawnSync(process.execPath, [LAUNCHER, "merge", ...inputs, "-o", output]);
  if (status !== 0 && status !== 1) throw new Error(`${name}: ${stderr}`);
  const summary = stderr.toString().split("\n")[0].replace(`zipdoc: ${output}: `, "");
  return { name, output, isClean: status === 0, summary };
}

function reverts() {
  const all = histories().flatMap(({ name, file, paths }) =>
    (HAS_LINES.test(file) ? revertCases(scratch, paths) : []).map(({ inputs, expected }) => ({
      expected,
      ...merge(inputs, `${name}-${parse(inputs[0]).name}`),
    })),
  );
  const clean = all.filter(({ isClean }) => isClean);
  const reportRate = (label, isAmong, target) => {
    const [merged, total] = [clean, all].map((list) => list.filter(isAmong).length);
    report(
      `${label} that merge with no conflict, %`,
      (100 * merged) / total,
      target,
      `${merged} of ${total}`,
    );
  };
  for (const extension of new Set(all.map(({ output }) => extname(output))))
    reportRate(`${extension.slice(1)} reverts`, ({ output }) => output.endsWith(extension));
  reportRate("all reverts", () => true, atLeast(90));

  const texts = textsOf(clean.map(({ output }) => output));
  const wrong = clean.filter(({ expected }, index) => texts[index] !== expected);
  report(
    "clean reverts with the wrong text",
    wrong.length,
    atMost(0),
    wrong.map(({ name }) => name).join(", "),
  );
  return all;
}

function realMerges() {
  return readdirSync(corpusPath("merges")).map((name) => {
    const paths = corpusFiles(`merges/${name}`);
    const inputs = ["base", "ours", "theirs"].map((role) => paths.find((path) => parse(path).name === role));
    const result = merge(inputs, name);
    const detail = result.isClean ? judge(inputs, result.output) : result.summary;
    report(`${name} merges with no conflict`, Number(result.isClean), undefined, detail);
    return result;
  });
}

function judge(inputs, output) {
  if (!HAS_LINES.test(output)) return "";
  const [text, ...versions] = textsOf([output, ...inputs]);
  const expected = mergedText(scratch, ...versions);
  if (expected === undefined) return "its lines conflict in `git merge-file`";
  return text === expected ? "the expected text" : "**wrong text**";
}

function notOpening(paths) {
  const profile = `-env:UserInstallation=file://${scratch.path("profile")}`;
  return Object.entries(CONVERSIONS).flatMap(([format, pattern]) => {
    const batch = paths.filter((path) => pattern.test(path));
    if (batch.length)
      scratch.run("soffice", [profile, "--headless", "--convert-to", format, "--outdir", "opened", ...batch]);
    const isOpened = (path) => existsSync(scratch.path(`opened/${parse(path).name}.${format}`));
    return batch.filter((path) => !isOpened(path)).map((path) => basename(path));
  });
}
