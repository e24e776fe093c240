import { describe, expect, test } from "vitest";
import { docx, paragraph, picture, run, WORD_NAMESPACES } from "../../scripts/samples/docx.js";
import { odfPicture, odt, textStyle } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { readableLines, rewritten, textView } from "../support/text-view.js";

const p = (content) => `<w:p>${content}</w:p>`;
const cite = (kind, text, id) => p(`${run(text)}<w:r><w:${kind}Reference w:id="${id}"/></w:r>`);
const notes = (kind, texts) => ({
  inner: {
    [`${kind}s`]: texts
      .map((text, index) => `<w:${kind} w:id="${index + 1}">${paragraph(text)}</w:${kind}>`)
      .join(""),
  },
});
const images = (...colours) => ({
  links: Object.fromEntries(colours.map((_, index) => [`rId${index}`, ["image", `media/image${index}.png`]])),
  parts: Object.fromEntries(
    colours.map((colour, index) => [`word/media/image${index}.png`, { data: png(colour) }]),
  ),
});
const link = (text) => p(`<w:hyperlink r:id="rId9">${run(text)}</w:hyperlink>`);
const site = (address) => ({ links: { rId9: ["hyperlink", address] } });
const item = (text, list) => p(`<w:pPr><w:numPr><w:numId w:val="${list}"/></w:numPr></w:pPr>${run(text)}`);
const lists = (...formats) => ({
  inner: {
    numbering:
      formats
        .map(
          (format, id) =>
            `<w:abstractNum w:abstractNumId="${id}"><w:lvl w:ilvl="0"><w:numFmt w:val="${format}"/></w:lvl></w:abstractNum>`,
        )
        .join("") +
      formats.map((_, id) => `<w:num w:numId="${id + 1}"><w:abstractNumId w:val="${id}"/></w:num>`).join(""),
  },
});
const style = (id, property) =>
  `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${id}"/><w:rPr>${property}</w:rPr></w:style>`;
const styled = (text, id) => p(`<w:pPr><w:pStyle w:val="${id}"/></w:pPr>${run(text)}`);
const headed = (body, header) =>
  docx([body, '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>'], {
    inner: { hdr: paragraph(header) },
  });
/** Each section is `[body, header]`. As in Word, the headers' parts are numbered by position. */
function sectioned(...sections) {
  const byHeader = (entryOf) =>
    Object.fromEntries(sections.map(([, text], index) => entryOf(`header${index + 1}`, text)));
  const blocks = sections.flatMap(([body], index) => {
    const end = `<w:sectPr><w:headerReference w:type="default" r:id="header${index + 1}"/></w:sectPr>`;
    return [...body, index < sections.length - 1 ? p(`<w:pPr>${end}</w:pPr>`) : end];
  });
  return docx(blocks, {
    links: byHeader((name) => [name, ["header", `${name}.xml`]]),
    parts: byHeader((name, text) => [
      `word/${name}.xml`,
      { type: "wordprocessingml.header", data: `<w:hdr ${WORD_NAMESPACES}>${paragraph(text)}</w:hdr>` },
    ]),
  });
}
const span = (text, name) => `<text:p><text:span text:style-name="${name}">${text}</text:span></text:p>`;
const [RED, BLUE] = ['fo:color="#ff0000"', 'fo:color="#0000ff"'];
const CENTRED = '<style:paragraph-properties fo:text-align="center"/>';
const ALL_RED = `<style:text-properties ${RED}/>`;

/** As Word writes it: a shape, and a copy for older readers. Each of `boxes` lists the paragraphs of one text box. */
function textBoxes(boxes, { width = 100, options } = {}) {
  const contents = (holder) =>
    boxes
      .map(
        (blocks) => `<${holder}><w:txbxContent>${blocks.map(paragraph).join("")}</w:txbxContent></${holder}>`,
      )
      .join("");
  const shape =
    '<mc:AlternateContent xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006" ' +
    'xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape" xmlns:v="urn:schemas-microsoft-com:vml">' +
    `<mc:Choice Requires="wps"><w:drawing><wp:inline><wp:extent cx="${width * 12700}" cy="500000"/>` +
    `<wp:docPr id="7" name="Box"/><wps:wsp>${contents("wps:txbx")}</wps:wsp></wp:inline></w:drawing></mc:Choice>` +
    `<mc:Fallback><w:pict><v:shape style="width:${width}pt">${contents("v:textbox")}</v:shape></w:pict></mc:Fallback>` +
    "</mc:AlternateContent>";
  return docx([p(`<w:r>${shape}</w:r>`)], options);
}

