import { describe, expect, test } from "vitest";
import { docx, paragraph, picture, run, table } from "../../scripts/samples/docx.js";
import { png } from "../../scripts/samples/png.js";
import { changedLines, readableLines, rewritten, textView } from "../support/text-view.js";

const p = (content) => `<w:p>${content}</w:p>`;
const item = (list, level, text) =>
  p(`<w:pPr><w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr></w:pPr>${run(text)}`);
const list = (id, format) =>
  `<w:abstractNum w:abstractNumId="${id}"><w:lvl w:ilvl="0"><w:numFmt w:val="${format}"/></w:lvl></w:abstractNum>` +
  `<w:num w:numId="${id}"><w:abstractNumId w:val="${id}"/></w:num>`;
const math = (name, parts) => {
  const inner = Object.entries(parts).map(
    ([part, text]) => `<m:${part}><m:r><m:t>${text}</m:t></m:r></m:${part}>`,
  );
  return `<m:${name}>${inner.join("")}</m:${name}>`;
};
const withFootnote = (id, text) =>
  docx([p(`${run("Claim")}<w:r><w:footnoteReference w:id="${id}"/></w:r>`)], {
    inner: { footnotes: `<w:footnote w:id="${id}">${paragraph(text)}</w:footnote>` },
  });
const withPicture = (link, name, colour) =>
  docx([picture(link)], {
    links: { [link]: ["image", name] },
    parts: { [`word/${name}`]: { data: png(colour) } },
  });
const withHeader = (content) =>
  docx(["Body", '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>'], {
    inner: { hdr: content },
  });

describe("a Word document shows", () => {
  test.each([
    [
      "headings and emphasis",
      docx(["# Plan", "A **bold** idea", p(run("aside", "<w:i/>"))]),
      ["# Plan", "A **bold** idea", "*aside*"],
    ],
    ["a word whole, even if half of it is bold", docx(["un**believ**able"]), ["unbelievable"]],
    ["a paragraph that looks like a heading as none", docx([p(run("# 1 seller"))]), ["\\# 1 seller"]],
    [
      "lists",
      docx([item(1, 0, "dot"), item(1, 1, "deeper"), item(2, 0, "first")], {
        inner: { numbering: list(1, "bullet") + list(2, "decimal") },
      }),
      ["- dot", "  - deeper", "1. first"],
    ],
    [
      "a table row by row",
      docx([
        table([
          ["a", "b|c"],
          ["1", "2"],
        ]),
      ]),
      ["[table]", "  | a | b\\|c |", "  | 1 | 2 |"],
    ],
    [
      "links",
      docx([p(`<w:hyperlink r:id="site">${run("here")}</w:hyperlink>`)], {
        links: { site: ["hyperlink", "https://example.com/"] },
      }),
      ["[here](https://example.com/)"],
    ],
    [
      "tracked changes",
      docx([
        p(
          `<w:del w:author="A"><w:r><w:delText>old</w:delText></w:r></w:del><w:ins w:author="A">${run("new")}</w:ins>`,
        ),
      ]),
      ["{--old--}{++new++}"],
    ],
    ["a footnote after its paragraph", withFootnote(1, "Source"), ["Claim[^]", "  [footnote] Source"]],
    [
      "comments, cited or not",
      docx([p(`${run("Text")}<w:r><w:commentReference w:id="0"/></w:r>`)], {
        inner: {
          comments: `<w:comment w:id="0" w:author="Ann">${paragraph("Why?")}</w:comment><w:comment w:id="1">${paragraph("Lost")}</w:comment>`,
        },
      }),
      ["Text", "  [comment: Ann] Why?", "# Uncited comment", "Lost"],
    ],
    ["a header", withHeader(paragraph("Draft")), ["Body", "# Header", "Draft"]],
    [
      "a text box",
      docx([
        p(`${run("Host")}<w:r><w:pict><w:txbxContent>${paragraph("Boxed")}</w:txbxContent></w:pict></w:r>`),
      ]),
      ["Host", "  [text box]", "    Boxed"],
    ],
    [
      "a content control",
      docx([
        `<w:sdt><w:sdtPr><w:alias w:val="Client"/></w:sdtPr><w:sdtContent>${paragraph("Acme")}</w:sdtContent></w:sdt>`,
      ]),
      ["[content control: Client]", "  Acme"],
    ],
    [
      "an equation",
      docx([
        p(
          "<m:oMath><m:f><m:num><m:r><m:t>a</m:t></m:r></m:num><m:den><m:r><m:t>b</m:t></m:r></m:den></m:f></m:oMath>",
        ),
      ]),
      ["$(a)/(b)$"],
    ],
    ...[
      ["x_(i)^(2)", math("sSubSup", { e: "x", sub: "i", sup: "2" })],
      ["∫_(0)^(1) x", math("nary", { sub: "0", sup: "1", e: "x" })],
      ["√^(3)(x)", math("rad", { deg: "3", e: "x" })],
      ["sin x", math("func", { fName: "sin", e: "x" })],
      ["(x)", math("d", { e: "x" })],
    ].map(([text, content]) => [
      `the equation ${text}`,
      docx([p(`<m:oMath>${content}</m:oMath>`)]),
      [`$${text}$`],
    ]),
    ["a picture", withPicture("one", "media/a.png", 0), [expect.stringMatching(/^!\[\]\(png 8×8 \w{8}\)$/)]],
  ])("%s", async (_, bytes, lines) => {
    expect(await readableLines(bytes)).toEqual(lines);
  });
});

