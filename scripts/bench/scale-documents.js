// Documents of any size for the scale suite. Each is built from a list of texts, one for each paragraph, row or slide.
import { docx, picture, run, table } from "../samples/docx.js";
import { odfPicture, odt } from "../samples/odf.js";
import { ods } from "../samples/ods.js";
import { png } from "../samples/png.js";
import { pptx, slidePicture } from "../samples/pptx.js";
import { seeded } from "../samples/random.js";
import { xlsx } from "../samples/xlsx.js";

function sentences(count, seed = 1) {
  const random = seeded(seed);
  return Array.from({ length: count }, () => random.sentence(12));
}

/** Of every twenty items, changes one and adds one. */
function edited(texts, offset) {
  return texts.flatMap((text, index) => {
    if (index % 20 === offset) return `${text} Edit ${index}.`;
    return index % 20 === offset + 3 ? [text, `Addition number ${index}.`] : text;
  });
}

const withEdits = (base) => [base, edited(base, 2), edited(base, 12)];

/** The texts of base, ours and theirs. */
export const HISTORIES = {
  "some edited": (count) => withEdits(sentences(count)),
  "all alike": (count) => withEdits(Array(count).fill("The same again.")),
  "all in conflict": (count) =>
    ["base", "ours", "theirs"].map((side) => sentences(count).map((text) => `${side} ${text}`)),
  "all rewritten": (count) => [1, 2, 3].map((seed) => sentences(count, seed)),
};

/** A number that follows from the text, so that what belongs to an item stays with it when others are added. */
const numberOf = (text) => [...text].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 0xffffff, 0);
const byIndex = (texts, entryOf) => Object.fromEntries(texts.map(entryOf));
const cellsOf = (text) => [
  text,
  ...Array.from({ length: 5 }, (_, column) => numberOf(text.slice(-9)) + column),
];
const withFormula = (formulaOf) => (text, index) => [...cellsOf(text), formulaOf(index + 1)];

function annotatedDocx(texts) {
  const blocks = texts.flatMap((text, index) => [
    `<w:p><w:commentRangeStart w:id="${index}"/><w:hyperlink r:id="link${index}">${run(text)}</w:hyperlink>` +
      `<w:commentRangeEnd w:id="${index}"/><w:r><w:commentReference w:id="${index}"/></w:r>` +
      `<w:r><w:footnoteReference w:id="${index + 1}"/></w:r></w:p>`,
    picture(`image${index}`, index + 1),
  ]);
  const notes = (tag, firstId) =>
    texts
      .map((text, index) => `<w:${tag} w:id="${index + firstId}"><w:p>${run(text)}</w:p></w:${tag}>`)
      .join("");
  return docx(blocks, {
    inner: { footnotes: notes("footnote", 1), comments: notes("comment", 0) },
    links: {
      ...byIndex(texts, (text, index) => [
        `link${index}`,
        ["hyperlink", `https://example.com/${numberOf(text)}`],
      ]),
      ...byIndex(texts, (_, index) => [`image${index}`, ["image", `media/image${index}.png`]]),
    },
    parts: byIndex(texts, (text, index) => [`word/media/image${index}.png`, { data: png(numberOf(text)) }]),
  });
}

function annotatedOdt(texts) {
  const blocks = texts.flatMap((text, index) => [
    `<text:p><text:a xlink:href="https://example.com/${numberOf(text)}">${text}</text:a>` +
      `<office:annotation><text:p>${text}</text:p></office:annotation>` +
      `<text:note text:id="note${index}" text:note-class="footnote"><text:note-citation>${index + 1}</text:note-citation>` +
      `<text:note-body><text:p>${text}</text:p></text:note-body></text:note></text:p>`,
    odfPicture(`Pictures/${index}.png`),
  ]);
  return odt(blocks, {
    parts: byIndex(texts, (text, index) => [`Pictures/${index}.png`, png(numberOf(text))]),
  });
}

function illustratedPptx(texts) {
  const slides = texts.map((text, index) => ({
    title: text,
    notes: text,
    shapes: slidePicture(4, "image"),
    links: { image: ["image", `../media/image${index}.png`] },
  }));
  const parts = byIndex(texts, (text, index) => [
    `ppt/media/image${index}.png`,
    { data: png(numberOf(text)) },
  ]);
  return pptx(slides, { parts });
}

/** `usual` is the usual number of items. */
export const DOCUMENTS = [
  { extension: "docx", items: "paragraphs", usual: 2000, build: docx },
  {
    extension: "docx",
    items: "table rows",
    usual: 500,
    build: (texts) => docx([table(texts.map((text) => [text, "Yes"]))]),
  },
  { extension: "docx", items: "pictures, links, notes and comments", usual: 100, build: annotatedDocx },
  { extension: "odt", items: "paragraphs", usual: 2000, build: odt },
  { extension: "odt", items: "pictures, links, notes and comments", usual: 100, build: annotatedOdt },
  {
    extension: "xlsx",
    items: "rows",
    usual: 3000,
    build: (texts) => xlsx({ Data: texts.map(withFormula((row) => `=B${row}*2`)) }),
  },
  {
    extension: "ods",
    items: "rows",
    usual: 3000,
    build: (texts) => ods({ Data: texts.map(withFormula((row) => `=[.B${row}]*2`)) }),
  },
  { extension: "pptx", items: "slides with pictures and notes", usual: 60, build: illustratedPptx },
];
