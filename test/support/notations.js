// The plain-text notations of test/cases, which CONTRIBUTING.md describes. Each builds a document in every format of
// its kind, and says how a merged document is compared with the expected lines.
import { docx, table } from "../../scripts/samples/docx.js";
import { odfTable, odp, odt } from "../../scripts/samples/odf.js";
import { ods } from "../../scripts/samples/ods.js";
import { pptx } from "../../scripts/samples/pptx.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { readableLines, textView } from "./text-view.js";

const cellsOf = (line) => line.split("|").map((cell) => cell.trim());
const withoutPadding = (line) => cellsOf(line).join(" | ").trim();

/** Paragraphs as they are, and each run of lines with a `|` as a table. */
function blocksOf(lines, tableOf) {
  const blocks = [];
  for (const line of lines) {
    if (!line.includes("|")) blocks.push(line);
    else if (Array.isArray(blocks.at(-1))) blocks.at(-1).push(cellsOf(line));
    else blocks.push([cellsOf(line)]);
  }
  return blocks.map((block) => (Array.isArray(block) ? tableOf(block) : block));
}

/** In an odt, the change of a whole paragraph takes in a paragraph's end. */
function withMarksInsideParagraphs(text) {
  return text.replace(/\n(--\}|\+\+\})/g, "$1\n").replace(/(\{--|\{\+\+)\n/g, "\n$1");
}

const text = {
  formats: {
    docx: (lines) => docx(blocksOf(lines, table)),
    odt: (lines) => odt(blocksOf(lines, odfTable)),
  },
  expected: (lines) => lines.map(withoutPadding).join("\n"),
  async read(bytes) {
    const lines = (await readableLines(bytes))
      .filter((line) => !/^\s*\[(table|tracked|comment)/.test(line))
      .map((line) => withoutPadding(line.replace(/^ {2}\|(.*)\|$/, "$1")));
    return withMarksInsideParagraphs(lines.join("\n"));
  },
};

/** `# Name` starts a sheet. Lines before the first belong to a sheet named S. */
function sheetsOf(lines, spellFormula) {
  const cellOf = (word) => {
    if (word.startsWith("=")) return spellFormula(word);
    if (word === "") return null;
    return /^-?\d+(\.\d+)?$/.test(word) ? Number(word) : word;
  };
  const sheets = {};
  let name = "S";
  for (const line of lines) {
    if (line.startsWith("# ")) name = line.slice(2);
    sheets[name] ??= [];
    if (!line.startsWith("# ")) sheets[name].push(cellsOf(line).map(cellOf));
  }
  return sheets;
}

function asOpenFormula(formula) {
  return formula
    .replaceAll(",", ";")
    .replace(
      /(?:(\w+)!)?([$A-Z]+\d+)(?::([$A-Z]+\d+))?/g,
      (_, sheet, start, end) => `[${sheet ? `$${sheet}` : ""}.${start}${end ? `:.${end}` : ""}]`,
    );
}

const workbook = {
  formats: {
    xlsx: (lines) => xlsx(sheetsOf(lines, (formula) => formula)),
    ods: (lines) => ods(sheetsOf(lines, asOpenFormula)),
  },
  expected: (lines, build) => textView(build(lines)),
  read: textView,
};

function slidesOf(lines) {
  const slides = [];
  for (const line of lines) {
    const slide = slides.at(-1);
    if (line.startsWith("# ")) slides.push({ title: line.slice(2) });
    else if (line.startsWith("[notes] ")) slide.notes = line.slice("[notes] ".length);
    else slide.body = [...(slide.body ?? []), line];
  }
  return slides;
}

const slides = {
  formats: { pptx: (lines) => pptx(slidesOf(lines)), odp: (lines) => odp(slidesOf(lines)) },
  expected: (lines) => lines.join("\n"),
  async read(bytes) {
    const lines = (await readableLines(bytes)).map((line) => line.trim().replace("# Slide: ", "# "));
    return lines.filter((line) => !/^\[(?!notes\])/.test(line)).join("\n");
  },
};

/** Real files, which need no building. */
const documents = {
  formats: {},
  expected: (lines) => lines.join("\n"),
  read: async (bytes) => (await readableLines(bytes)).join("\n"),
};

export const NOTATIONS = { text, workbook, slides, documents };
