import { describe, expect, test } from "vitest";
import { docx, run, WORD_NAMESPACES } from "../../scripts/samples/docx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";

const p = (...content) => `<w:p>${content.join("")}</w:p>`;
const styled = (properties, ...content) => p(`<w:pPr>${properties}</w:pPr>`, ...content);
const step = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const opening = (code) =>
  `${step("begin")}<w:r><w:instrText xml:space="preserve"> ${code} </w:instrText></w:r>${step("separate")}`;
const field = (code, result) => opening(code) + run(result) + step("end");
const simpleField = (code, result) => `<w:fldSimple w:instr=" ${code} ">${run(result)}</w:fldSimple>`;
const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);
const linesOf = (xml) =>
  all(xml, /<w:p>(.*?)<\/w:p>/g).map((line) => all(line, /<w:t\b[^>]*>([^<]*)/g).join(""));

/** Merges with either side as ours, and hands each result's parts to `check`. */
async function bothWays(base, one, other, check) {
  for (const [ours, theirs] of [
    [one, other],
    [other, one],
  ]) {
    const { bytes, conflicts } = await merged(base, ours, theirs);
    expect(conflicts).toEqual([]);
    const parts = partsOf(bytes);
    check(parts["word/document.xml"], parts);
  }
}

describe("a table of contents", () => {
  /** As after a refresh, which names the bookmarks from `serial` on. A section is [heading, page, text]. */
  function report(serial, sections, extra = "") {
    const name = (index) => `_Toc${serial + index}`;
    const entry = ([title, page], index) =>
      p(
        index ? "" : opening("TOC \\o"),
        `<w:hyperlink w:anchor="${name(index)}">${run(title)}<w:r><w:tab/></w:r>`,
        `${field(`PAGEREF ${name(index)} \\h`, page)}</w:hyperlink>`,
      );
    const section = ([title, , text], index) => [
      styled(
        '<w:pStyle w:val="Heading1"/>',
        `<w:bookmarkStart w:id="${index}" w:name="${name(index)}"/>${run(title)}<w:bookmarkEnd w:id="${index}"/>`,
      ),
      text,
    ];
    return docx([...sections.map(entry), p(step("end"), run(extra)), ...sections.flatMap(section)]);
  }
  const [soil, seed, water, harvest] = [
    ["Soil", "1", "Dig it deep"],
    ["Seed", "2", "Sow it thin"],
    ["Water", "3", "Pour at dusk"],
    ["Harvest", "4", "Pick when ripe"],
  ];
  const headingsLedTo = (xml) =>
    all(xml, /w:anchor="(\w+)"/g).map((name) =>
      all(xml, new RegExp(`name="${name}"/>.*?<w:t>(\\w+)`, "g")).join(),
    );

  test("that both sides refreshed stands once, and leads to its headings", () =>
    bothWays(
      report(100, [soil, seed]),
      report(200, [["Soil", "5", "Dig it deeper"], seed]),
      report(300, [soil, ["Seed", "7", "Sow it thick"]], "Note"),
      (xml) => {
        expect(linesOf(xml)).toEqual([
          "Soil5",
          "Seed7",
          "Note",
          "Soil",
          "Dig it deeper",
          "Seed",
          "Sow it thick",
        ]);
        expect(headingsLedTo(xml)).toEqual(["Soil", "Seed"]);
        expect(xml).not.toContain("w:dirty");
      },
    ));

  test.each([200, 300])("lists what both sides added, and is marked for a refresh (%i)", (serial) =>
    bothWays(
      report(100, [seed, water]),
      report(200, [soil, seed, water]),
      report(serial, [seed, water, harvest]),
      (xml) => {
        expect(headingsLedTo(xml)).toEqual(["Soil", "Seed", "Water", "Harvest"]);
        expect(all(xml, /w:dirty="true"\/>.*?> (\w+)/g)).toEqual(["TOC"]);
      },
    ),
  );

  test("does not keep a section that one side deleted", () =>
    bothWays(
      report(100, [soil, seed, water]),
      report(200, [seed, water]),
      report(300, [soil, seed, water]),
      (xml) => {
        expect(linesOf(xml)).toEqual(["Seed2", "Water3", "", "Seed", "Sow it thin", "Water", "Pour at dusk"]);
        expect(headingsLedTo(xml)).toEqual(["Seed", "Water"]);
      },
    ));

  test("keeps a bookmark that one side set in it", () => {
    const mark = '<w:bookmarkStart w:id="9" w:name="here"/><w:bookmarkEnd w:id="9"/>';
    const listing = (page, extra = "") =>
      docx([p(opening("TOC"), run(`Soil ${page}`), extra), p(step("end"))]);
    return bothWays(listing(1), listing(2), listing(3, mark), (xml) =>
      expect([linesOf(xml), all(xml, /w:name="(\w+)/g)]).toEqual([["Soil 3", ""], ["here"]]),
    );
  });

  test("that one side deleted and the other refreshed is gone", () =>
    bothWays(
      report(100, [soil]),
      docx(["# Soil", "Dig it deep"]),
      report(300, [["Soil", "9", "Dig it now"]]),
      (xml) => expect(linesOf(xml)).toEqual(["Soil", "Dig it now"]),
    ));
});

test("an index that both sides refreshed keeps the page setup before it", () => {
  const index = (width, ...entries) =>
    docx([
      styled(`<w:sectPr><w:pgSz w:w="${width}"/></w:sectPr>`, opening('INDEX \\c "2"')),
      ...entries,
      styled('<w:sectPr><w:cols w:num="2"/></w:sectPr>'),
      p(step("end")),
    ]);
  return bothWays(
    index(9000, "Kale, 1"),
    index(9000, "Kale, 2"),
    index(7000, "Kale, 3", "Leek, 4"),
    (xml) => {
      expect(linesOf(xml).join("|")).toMatch(/^\|Kale, [23]\|Leek, 4\|\|$/);
      expect(all(xml, /pgSz w:w="(\d+)/g)).toEqual(["7000"]);
    },
  );
});

describe("a field", () => {
  const citing = (text, reference) => docx(["Intro", p(run(text), reference), "End"]);

  test("has one of its results where both sides renumbered it", () =>
    bothWays(
      citing("See part ", field("REF _Ref1 \\r", "3.1")),
      citing("Read part ", field("REF _Ref1 \\r", "3.2")),
      citing("See part ", simpleField("REF  _Ref1 \\r \\* MERGEFORMAT", "4.1")),
      (xml) => expect(linesOf(xml)[1]).toMatch(/^Read part (3\.2|4\.1)$/),
    ));

  test.each([
    ["renumbered", field("SEQ Figure", "1"), field("SEQ Figure", "2")],
    ["respelled", field("SEQ Figure", "1"), simpleField("SEQ Figure", "1")],
    [
      "respelled as a link",
      field('HYPERLINK \\l "top"', "up"),
      `<w:hyperlink w:anchor="top">${run("up")}</w:hyperlink>`,
    ],
  ])("that was only %s goes with its deleted paragraph", (_, before, after) =>
    bothWays(citing("Figure ", before), docx(["Intro", "End"]), citing("Figure ", after), (xml) =>
      expect(linesOf(xml)).toEqual(["Intro", "End"]),
    ),
  );

  test("is in a conflict whole, or not at all", async () => {
    const [base, ours, theirs] = [1, 2, 3].map((part) =>
      citing("See ", field(`REF _Ref${part} \\r`, `${part}`)),
    );
    const xml = partsOf((await merged(base, ours, theirs)).bytes)["word/document.xml"];
    for (const mark of ["del", "ins"]) {
      const marked = all(xml, new RegExp(`<w:${mark} [^>]*>(.*?)</w:${mark}>`, "g")).join("");
      expect(all(marked, /fldCharType="(\w+)/g)).toEqual(["begin", "separate", "end"]);
    }
  });

  test("still conflicts where people typed its result", async () => {
    const [base, ours, theirs] = ["Ann", "Bob", "Cy"].map((name) => citing("By ", field("FORMTEXT", name)));
    expect((await merged(base, ours, theirs)).conflicts).toHaveLength(1);
  });
});

describe("an embedded object", () => {
  const object = (text, width) =>
    docx([
      p(
        run(text),
        `<w:r><w:object><v:shape xmlns:v="urn:schemas-microsoft-com:vml" style="width:${width}pt"/></w:object></w:r>`,
      ),
    ]);

  test("may drift in size on both sides", () =>
    bothWays(object("a b", 30), object("A b", 29.85), object("a B", 30.15), (xml) =>
      expect([linesOf(xml), all(xml, /width:(\w)/g).length]).toEqual([["A B"], 1]),
    ));

  test("keeps the size that one side gave it", () =>
    bothWays(object("a", 30), object("a", 29.85), object("a", 60), (xml) =>
      expect(all(xml, /width:(\d+)/g)).toEqual(["60"]),
    ));
});

test("floating shapes whose layers both sides renumbered do not conflict", () => {
  const floating = (text, ...heights) =>
    docx([
      ...heights.map((height, index) =>
        p(run(`Shape ${index}`), `<w:r><w:drawing><wp:anchor relativeHeight="${height}"/></w:drawing></w:r>`),
      ),
      text,
    ]);
  return bothWays(floating("a", 10, 20), floating("b", 2, 3), floating("a", 8, 7), (xml) =>
    expect(all(xml, /relativeHeight="(\d+)/g)).toEqual(["8", "7"]),
  );
});

test("headers are paired by their type, whatever their parts are called", () => {
  function withHeaders(headers) {
    const entries = Object.entries(headers).map(([type, lines], index) => ({
      type,
      lines,
      name: `header${index + 1}.xml`,
    }));
    const references = entries.map(({ type }) => `<w:headerReference w:type="${type}" r:id="${type}"/>`);
    const partOf = (lines) => ({
      type: "wordprocessingml.header",
      data: `<w:hdr ${WORD_NAMESPACES}>${lines.map((line) => p(run(line))).join("")}</w:hdr>`,
    });
    return docx(["Text", `<w:sectPr>${references.join("")}</w:sectPr>`], {
      links: Object.fromEntries(entries.map(({ type, name }) => [type, ["header", name]])),
      parts: Object.fromEntries(entries.map(({ name, lines }) => [`word/${name}`, partOf(lines)])),
    });
  }
  return bothWays(
    withHeaders({ even: ["Left"], default: ["Draft", "May"] }),
    withHeaders({ even: ["Left"], default: ["Final", "May"] }),
    withHeaders({ default: ["Draft", "June"] }),
    (_, parts) => {
      const headers = Object.keys(parts).filter((name) => name.startsWith("word/header"));
      expect(headers.map((name) => linesOf(parts[name]))).toEqual([["Final", "June"]]);
    },
  );
});

describe("after a first save by LibreOffice", () => {
  const styles =
    '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>';
  const RESTATED = '<w:pStyle w:val="Normal"/><w:bidi w:val="0"/><w:jc w:val="left"/>';
  const saved = (text, properties = RESTATED) =>
    styled(properties, `<w:r><w:rPr></w:rPr><w:t>${text}</w:t></w:r>`);

  test("restated formatting is no edit", () =>
    bothWays(
      docx(["One", "Two", "Three"], { styles }),
      docx([saved("One more"), saved("Two"), saved("Three")], { styles }),
      docx([styled('<w:pStyle w:val="Heading1"/><w:jc w:val="center"/>', run("One")), "Three"], { styles }),
      (xml) => {
        expect(linesOf(xml)).toEqual(["One more", "Three"]);
        expect(all(xml, /w:val="(\w+)"/g)).toEqual(["Heading1", "center"]);
      },
    ));

  describe("a paragraph that the other side deleted", () => {
    const base = docx(["One", styled('<w:divId w:val="7"/><w:ind w:left="721"/>', run("Two"))], { styles });
    const resaved = (properties) => docx([saved("One"), saved("Two", properties)], { styles });
    const without = docx(["One"], { styles });

    test("goes if it looks as it did", () =>
      bothWays(base, resaved('<w:ind w:left="720"/>'), without, (xml) =>
        expect(linesOf(xml)).toEqual(["One"]),
      ));

    test("conflicts if it was centred", async () =>
      expect((await merged(base, resaved('<w:jc w:val="center"/>'), without)).conflicts).toHaveLength(1));
  });

  test("a plain paragraph takes the properties of both sides", () =>
    bothWays(
      docx(["One"], { styles }),
      docx([saved("One", `${RESTATED}<w:outlineLvl w:val="2"/>`)], { styles }),
      docx([styled('<w:jc w:val="center"/>', run("One"))], { styles }),
      (xml) => expect(xml).toContain('<w:pPr><w:jc w:val="center"/><w:outlineLvl w:val="2"/></w:pPr>'),
    ));

  test.each(["bullet", "decimal"])(
    "a new %s list stays apart from the other side's list with its id",
    (format) => {
      const numbering = (kind) =>
        `<w:abstractNum w:abstractNumId="1"><w:lvl w:ilvl="0"><w:numFmt w:val="${kind}"/></w:lvl></w:abstractNum>` +
        '<w:num w:numId="1"><w:abstractNumId w:val="1"/></w:num>';
      const listed = (kind, blocks) => docx(blocks, { styles, inner: { numbering: numbering(kind) } });
      const item = (text) => saved(text, '<w:numPr><w:numId w:val="1"/></w:numPr>');
      return bothWays(
        listed("upperRoman", ["Middle"]),
        listed("decimal", [item("First"), saved("Middle")]),
        listed(format, [saved("Middle"), item("Last")]),
        (xml, parts) => {
          const find = (pattern) => parts["word/numbering.xml"].match(pattern)[1];
          const ids = all(xml, /numId w:val="(\d+)"/g).map((id) => find(`numId="${id}"><[^"]*"(\\d+)`));
          expect(new Set(ids).size).toBe(2);
          expect(ids.map((id) => find(`abstractNumId="${id}".*?numFmt w:val="(\\w+)`))).toEqual([
            "decimal",
            format,
          ]);
        },
      );
    },
  );
});
