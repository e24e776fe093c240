import { readFileSync, rmSync } from "node:fs";
import { LAUNCHER, Scratch, withZipdoc } from "../scratch.js";
import { atLeast, corpusFiles, histories, medianSeconds, report, versus } from "./support.js";

largestDocument();
historyLog();

/** The largest by its XML, which is what either reader works through. */
function largestDocument() {
  const scratch = new Scratch();
  const sizeOf = (path) =>
    Number(/(\d+) +\S+ +\S+ +word\/document\.xml/.exec(scratch.run("unzip", ["-l", path]))?.[1] ?? 0);
  const candidates = [...corpusFiles("docs"), ...corpusFiles("histories")].filter(
    (path) => path.endsWith(".docx") && readFileSync(path, "latin1").startsWith("PK"),
  );
  const [largest] = candidates
    .map((path) => ({ path, size: sizeOf(path) }))
    .sort((left, right) => right.size - left.size);
  const times = medianSeconds(
    [
      () => scratch.run(process.execPath, [LAUNCHER, "show", largest.path]),
      () => scratch.run("pandoc", ["-t", "markdown", largest.path]),
    ],
    5,
  );
  report(
    "`show` of the largest docx, times pandoc's speed",
    times[1] / times[0],
    atLeast(3),
    versus(...times),
  );
}

function historyLog() {
  for (const { name, file, versions } of histories().filter(({ file }) => file.endsWith(".docx"))) {
    const scratch = Scratch.repository(withZipdoc).commitVersions(file, versions);
    const log =
      (...config) =>
      () =>
        scratch.git(...config, "log", "-p");
    const pandoc = log("-c", "diff.zipdoc.textconv=pandoc -f docx -t markdown");
    const forgetTexts = () => rmSync(scratch.path(".git/zipdoc/texts"), { recursive: true, force: true });
    const times = medianSeconds([log(), pandoc], 3, forgetTexts);
    report(
      `\`git log -p\` of ${name}, times the speed with pandoc`,
      times[1] / times[0],
      atLeast(3),
      versus(...times),
    );
  }
}
