import { docx } from "../samples/docx.js";
import { odt } from "../samples/odf.js";
import { seeded } from "../samples/random.js";
import { Scratch } from "../scratch.js";
import { atMost, medianSeconds, report, versus } from "./support.js";

// 500 words a page.
const PARAGRAPHS = 3000;
const random = seeded(5);
const base = Array.from({ length: PARAGRAPHS }, (_, index) =>
  index % 30
    ? `${random.sentence(24)} **${random.sentence(2)}** ${random.sentence(24)}`
    : `# ${random.sentence(4)}`,
);
const edited = (offset) => base.map((text, index) => (index % 20 === offset ? `${text} edit${index}` : text));

for (const [extension, build] of Object.entries({ docx, odt })) {
  const scratch = new Scratch();
  const inputs = [base, edited(3), edited(13)].map((blocks, index) =>
    scratch.write(`${index}.${extension}`, build(blocks)),
  );
  const times = medianSeconds(
    [
      () => scratch.zipdoc("merge", ...inputs, "-o", "merged"),
      () => inputs.map((input) => scratch.zipdoc("show", input)),
    ],
    3,
  );
  const name = `merge of a 300-page ${extension} with 300 edits, times \`show\` of its three inputs`;
  report(name, times[0] / times[1], atMost(3), versus(...times));
}
