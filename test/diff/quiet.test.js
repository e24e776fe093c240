import { describe, expect, test } from "vitest";
import { docx, run, WORD_NAMESPACES } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { pptx } from "../../scripts/samples/pptx.js";
import { diffLines } from "../support/diffs.js";
import { shown, shownLines } from "../support/shown.js";

/** The lines of the diff that tell of a change. */
async function changes(before, after, scope) {
  return (await diffLines(before, after, scope)).filter((line) => /^[-+~<>]/.test(line));
}

const p = (...content) => `<w:p>${content.join("")}</w:p>`;
const step = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const begin = (code) => `${step("begin")}<w:r><w:instrText>${code}</w:instrText></w:r>${step("separate")}`;
const field = (code, result) => begin(code) + run(result) + step("end");
const heading = (content) => p('<w:pPr><w:pStyle w:val="Heading1"/></w:pPr>', content);

describe("a field in Word", () => {
  const cited = (id) => docx([p(run("See "), field(`ADDIN CITATION {"id":${id}}`, "(Roe 2001)"))]);

  test("shows as its result, and a new code is still a change", async () => {
    expect(await shownLines(await cited(1))).toContain("See (Roe 2001)");
    expect(await shown(await cited(1))).not.toBe(await shown(await cited(2)));
    expect(await changes(cited(1), cited(2))).toEqual([
      "~ See (Roe 2001) (formatting changed: ADDIN field changed)",
    ]);
  });

  test("is the same with the empty tracked change that Word leaves in it", async () => {
    const link = (extra) => docx([p(begin("HYPERLINK x"), extra, run("on"), step("end"))]);
    expect(await changes(link(""), link('<w:ins w:id="1" w:author="A"/>'))).toEqual([]);
  });

  test("is the same in either spelling", async () => {
    const simple = docx([
      p(`<w:fldSimple w:instr=" SEQ Figure ">${run("1")}</w:fldSimple>`),
      p(`<w:hyperlink w:anchor="end">${run("on")}</w:hyperlink>`),
    ]);
    const complex = docx([p(field("SEQ Figure", "1")), p(field('HYPERLINK \\l "end"', "on"))]);
    expect(await shown(await simple)).toBe(await shown(await complex));
  });

  test("folds a new number, unless it refers to something else or words were typed", async () => {
    const version = (text, target, number) => docx([p(run(text), field(`REF ${target}`, number))]);
    const base = version("See part ", "a", "1");
    expect(await changes(base, version("See part ", "a", "2"))).toEqual([
      "~ page and reference numbers refreshed",
    ]);
    expect(await changes(base, version("See part ", "b", "2"))).toEqual([
      "~ See part [-1-]{+2+} (formatting changed: REF field changed)",
    ]);
    expect(await changes(base, version("Read part ", "a", "2"))).toEqual([
      "~ [-See-]{+Read+} part [-1-]{+2+}",
    ]);
  });
});

describe("a table of contents", () => {
  const inWord = (name, page) =>
    docx([
      p(
        begin("TOC \\h"),
        `<w:hyperlink w:anchor="${name}">${run("Aims ")}${field(`PAGEREF ${name}`, page)}</w:hyperlink>`,
      ),
      p(step("end")),
      heading(`<w:bookmarkStart w:id="1" w:name="${name}"/>${run("Aims")}<w:bookmarkEnd w:id="1"/>`),
    ]);
  const inWriter = (name, page) =>
    odt([
      `<text:table-of-content><text:index-body><text:p><text:a xlink:href="#${name}">Aims ${page}</text:a></text:p></text:index-body></text:table-of-content>`,
      `<text:h><text:bookmark text:name="${name}"/>Aims</text:h>`,
    ]);

  test.each([
    ["docx", inWord],
    ["odt", inWriter],
  ])("in %s takes one line, and none for new bookmarks", async (_, build) => {
    expect(await changes(build("_Toc1", "2"), build("_Toc7", "2"))).toEqual([]);
    expect(await changes(build("_Toc1", "2"), build("_Toc7", "3"))).toEqual([
      "~ table of contents refreshed",
    ]);
    expect(await changes(build("_Toc1", "2"), build("_Toc7", "3"), { all: true })).toEqual([
      "~ Aims [-2-]{+3+}",
    ]);
  });
});