/** [name, base, ours, theirs, a document that the result must equal in meaning] */
const CLEAN = [
  [
    "pictures with one id and name",
    docx(["A"]),
    docx([picture("rId0"), "A"], images(1)),
    docx(["A", picture("rId0")], images(2)),
    docx([picture("rId0"), "A", picture("rId1", 2)], images(1, 2)),
  ],
  [
    "a replaced picture",
    docx([picture("rId0"), "A"], images(1)),
    docx([picture("rId0"), "B"], images(1)),
    docx([picture("rId0"), "A"], images(2)),
    docx([picture("rId0"), "B"], images(2)),
  ],
  [
    "a deleted picture",
    docx([picture("rId0"), "A"], images(1)),
    docx([picture("rId0"), "B"], images(1)),
    docx(["A"]),
    docx(["B"]),
  ],
  [
    "a link's new address",
    docx([link("x"), "A"], site("https://a/")),
    docx([link("x"), "B"], site("https://a/")),
    docx([link("x"), "A"], site("https://b/")),
    docx([link("x"), "B"], site("https://b/")),
  ],
  ...["footnote", "comment"].flatMap((kind) => [
    [
      `the first ${kind} on each side`,
      docx(["A", "B"]),
      docx([cite(kind, "A", 1), "B"], notes(kind, ["mine"])),
      docx(["A", cite(kind, "B", 1)], notes(kind, ["yours"])),
      docx([cite(kind, "A", 1), cite(kind, "B", 2)], notes(kind, ["mine", "yours"])),
    ],
    [
      `an edit to a ${kind} that the other side renumbered`,
      docx(["A", cite(kind, "B", 1)], notes(kind, ["see page one"])),
      docx([cite(kind, "A", 1), cite(kind, "B", 2)], notes(kind, ["new", "see page one"])),
      docx(["A", cite(kind, "B", 1)], notes(kind, ["see page two"])),
      docx([cite(kind, "A", 1), cite(kind, "B", 2)], notes(kind, ["new", "see page two"])),
    ],
    [
      `a deleted ${kind}`,
      docx(["A", cite(kind, "B", 1)], notes(kind, ["old"])),
      docx(["A!", cite(kind, "B", 1)], notes(kind, ["old"])),
      docx(["A", "B"]),
      docx(["A!", "B"]),
    ],
  ]),
  [
    "two lists with one number",
    docx(["A"]),
    docx([item("dot", 1), "A"], lists("bullet")),
    docx(["A", item("first", 1)], lists("decimal")),
    docx([item("dot", 1), "A", item("first", 2)], lists("bullet", "decimal")),
  ],
  [
    "a new style and an edited one",
    docx(["A"], { styles: style("Old", "<w:b/>") }),
    docx(["A"], { styles: style("Old", "<w:i/>") }),
    docx([styled("A", "New")], { styles: style("Old", "<w:b/>") + style("New", "<w:u/>") }),
    docx([styled("A", "New")], { styles: style("Old", "<w:i/>") + style("New", "<w:u/>") }),
  ],
  [
    "a style that one side deleted and the other began to use",
    docx(["A"], { styles: style("Old", "<w:b/>") }),
    docx(["A"]),
    docx([styled("A", "Old")], { styles: style("Old", "<w:b/>") }),
    docx([styled("A", "Old")], { styles: style("Old", "<w:b/>") }),
  ],
  [
    "a bookmark whose name the base already has twice",
    ...[
      ["A", "B"],
      ["A!", "B"],
      ["A", "B!"],
      ["A!", "B!"],
    ].map((texts) =>
      docx(
        [0, 1]
          .map((id) => p(`<w:bookmarkStart w:id="${id}" w:name="top"/><w:bookmarkEnd w:id="${id}"/>`))
          .concat(texts),
      ),
    ),
  ],
  [
    "words of a header",
    headed("A", "Draft one"),
    headed("B", "Final one"),
    headed("A", "Draft two"),
    headed("B", "Final two"),
  ],
  [
    "a header that only its words identify, behind a new section",
    sectioned([["Sow the dill"], "Garden plan, draft one"]),
    sectioned([["Contents"], "Front matter"], [["Sow the dill now"], "Garden plan, final one"]),
    sectioned([["Sow the dill"], "Garden plan, draft two"]),
    sectioned([["Contents"], "Front matter"], [["Sow the dill now"], "Garden plan, final two"]),
  ],
  [
    "a new header",
    docx(["A", "<w:sectPr/>"]),
    docx(["B", "<w:sectPr/>"]),
    headed("A", "Draft"),
    headed("B", "Draft"),
  ],
  [
    "two properties of one paragraph",
    docx([styled("A", "Heading1")]),
    docx([p(`<w:pPr><w:pStyle w:val="Heading1"/><w:jc w:val="center"/></w:pPr>${run("A")}`)]),
    docx([p(`<w:pPr><w:pStyle w:val="Heading1"/><w:keepNext/></w:pPr>${run("A")}`)]),
    docx([p(`<w:pPr><w:pStyle w:val="Heading1"/><w:keepNext/><w:jc w:val="center"/></w:pPr>${run("A")}`)]),
  ],
  [
    "a side that spells its XML with other prefixes",
    docx(["one two", "A"]),
    docx(["uno two", "A"]),
    rewritten(docx(["one **dos**", "A", "New"]), (xml) =>
      xml.replace(/(<\/?| )w:/g, "$1x:").replace("xmlns:w=", "xmlns:x="),
    ),
    docx(["uno **dos**", "A", "New"]),
  ],
  // The text of a view leaves out bold within a word, but its digests do not.
  ...Object.entries({ docx, odt }).map(([format, build]) => [
    `bold that grows at one end of a word and shrinks at the other, in a ${format}`,
    ...["un**break**able", "un**breakable**", "unbr**eak**able", "unbr**eakable**"].map((text) =>
      build([text]),
    ),
  ]),
  [
    "automatic styles with one name",
    odt(["A", "B"]),
    odt([span("A", "T1"), "B"], { automaticStyles: textStyle("T1", RED) }),
    odt(["A", span("B", "T1")], { automaticStyles: textStyle("T1", BLUE) }),
    odt([span("A", "T1"), span("B", "T2")], {
      automaticStyles: textStyle("T1", RED) + textStyle("T2", BLUE),
    }),
  ],
  [
    "two properties of one OpenDocument paragraph",
    odt(["A"]),
    ...[CENTRED, ALL_RED, CENTRED + ALL_RED].map((properties) =>
      odt(['<text:p text:style-name="P1">A</text:p>'], {
        automaticStyles: `<style:style style:name="P1" style:family="paragraph">${properties}</style:style>`,
      }),
    ),
  ],
  [
    "an OpenDocument part that is added, and one that is deleted",
    odt(["A"], { parts: { "old.xml": "<old/>" } }),
    odt(["B"], { parts: { "old.xml": "<old/>" } }),
    odt(["A"], { parts: { "new.xml": "<new/>" } }),
    odt(["B"], { parts: { "new.xml": "<new/>" } }),
  ],
  [
    "OpenDocument pictures with one name",
    odt(["A"]),
    odt([odfPicture("Pictures/1.png"), "A"], { parts: { "Pictures/1.png": png(1) } }),
    odt(["A", odfPicture("Pictures/1.png")], { parts: { "Pictures/1.png": png(2) } }),
    odt([odfPicture("Pictures/1.png"), "A", odfPicture("Pictures/2.png")], {
      parts: { "Pictures/1.png": png(1), "Pictures/2.png": png(2) },
    }),
  ],
];

