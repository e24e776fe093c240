// A report of sections and a table, in which no word stands twice. So each word can be looked for in a merge's result.
import fc from "fast-check";
import { docx, table } from "../../scripts/samples/docx.js";
import { odfTable, odt } from "../../scripts/samples/odf.js";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

export const BASE = {
  sections: times(4, (section) => ({
    heading: `heading${section}`,
    paragraphs: times(3, (paragraph) => times(8, (word) => `s${section}p${paragraph}w${word}`)),
  })),
  rows: times(5, (row) => times(3, (column) => `row${row}column${column}`)),
};

const take = (list, at) => list.splice(at % list.length, 1);
const put = (list, at, items) => list.splice(at % (list.length + 1), 0, ...items);
const pick = (list, at) => list[at % list.length];

/** Each changes the report in place. It gets three numbers, and a word that nobody else has. */
const EDITS = {
  replace: ({ sections }, [a, b, c], word) => pick(pick(sections, a).paragraphs, b)?.splice(c % 2, 1, word),
  addWord: ({ sections }, [a, b, c], word) => put(pick(pick(sections, a).paragraphs, b) ?? [], c, [word]),
  addParagraph: ({ sections }, [a, b], word) => put(pick(sections, a).paragraphs, b, [[word, `${word}more`]]),
  deleteParagraph: ({ sections }, [a, b]) => take(pick(sections, a).paragraphs, b),
  moveParagraph: ({ sections }, [a, b, c]) =>
    put(pick(sections, c).paragraphs, a, take(pick(sections, a).paragraphs, b)),
  moveSection: ({ sections }, [a, b]) => put(sections, b, take(sections, a)),
  deleteSection: ({ sections }, [a]) => take(sections, a),
  split({ sections }, [a, b, c]) {
    const { paragraphs } = pick(sections, a);
    const words = pick(paragraphs, b) ?? [];
    if (words.length > 5) put(paragraphs, (b % paragraphs.length) + 1, [words.splice(2 + (c % 3))]);
  },
  join({ sections }, [a, b]) {
    const { paragraphs } = pick(sections, a);
    const index = b % (paragraphs.length - 1);
    if (paragraphs.length > 1) paragraphs[index].push(...take(paragraphs, index + 1)[0]);
  },
  cell({ rows }, [a, b], word) {
    const row = rows[1 + (a % (rows.length - 1))];
    row[b % 3] = word + row[b % 3].replace(/.*(?=column)/, "");
  },
  addRow: ({ rows }, [a], word) =>
    put(rows, 1 + (a % rows.length), [rows[0].map((heading) => heading.replace("row0", word))]),
  deleteRow: ({ rows }, [a]) => take(rows, 1 + (a % (rows.length - 1))),
  sortRows: ({ rows }) => rows.push(...rows.splice(1).reverse()),
  moveColumn({ rows }, [a, b]) {
    for (const row of rows) put(row, b, take(row, a));
  },
};

const edit = fc.tuple(fc.constantFrom(...Object.keys(EDITS)), fc.tuple(fc.nat(59), fc.nat(59), fc.nat(59)));
const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

export function editedPairs(seed, count) {
  function apply(list, side) {
    const report = structuredClone(BASE);
    for (const [index, [kind, numbers]] of list.entries()) EDITS[kind](report, numbers, side + index);
    return report;
  }
  const lists = fc.sample(fc.tuple(edits, edits), { seed, numRuns: count, unbiased: true });
  return lists.map(([ours, theirs]) => ({
    ours: apply(ours, "ours"),
    theirs: apply(theirs, "theirs"),
    edits: JSON.stringify([ours, theirs]),
  }));
}

const paragraphsOf = ({ sections }) =>
  sections.flatMap(({ heading, paragraphs }) => [
    `# ${heading}`,
    ...paragraphs.map((words) => words.join(" ")),
  ]);

export const linesOf = (report) => [...report.rows.map((row) => row.join("|")), ...paragraphsOf(report)];

export const WRITERS = {
  docx: (report) => docx([table(report.rows), ...paragraphsOf(report)]),
  odt: (report) => odt([odfTable(report.rows), ...paragraphsOf(report)]),
};