describe("a change besides words", () => {
  test("gives a frame's position, unless a save rounded it", async () => {
    const at = (x) => odt([`<text:p><draw:rect draw:name="Box" svg:x="${x}" svg:width="10cm"/></text:p>`]);
    expect(await changes(at("2.54cm"), at("1.0001in"))).toEqual([]);
    expect(await changes(at("2.54cm"), at("2.6cm"))).toEqual([
      "~ [shape: Box] (position x 2.54 cm → 2.6 cm)",
    ]);
  });

  test("names a cell's shading and a page's margin", async () => {
    const version = (fill, top) =>
      docx([
        `<w:tbl><w:tr><w:tc><w:tcPr><w:shd w:fill="${fill}"/></w:tcPr>${p(run("Due"))}</w:tc></w:tr></w:tbl>`,
        `<w:sectPr><w:pgMar w:top="${top}"/></w:sectPr>`,
      ]);
    expect(await changes(version("FFFFFF", 1440), version("FF0000", 720))).toEqual([
      "~   | Due | (formatting changed: cell shading fill white → red)",
      "~ page setup margin top 2.54 cm → 1.27 cm",
    ]);
  });

  test("names formatting that is switched off", async () => {
    const version = (properties) => docx([p(`<w:r><w:rPr>${properties}</w:rPr><w:t>Aims</w:t></w:r>`)]);
    expect(await changes(version(""), version('<w:b w:val="0"/>'))).toEqual([
      "~ Aims (formatting changed: text bold none → 0)",
    ]);
  });

  test("leaves a slide's other shapes out", async () => {
    const version = (text) => pptx([{ id: 1, title: "Plan", body: [text] }]);
    expect(await changes(version("Dig in May"), version("Dig in June"))).toEqual([
      "~   Dig in [-May-]{+June+}",
    ]);
  });
});

test("a symbol font reads as Unicode", async () => {
  const symbol = (font, code) => `<w:r><w:sym w:font="${font}" w:char="${code}"/></w:r>`;
  const bytes = await docx([
    p(symbol("Wingdings", "F0FC"), symbol("Symbol", "F061"), symbol("Symbol", "F0B3")),
  ]);
  expect(await shownLines(bytes)).toContain("✓α≥");
});

test("an invisible character is named when it is the change", async () => {
  expect(await changes(docx(["It is 5 km away"]), docx(["It is 5\u00a0km away"]))).toEqual([
    "~ It is 5[- -]{+⟨no-break space⟩+}km away",
  ]);
});

test("a heading stands for the text that moved with it", async () => {
  const [aims, costs] = [
    [heading(run("Aims of the work")), "Grow more beans than last year"],
    [heading(run("Costs")), "Seeds are cheap", "Water is dear", "Time is short"],
  ];
  expect(await changes(docx([...aims, ...costs]), docx([...costs, ...aims]))).toEqual([
    "< # Aims of the work (move 1: section moved from here)",
    "> # Aims of the work (move 1: section moved to here)",
  ]);
});

describe.each(["docx", "odt"])("a comment in %s", (format) => {
  function inWord(before, words, after) {
    const start = '<w:commentRangeStart w:id="0"/>';
    const end = '<w:commentRangeEnd w:id="0"/><w:r><w:commentReference w:id="0"/></w:r>';
    const comment = `<w:comment w:id="0" w:author="Ann">${p(run("Why?"))}</w:comment>`;
    const data = `<w:comments ${WORD_NAMESPACES}>${words ? comment : ""}</w:comments>`;
    return docx([p(run(before), words ? start + run(words) + end + run(after) : "")], {
      links: { rId8: ["comments", "comments.xml"] },
      parts: { "word/comments.xml": { type: "wordprocessingml.comments", data } },
    });
  }
  function inWriter(before, words, after) {
    const start =
      '<office:annotation office:name="a"><dc:creator>Ann</dc:creator><text:p>Why?</text:p></office:annotation>';
    const end = '<office:annotation-end office:name="a"/>';
    return odt([`<text:p>${before}${words ? start + words + end + after : ""}</text:p>`]);
  }
  const commented = format === "docx" ? inWord : inWriter;

  test("is one line when it is added, and no change of its paragraph", async () => {
    expect(await changes(commented("Sow the red beans"), commented("Sow the ", "red", " beans"))).toEqual([
      "+   [comment: Ann] Why?",
    ]);
  });

  test("is a change when it takes in other words", async () => {
    const [before, after] = [commented("Sow the ", "red", " beans"), commented("Sow ", "the red", " beans")];
    expect(await changes(before, after)).toEqual(["~ Sow the red beans (formatting changed)"]);
  });
});

test("the links in LibreOffice's table of contents are not spelled out in a docx", async () => {
  const entry = p(`<w:hyperlink w:anchor="__RefHeading___Toc87_6213">${run("Aims")}</w:hyperlink>`);
  expect(await shownLines(await docx([entry]))).toContain("Aims");
});
