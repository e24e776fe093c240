// Usage: npm run bench [-- SUITE…]. Prints Markdown tables; docs/benchmarks.md explains the method.
import { cpus } from "node:os";

const SUITES = [
  "filter",
  "growth",
  "levels",
  "limits",
  "many-documents",
  "mercurial",
  "merge",
  "merge-speed",
  "merge-workbooks",
  "migrate",
  "refusals",
  "scale",
  "scale-review",
  "sheets",
  "size",
  "show",
  "tidy",
  "tidy-speed",
  "tidy-workbook",
];
const requested = process.argv.slice(2);
const unknown = requested.find((name) => !SUITES.includes(name));
if (unknown) throw new Error(`no suite named ${unknown}; choose from ${SUITES.join(", ")}`);

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of requested.length ? requested : SUITES) {
  console.log(`\n### ${name}\n\n| Measure | Result | Target | Detail |\n|---|---:|---|---|`);
  await import(`./${name}.js`);
}