const extra = (data) => ({ parts: { "data.bin": { data, type: "application/octet-stream" } } });

/** [name, base, ours, theirs] */
const CONFLICTING = [
  ["one picture replaced twice", ...[1, 2, 3].map((colour) => docx([picture("rId0")], images(colour)))],
  [
    "one style edited twice",
    ...[20, 22, 24].map((size) => docx(["A"], { styles: style("S", `<w:sz w:val="${size}"/>`) })),
  ],
  ["an unknown part edited twice", ...["1", "2", "3"].map((data) => docx(["A"], extra(data)))],
  [
    "a footnote deleted and edited",
    docx([cite("footnote", "A", 1)], notes("footnote", ["old note"])),
    docx(["A"]),
    docx([cite("footnote", "A", 1)], notes("footnote", ["old note!"])),
  ],
  ["a header deleted and edited", headed("A", "Draft"), docx(["A", "<w:sectPr/>"]), headed("A", "Final")],
  [
    "a style deleted and edited",
    docx(["A"], { styles: style("S", "<w:b/>") }),
    docx(["A"]),
    docx(["A"], { styles: style("S", "<w:i/>") }),
  ],
];

describeWith(["python3"], "what a block needs comes with it", () => {
  describe.each(CLEAN)("%s", (_, base, ours, theirs, expected) => {
    test.each([
      ["one way", ours, theirs],
      ["the other way", theirs, ours],
    ])("%s", async (_, first, second) => {
      const { bytes, conflicts } = await merged(base, first, second);
      expect(conflicts).toEqual([]);
      expect(await textView(bytes)).toBe(await textView(expected));
    });
  });

  test.each(CONFLICTING)("%s is a conflict, which a favoured side settles", async (_, base, ours, theirs) => {
    for (const [first, second] of [
      [ours, theirs],
      [theirs, ours],
    ]) {
      const { conflicts } = await merged(base, first, second);
      expect(conflicts).toMatchObject([
        expect.objectContaining({ place: expect.not.stringContaining("whole document") }),
      ]);
      expect(await textView((await merged(base, first, second, "ours")).bytes)).toBe(await textView(first));
      expect(await textView((await merged(base, first, second, "theirs")).bytes)).toBe(
        await textView(second),
      );
    }
  });

  test("untouched content keeps its bytes", async () => {
    const odd = "<w:p  w:rsidR='00A1'><!-- kept --><w:r><w:t>&#65;</w:t></w:r></w:p>";
    const { bytes } = await merged(docx([odd, "B", "C"]), docx([odd, "B!", "C"]), docx(["A", "B", "C!"]));
    expect(partsOf(bytes)["word/document.xml"]).toContain(odd);
    expect(await readableLines(bytes)).toEqual(["A", "B!", "C!"]);
  });
});

