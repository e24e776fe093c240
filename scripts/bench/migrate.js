import { docx } from "../samples/docx.js";
import { seeded } from "../samples/random.js";
import { LAUNCHER, Scratch, withZipdoc } from "../scratch.js";
import {
  atLeast,
  atMost,
  BASELINE,
  histories,
  kib,
  medianSeconds,
  PYTHON,
  report,
  versus,
} from "./support.js";

const COMMITS = 3000;
const DOCUMENTS = 10;
const BASELINE_SAMPLE = 100;

for (const { name, file, versions } of histories()) {
  const fromTheStart = Scratch.repository(withZipdoc).commitVersions(file, versions);
  const migrated = Scratch.repository().commitVersions(file, versions);
  const before = migrated.packedSize();
  const advice = migrated.run("sh", ["-c", '"$@" migrate --yes 2>&1', "sh", process.execPath, LAUNCHER]);
  for (const command of `${advice}`.match(/^ {2}git .*/gm)) migrated.run("sh", ["-c", command]);
  const trees = (scratch) => scratch.git("log", "--format=%T");
  if (trees(migrated) !== trees(fromTheStart)) throw new Error(`${name}: the migrated versions differ`);
  const after = migrated.packedSize();
  const detail = `${kib(after)}; before ${kib(before)}`;
  report(
    `${name}, relative to zipdoc from the start`,
    after / fromTheStart.packedSize(),
    atMost(1.05),
    detail,
  );
}

const random = seeded(3);
const texts = Array.from({ length: DOCUMENTS }, () => Array.from({ length: 200 }, () => random.sentence(15)));
const blobs = Array.from({ length: COMMITS }, (_, index) => {
  const text = texts[index % DOCUMENTS];
  text[random.below(text.length)] = random.sentence(15);
  return docx(text);
});
const stream = blobs.flatMap((blob, index) => [
  Buffer.from(
    `commit refs/heads/main\ncommitter Demo <demo@example.com> ${1e9 + index} +0000\ndata 5\nEdit\n` +
      `M 100644 inline ${index % DOCUMENTS}.docx\ndata ${blob.length}\n`,
  ),
  blob,
]);
const scratch = Scratch.repository();
scratch.run("git", ["fast-import", "--quiet"], { input: Buffer.concat(stream) });
scratch.git("reset", "--hard");

const sample = blobs.filter((_, index) => index % (COMMITS / BASELINE_SAMPLE) === 0);
const [ours, sampled] = medianSeconds(
  [
    () => scratch.zipdoc("migrate", "--yes"),
    () => sample.map((input) => scratch.run(PYTHON, [BASELINE, "clean"], { input })),
  ],
  1,
);
const baseline = (sampled * COMMITS) / sample.length;
report(
  `${COMMITS.toLocaleString("en-US")} commits, times as fast as the baseline once a blob`,
  baseline / ours,
  atLeast(10),
  `${versus(ours, baseline)}, scaled up from ${sample.length} blobs`,
);