describe("a real change shows where it was made", () => {
  test.each([
    ["a sentence", docx(["One", "Two"]), docx(["One", "Too"]), ["-Two", "+Too"]],
    [
      "a colour",
      docx(["One", "Two"]),
      docx(["One", p(run("Two", '<w:color w:val="FF0000"/>'))]),
      ["-Two", "+Two"],
    ],
    ["the extent of bold within a word", docx(["**ab**cd"]), docx(["**abc**d"]), ["-abcd", "+abcd"]],
    [
      "a footnote's text",
      withFootnote(1, "Old"),
      withFootnote(1, "New"),
      ["-  [footnote] Old", "+  [footnote] New"],
    ],
    [
      "a style",
      docx(["A"]),
      docx(["A"], { styles: '<w:style w:styleId="X"/>' }),
      ["-word/styles.xml", "+word/styles.xml"],
    ],
    [
      "a part that nothing refers to",
      docx(["A"]),
      docx(["A"], { parts: { "data.bin": { data: "x" } } }),
      ["+data.bin"],
    ],
    [
      "the page size",
      docx(["<w:sectPr/>"]),
      docx(['<w:sectPr><w:pgSz w:w="9"/></w:sectPr>']),
      ["-# Text", "+# Text"],
    ],
  ])("%s", async (_, before, after, lines) => {
    expect(await changedLines(before, after)).toEqual(lines);
  });

  test("a replaced picture", async () => {
    expect(
      await changedLines(withPicture("one", "media/a.png", 0), withPicture("one", "media/a.png", 1)),
    ).toHaveLength(2);
  });
});

describe("save noise shows nothing", () => {
  const plain = docx(["An idea"]);
  const pageField = (number) => p(`<w:fldSimple w:instr=" PAGE ">${run(number)}</w:fldSimple>`);
  test.each([
    [
      "revision ids, proofing marks, the last edit and split runs",
      plain,
      docx([
        `<w:p w:rsidR="00A1">${run("An ")}<w:proofErr w:type="spellStart"/><w:bookmarkStart w:id="0" w:name="_GoBack"/>` +
          `<w:bookmarkEnd w:id="0"/><w:r w:rsidRPr="00B2"><w:lastRenderedPageBreak/><w:t>idea</w:t></w:r></w:p>`,
      ]),
    ],
    ["renumbered notes", withFootnote(1, "Source"), withFootnote(7, "Source")],
    ["renumbered pictures", withPicture("one", "media/a.png", 0), withPicture("two", "media/b.png", 0)],
    ["the page number cached in a header", withHeader(pageField("2")), withHeader(pageField("3"))],
  ])("%s", async (_, before, after) => {
    expect(await textView(after)).toBe(await textView(before));
  });

  test.each([
    ["other prefixes", (xml) => xml.replace(/(<\/?| )w:/g, "$1x:").replace("xmlns:w=", "xmlns:x=")],
    ["UTF-16", (xml) => Buffer.from(`\ufeff${xml.replace("UTF-8", "UTF-16")}`, "utf16le")],
    ["indentation", (xml) => xml.replace(/></g, ">\n  <")],
    [
      "Strict OOXML",
      (xml) =>
        xml.replace(
          /schemas.openxmlformats.org\/(wordprocessingml|officeDocument)\/2006/g,
          "purl.oclc.org/ooxml/$1",
        ),
    ],
  ])("%s", async (_, change) => {
    const original = docx(["# Plan", "A **bold** idea", table([["a"]])]);
    expect(await textView(rewritten(original, change))).toBe(await textView(original));
  });
});
