import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { extname, join } from "node:path";
import { seeded } from "../samples/random.js";

// The system's interpreter starts fastest, which is the harder baseline; a version manager's wrapper would flatter us.
export const PYTHON = existsSync("/usr/bin/python3")
  ? "/usr/bin/python3"
  : execFileSync("python3", ["-c", "import sys; print(sys.executable)"], { encoding: "utf8" }).trim();
export const BASELINE = join(import.meta.dirname, "baseline.py");

export function withBaseline(scratch) {
  for (const step of ["clean", "smudge"])
    scratch.git("config", `filter.baseline.${step}`, `'${PYTHON}' '${BASELINE}' ${step}`);
  scratch.write(".gitattributes", "* filter=baseline -text\n.gitattributes !filter\n");
}

export function corpusPath(...names) {
  if (!process.env.ZIPDOC_CORPUS)
    throw new Error("set ZIPDOC_CORPUS to the corpus folder; see docs/benchmarks.md");
  return join(process.env.ZIPDOC_CORPUS, ...names);
}

export function corpusFiles(folder) {
  const entries = readdirSync(corpusPath(folder), { recursive: true, withFileTypes: true });
  return entries.flatMap((entry) => (entry.isFile() ? join(entry.parentPath, entry.name) : [])).sort();
}

export function histories() {
  return readdirSync(corpusPath("histories")).map((name) => {
    const paths = corpusFiles(join("histories", name));
    return {
      name,
      paths,
      file: `document${extname(paths[0])}`,
      versions: paths.map((path) => readFileSync(path)),
    };
  });
}

/** Rows of ten cells, text and numbers. 50,000 of them make about 20 MB of XML. */
export function ledgerRows(count) {
  const random = seeded(7);
  const labels = Array.from({ length: 400 }, () => random.sentence(3));
  return Array.from({ length: count }, (_, row) => [
    row + 1,
    ...Array.from({ length: 5 }, () => labels[random.below(20) * random.below(20)]),
    ...Array.from({ length: 4 }, (_, column) => 1234567.125 * (column + 1) + random.below(4)),
  ]);
}

/** The median time of each action in seconds. They take turns, so that a busy moment hits all alike. */
export function medianSeconds(actions, runs, prepare = () => {}) {
  const times = actions.map(() => []);
  for (let run = 0; run < runs; run++) {
    actions.forEach((action, index) => {
      prepare(index);
      const start = performance.now();
      action();
      times[index].push((performance.now() - start) / 1000);
    });
  }
  return times.map((samples) => samples.sort((left, right) => left - right)[runs >> 1]);
}

/** Peak resident memory of a command in MB, by GNU time. */
export function peakMegabytes(scratch, command, options) {
  scratch.run("/usr/bin/time", ["-f", "%M", "-o", "peak.txt", ...command], options);
  return (Number(readFileSync(scratch.path("peak.txt"), "utf8").trim().split("\n").at(-1)) * 1024) / 1e6;
}

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

export const atLeast = (limit) => ({ text: `≥ ${format(limit)}`, isMet: (value) => value >= limit });
export const atMost = (limit) => ({ text: `≤ ${format(limit)}`, isMet: (value) => value <= limit });

/** Prints one row of a Markdown table. */
export function report(name, value, target, detail = "") {
  const verdict = target ? `${target.text}${target.isMet(value) ? "" : " **missed**"}` : "";
  console.log(`| ${name} | ${format(value)} | ${verdict} | ${detail} |`);
}

export const versus = (ours, theirs) => `${format(ours)} s against ${format(theirs)} s`;
export const kib = (bytes) => `${Math.round(bytes / 1024).toLocaleString("en-US")} KiB`;

export function format(value) {
  return Number(value.toPrecision(3)).toLocaleString("en-US");
}
