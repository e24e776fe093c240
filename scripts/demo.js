// Commits a report twenty times, with and without zipdoc, and compares the repositories.
import { docx } from "./samples/docx.js";
import { seeded } from "./samples/random.js";
import { Scratch, withZipdoc } from "./scratch.js";

const EDITS = 20;
const random = seeded(1);
const paragraphs = Array.from({ length: 1500 }, (_, index) =>
  index % 50 ? random.sentence() : `# Chapter ${index / 50 + 1}`,
);
const versions = [docx(paragraphs)];
for (let edit = 1; edit <= EDITS; edit++) {
  paragraphs[50 * random.below(30) + 1] = `Edit ${edit} rewrote this paragraph.`;
  versions.push(docx(paragraphs));
}

const kib = (bytes) => `${Math.round(bytes / 1024)} KiB`;
console.log(
  `Committing report.docx (${kib(versions[0].length)}) and ${EDITS} edits in two scratch repositories…\n`,
);
const plainSize = Scratch.repository().commitVersions("report.docx", versions).packedSize();
const filtered = Scratch.repository(withZipdoc).commitVersions("report.docx", versions);
const filteredSize = filtered.packedSize();
console.log(`  without zipdoc  ${kib(plainSize).padStart(9)}`);
console.log(
  `  with zipdoc     ${kib(filteredSize).padStart(9)}  (${(plainSize / filteredSize).toFixed(1)} times smaller)`,
);