describe("a Word text box", () => {
  const bodyOf = (bytes) => partsOf(bytes)["word/document.xml"];

  test.each([
    [
      "merges word by word, in both of its copies",
      ...["pay 10 euros now", "pay 12 euros now", "pay 10 euros soon", "pay 12 euros soon"].map((text) =>
        textBoxes([[text]]),
      ),
    ],
    [
      "is resized on one side and edited on the other",
      textBoxes([["A"]]),
      textBoxes([["A"]], { width: 200 }),
      textBoxes([["A", "B"]]),
      textBoxes([["A", "B"]], { width: 200 }),
    ],
    [
      "merges with its neighbour in a group",
      textBoxes([["A"], ["B"]]),
      textBoxes([["A!"], ["B"]]),
      textBoxes([["A"], ["B!"]]),
      textBoxes([["A!"], ["B!"]]),
    ],
  ])("%s", async (_, base, ours, theirs, expected) => {
    for (const sides of [
      [ours, theirs],
      [theirs, ours],
    ]) {
      const { bytes, conflicts } = await merged(base, ...sides);
      expect([bodyOf(bytes), conflicts]).toEqual([bodyOf(expected), []]);
    }
  });

  test("has a conflict marked inside it, and listed once", async () => {
    const versions = ["pay 10 euros", "pay 12 euros", "pay 15 euros"].map((text) => textBoxes([[text]]));
    const { bytes, conflicts } = await merged(...versions);
    expect(conflicts).toMatchObject([{ ours: "12", theirs: "15", isMarked: true }]);
    expect(bodyOf(bytes).match(/<w:delText[^>]*>12</g)).toHaveLength(2);
    expect(bodyOf((await merged(...versions, "theirs")).bytes)).toBe(bodyOf(versions[2]));
  });

  test("takes the target of a link along", async () => {
    const options = site("https://example.org/");
    const theirs = textBoxes([["A", link("Site")]], { options, width: 200 });
    const { bytes, conflicts } = await merged(textBoxes([["A"]]), textBoxes([["Top", "A"]]), theirs);
    expect(conflicts).toEqual([]);
    expect(await textView(bytes)).toBe(
      await textView(textBoxes([["Top", "A", link("Site")]], { options, width: 200 })),
    );
  });

  test.each([
    ["it is resized twice", ...[100, 200, 300].map((width) => textBoxes([["A"]], { width }))],
    [
      "its group is rearranged, so that the boxes cannot be told apart",
      textBoxes([["the first"], ["the second"]]),
      textBoxes([["see the first"], ["the second"]]),
      textBoxes([["the second"], ["the first"]], { width: 200 }),
    ],
  ])("conflicts as a whole if %s", async (_, ...versions) => {
    const { bytes, conflicts } = await merged(...versions);
    expect(conflicts).toMatchObject([{ isMarked: true }]);
    expect(bodyOf(bytes).match(/<mc:AlternateContent/g)).toHaveLength(2);
  });
});
