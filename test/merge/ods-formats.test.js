import { describe, expect, test } from "vitest";
import { ods, odsCell, odsRow } from "../../scripts/samples/ods.js";
import { readOutline } from "../../src/formats/read-outline.ts";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { readableLines } from "../support/text-view.js";

const contentOf = ({ bytes }) => String(partsOf(bytes)["content.xml"]);
const gridOf = async (bytes) => (await readOutline(bytes)).sections[0].grid;
const number = (value, attributes) =>
  odsCell(`${attributes} office:value-type="float" office:value="${value}"`, `<text:p>${value}</text:p>`);
const text = (words, attributes) =>
  odsCell(`${attributes} office:value-type="string"`, `<text:p>${words}</text:p>`);
const cellStyle = (inner, attributes = "") =>
  `<style:style style:name="ce1" style:family="table-cell" ${attributes}>${inner}</style:style>`;
const styled = (styles) =>
  ods(
    {
      S: [
        ["a", number(1, 'table:style-name="ce1"')],
        ["b", 2],
      ],
    },
    { styles },
  );

async function formatAt(bytes, row, column) {
  const grid = await gridOf(bytes);
  return grid.formatOf(grid.rows[row].cells[column]);
}

/** The result with the sides either way round, both of which must be clean. */
async function cleanMerges(base, ours, theirs) {
  const results = [await merged(base, ours, theirs), await merged(base, theirs, ours)];
  expect(results.flatMap(({ conflicts }) => conflicts)).toEqual([]);
  return results;
}

const BOLD = '<style:text-properties fo:font-weight="bold"/>';
const cellProperties = (attributes) => `<style:table-cell-properties ${attributes}/>`;
const NUMBERS = 'xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0"';
const THOUSANDS = `<number:number-style ${NUMBERS} style:name="N4"><number:number number:decimal-places="2" number:min-integer-digits="1" number:grouping="true"/></number:number-style>`;

describe("the model of an ods", () => {
  // biome-ignore format: one case a line
  test.each([
    [cellStyle(BOLD), { bold: "on" }],
    [cellStyle('<style:text-properties fo:font-weight="normal" fo:font-size="10pt"/>'), {}],
    [cellStyle('<style:text-properties style:font-weight-asian="bold"/>'), { bold: "asian on" }],
    [cellStyle(cellProperties('fo:background-color="#ffff00" style:shrink-to-fit="true"')), { fill: "#FFFF00", "shrink to fit": "true" }],
    [cellStyle(cellProperties('fo:border="none" fo:border-top="0.0104in solid #000000"')), { "top border": "0.7pt solid #000000" }],
    [cellStyle(cellProperties('style:cell-protect="formula-hidden"')), { locked: "off", "formula hidden": "on" }],
    [THOUSANDS + cellStyle("", 'style:data-style-name="N4"'), { "number format": "#,##0.00" }],
  ])("names the properties of style %#", async (styles, properties) => {
    expect(await formatAt(styled(styles), 0, 1)).toEqual(properties);
  });

  const dataStyle = (kind, parts, name = "N1") =>
    `<number:${kind}-style ${NUMBERS} style:name="${name}">${parts}</number:${kind}-style>`;
  const long = (part, attributes = "") => `<number:${part} number:style="long" ${attributes}/>`;
  const literal = (words) => `<number:text>${words}</number:text>`;
  const CENTS = '<number:number number:decimal-places="2" number:min-integer-digits="1"/>';

  // biome-ignore format: one case a line
  test.each([
    ["YYYY-MM-DD", dataStyle("date", ["year", "month", "day"].map((part) => long(part)).join(literal("-")))],
    ["D MMMM", dataStyle("date", `<number:day/>${literal(" ")}${long("month", 'number:textual="true"')}`)],
    ["mm:ss.00", dataStyle("time", long("minutes") + literal(":") + long("seconds", 'number:decimal-places="2"'))],
    ["0.00%", dataStyle("percentage", CENTS + literal("%"))],
    ["[$€]0.00", dataStyle("currency", `<number:currency-symbol>€</number:currency-symbol>${CENTS}`)],
    ["[>=0]0.00;(0.00)", dataStyle("number", CENTS, "P") + dataStyle("number", `${literal("(")}${CENTS}${literal(")")}<style:map style:condition="value()&gt;=0" style:apply-style-name="P"/>`)],
  ])("gives the format code %s", async (code, styles) => {
    const book = styled(styles + cellStyle("", 'style:data-style-name="N1"'));
    expect(await formatAt(book, 0, 1)).toEqual({ "number format": code });
  });

  test("spells a value alike whatever its type", async () => {
    const cells = [
      number("1.50", ""),
      odsCell('office:value-type="date" office:date-value="1900-03-01T12:00:00"'),
      odsCell('office:value-type="time" office:time-value="PT06H00M00S"'),
      odsCell('office:value-type="boolean" office:boolean-value="true"'),
      "7",
    ];
    const { rows } = await gridOf(ods({ S: [cells] }));
    expect(rows[0].cells.map(({ content }) => content)).toEqual(["1.5", "61.5", "0.25", "TRUE", "'7"]);
  });

  test("reads one row by the styles of each version that has it", async () => {
    const book = (styles) => ods({ S: [["first"], [number(1, 'table:style-name="ce1"')]] }, { styles });
    const earlier = await readOutline(book(cellStyle(BOLD)));
    const later = await readOutline(book(cellStyle("")), { earlier });
    const grids = [earlier, later].map(({ sections }) => sections[0].grid);
    expect(grids.map((grid) => grid.formatOf(grid.rows[1].cells[0]))).toEqual([{ bold: "on" }, {}]);
  });

  test("has one width for two units", async () => {
    const book = (width) =>
      ods(
        { S: { rows: [["a"]], before: '<table:table-column table:style-name="co1"/>' } },
        {
          styles: `<style:style style:name="co1" style:family="table-column"><style:table-column-properties style:column-width="${width}"/></style:style>`,
        },
      );
    for (const grid of [await gridOf(book("1.1811in")), await gridOf(book("3.001cm"))])
      expect(grid.settingsOf(grid.columns[0])).toEqual({ width: "3 cm" });
  });
});

describe("merging the formats of an ods", () => {
  // biome-ignore format: one case a line
  test.each([
    ["a number format and a font", THOUSANDS + cellStyle("", 'style:data-style-name="N4"'), cellStyle(BOLD), { bold: "on", "number format": "#,##0.00" }],
    ["a fill and a border", cellStyle(cellProperties('fo:background-color="#ffff00"')), cellStyle(cellProperties('fo:border-left="1pt solid #000000"')), { fill: "#FFFF00", "left border": "1pt solid #000000" }],
    ["two halves of the protection", cellStyle(cellProperties('style:cell-protect="none"')), cellStyle(cellProperties('style:cell-protect="protected formula-hidden"')), { locked: "off", "formula hidden": "on" }],
  ])("one cell gets %s from two sides", async (_, ours, theirs, properties) => {
    for (const { bytes } of await cleanMerges(styled(cellStyle("")), styled(ours), styled(theirs)))
      expect(await formatAt(bytes, 0, 1)).toEqual(properties);
  });

  test("a last column's style does not reach the cells beyond it", async () => {
    const columns = (...styles) =>
      styles.map((style) => `<table:table-column table:default-cell-style-name="${style}"/>`).join("");
    const book = (rows, before) => ods({ S: { rows, before } }, { styles: cellStyle(BOLD) });
    const wide = (value) =>
      book(
        [
          ["a", value, null],
          ["b", 2, null],
        ],
        columns("ce1", "ce1", "ce1").replace(/ table:default[^/]*(?=\/>$)/, ""),
      );
    for (const result of await cleanMerges(
      wide(1),
      wide(5),
      book(
        [
          ["a", 1],
          ["b", 2],
        ],
        columns("ce1", "ce1"),
      ),
    )) {
      const { columns: listed, rows } = await gridOf(result.bytes);
      const endOf = (runs) => runs.at(-1).start + runs.at(-1).count;
      expect(endOf(listed)).toBeGreaterThanOrEqual(endOf(rows[0].cells));
    }
  });
});

describe("merging the validations of an ods", () => {
  const validation = (name, condition, base) =>
    `<table:content-validation table:name="${name}" table:condition="of:${condition}" table:base-cell-address="${base}"/>`;
  const book = (rows, ...validations) =>
    ods(
      { S: rows, T: [[1], [2], [3], [4]] },
      { before: `<table:content-validations>${validations.join("")}</table:content-validations>` },
    );
  const checked = (value, name = "val1") => number(value, `table:content-validation-name="${name}"`);
  const list = (last, base = "S.B1") =>
    validation("val1", `cell-content-is-in-list([$T.$A$1:.$A$${last}])`, base);
  const [a, b, c] = ["a", "b", "c"].map((key, index) => [key, checked(index + 1)]);

  test("another base cell is no edit", async () => {
    const rule = (row) => validation("val1", `is-true-formula([.A${row}]&lt;&gt;1)`, `S.B${row}`);
    const results = await cleanMerges(
      book([a, b, c], rule(1)),
      book([a, b, ["c", checked(9)]], rule(3)),
      book([b, c], rule(1)),
    );
    for (const result of results) {
      const rules = [...contentOf(result).matchAll(/formula\(\[\.A(\d)\].*?address="S\.B(\d)"/g)];
      expect(rules.map(([, row, base]) => row - base)).toEqual([0]);
    }
  });

  test("a longer list joins the other side's value", async () => {
    const results = await cleanMerges(
      book([a, b], list(2)),
      book([a, ["b", checked(9)]], list(2)),
      book([a, b], list(3)),
    );
    for (const result of results) expect(contentOf(result).match(/\$A\$\d\]/g)).toEqual(["$A$3]"]);
  });

  test("two new ones with one name both stay with their cells", async () => {
    const limit = (most, name = "val1") => validation(name, `cell-content()&lt;${most}`, "S.B1");
    const results = await cleanMerges(
      book([
        ["a", 1],
        ["b", 2],
      ]),
      book([a, ["b", 2]], limit(5)),
      book([["a", 1], b], limit(7)),
    );
    for (const { bytes } of results)
      expect([await formatAt(bytes, 0, 1), await formatAt(bytes, 1, 1)]).toEqual([
        { validation: "cell-content()<5" },
        { validation: "cell-content()<7" },
      ]);
  });

  test("two ranges for one list are one conflict, which either side can win", async () => {
    const [base, ours, theirs] = [2, 3, 4].map((last) => book([a, b], list(last)));
    expect((await merged(base, ours, theirs)).conflicts).toMatchObject([
      { ours: "cell-content-is-in-list(T!$A$1:$A$3)", theirs: "cell-content-is-in-list(T!$A$1:$A$4)" },
    ]);
    const settled = await mergeDocuments({ base, ours, theirs }, { take: new Map([[1, "theirs"]]) });
    expect(contentOf(settled).match(/\$A\$\d\]/g)).toEqual(["$A$4]"]);
  });
});

describe("merging the merged cells of an ods", () => {
  const title = (width) => [
    text("Title", `table:number-columns-spanned="${width}" table:number-rows-spanned="1"`),
    `<table:covered-table-cell table:number-columns-repeated="${width - 1}"/>`,
  ];
  const book = (first, ...rows) => ods({ S: [first, ...rows.map((row) => row.split(" "))] });

  test("a title grows over the columns that both sides inserted", async () => {
    const results = await cleanMerges(
      book(title(3), "a b c", "d e f"),
      book(title(4), "a x b c", "d y e f"),
      book(title(4), "a b u c", "d e v f"),
    );
    for (const { bytes } of results)
      expect(await readableLines(bytes)).toEqual(
        await readableLines(book(title(5), "a x b u c", "d y e v f")),
      );
  });

  test("a title is whole after one side inserts a column and deletes the last", async () => {
    const results = await cleanMerges(
      book(title(3), "a b c", "d e f"),
      book(title(3), "a b c", "z e f"),
      book(title(3), "a x b", "d y e"),
    );
    for (const { bytes } of results)
      expect(await readableLines(bytes)).toEqual(await readableLines(book(title(3), "a x b", "z y e")));
  });

  test("overlapping blocks are a conflict of their own", async () => {
    const versions = [["Title"], title(2), title(3)].map((first) => book(first, "a b c"));
    expect((await merged(...versions)).conflicts).toMatchObject([
      { ours: "(merged A1:B1)", theirs: "(merged A1:C1)" },
    ]);
    expect(await readableLines((await merged(...versions, "theirs")).bytes)).toEqual(
      await readableLines(versions[2]),
    );
  });

  test("a value that the other side's block would hide is a conflict", async () => {
    const versions = [["Title"], ["Title", "note"], title(3)].map((first) => book(first, "a b c"));
    const result = await merged(...versions);
    expect(result.conflicts).toMatchObject([
      { place: "S!A1:C1", ours: "note (in B1)", theirs: "(merged A1:C1)" },
    ]);
    expect(await readableLines(result.bytes)).toEqual(await readableLines(versions[1]));
  });
});

describe("merging what surrounds the cells of an ods", () => {
  const rows = [
    ["a", 1],
    ["b", 2],
    ["c", 3],
  ];
  const conditions = (...ranges) =>
    `<x:conditional-formats xmlns:x="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0">${ranges
      .map(
        (range) =>
          `<x:conditional-format x:target-range-address="${range}"><x:condition x:value="&gt;1"/></x:conditional-format>`,
      )
      .join("")}</x:conditional-formats>`;
  const names = (name, range) => ({
    after: `<table:named-expressions><table:named-range table:name="${name}" table:cell-range-address="${range}"/></table:named-expressions>`,
  });

  test("both sides add the first name", async () => {
    const [ours, theirs] = ["m", "n"].map((name) => ods({ S: rows }, names(name, "$S.$B$1")));
    for (const { bytes } of await cleanMerges(ods({ S: rows }), ours, theirs))
      expect(await readableLines(bytes)).toEqual(expect.arrayContaining(["m = S!$B$1", "n = S!$B$1"]));
  });

  test("a conflict over a name has both ranges", async () => {
    const versions = [1, 2, 3].map((row) => ods({ S: rows }, names("n", `$S.$B$${row}`)));
    expect((await merged(...versions)).conflicts).toMatchObject([
      { place: "the name n", ours: "S!$B$2", theirs: "S!$B$3" },
    ]);
  });

  test("a conditional format follows its cells, and goes with the last of them", async () => {
    const theirs = ods({ S: [...rows, conditions("S.B1:S.B1", "S.B2:S.B3")] });
    for (const result of await cleanMerges(ods({ S: rows }), ods({ S: rows.slice(1) }), theirs))
      expect(contentOf(result).match(/(?<=range-address=")[^"]*/g)).toEqual(["S.B1:S.B2"]);
  });

  const database = (range, inner, number = 0) => ({
    after: `<table:database-ranges><table:database-range table:name="__Anonymous_Sheet_DB__${number}" table:target-range-address="${range}">${inner}</table:database-range></table:database-ranges>`,
  });

  test("a new filter stays on its column", async () => {
    const filter =
      '<table:filter><table:filter-condition table:field-number="1" table:value="2" table:operator="="/></table:filter>';
    const wider = ods({ S: rows.map(([key, value]) => [key, `${key}${key}`, value]) });
    for (const result of await cleanMerges(
      ods({ S: rows }),
      wider,
      ods({ S: rows }, database("S.A1:S.B3", filter)),
    ))
      expect(contentOf(result)).toMatch(/"S.A1:S.C3".*field-number="2"/);
  });

  const condition = (field) =>
    `<table:filter><table:filter-condition table:field-number="${field}" table:value="2" table:operator="="/></table:filter>`;
  const buttons = (range, inner = "") => ({
    after: database(range, inner).after.replace(" table:target", ' table:display-filter-buttons="true"$&'),
  });
  const rule = (range, value, base = range.split(":")[0]) =>
    conditions(range).replace('"&gt;1"', `"${value}" x:base-cell-address="${base}"`);
  const ruled = (...rules) =>
    ods({ S: [...rows, rules.join("").replace(/<\/x:conditional-formats><[^>]*>/g, "")] });
  const shapes = (byName) => {
    const frames = Object.entries(byName).map(
      ([name, x]) =>
        `<draw:rect draw:name="${name}" xmlns:svg="urn:oasis:names:tc:opendocument:xmlns:svg-compatible:1.0" svg:x="${x}cm"/>`,
    );
    return ods({
      S: { rows, before: `<table:shapes>${frames.join("")}</table:shapes><table:table-column/>` },
    });
  };
  const RULES = /range-address="(.*?)".*?value="(.*?)"/g;

  // biome-ignore format: one case a line
  test.each([
    ["a conditional format that one side extended and the other rewrote", ruled(rule("S.B1:S.B2", "=1")), ruled(rule("S.B1:S.B3", "=1")), ruled(rule("S.B1:S.B2", "=2")), RULES, ["S.B1:S.B3 =2"]],
    ["a new conditional format from each side", ruled(rule("S.B1", "=1")), ruled(rule("S.B1", "=1"), rule("S.B2", "=2")), ruled(rule("S.B1", "=1"), rule("S.B3", "=3")), RULES, ["S.B1 =1", "S.B2 =2", "S.B3 =3"]],
    ["a new rule, and the deletion of the row that it is written for", ods({ S: rows }), ruled(rule("S.B1:S.B3", "formula-is([.A1]=1)")), ods({ S: rows.slice(1) }), RULES, ["S.B1:S.B2 formula-is([.A1]=1)"]],
    ["two shapes, each moved by one side", shapes({ P: 1, Q: 2 }), shapes({ P: 5, Q: 2 }), shapes({ P: 1, Q: 7, R: 3 }), /draw:name="(\w)".*?svg:x="(\w+)"/g, ["P 5cm", "Q 7cm", "R 3cm"]],
    ["a filter that one side extended and the other gave a condition", ods({ S: rows }, buttons("S.A1:S.B2")), ods({ S: rows }, buttons("S.A1:S.B3")), ods({ S: rows }, buttons("S.A1:S.B2", condition(1))), /range-address="(.*?)".*field-number="(\d)"/g, ["S.A1:S.B3 1"]],
  ])("merges %s", async (_, base, ours, theirs, pattern, expected) => {
    for (const result of await cleanMerges(base, ours, theirs)) {
      const found = Array.from(contentOf(result).matchAll(pattern), (match) => match.slice(1).join(" "));
      expect(found.sort()).toEqual(expected);
    }
  });

  const RECORDED = {
    before:
      '<table:tracked-changes><table:insertion table:id="ct1" table:type="row" table:position="2"/></table:tracked-changes>',
  };
  const wide = rows.map(([key, value]) => [key, `${key}${key}`, value]);
  const high = (height) =>
    ods(
      { S: [odsRow(rows[0], 'table:style-name="ro1"')] },
      {
        styles: `<style:style style:name="ro1" style:family="table-row"><style:table-row-properties style:row-height="${height}cm" style:use-optimal-row-height="false"/></style:style>`,
      },
    );
  const GONE = "(deleted what it refers to)";

  // biome-ignore format: one case a line
  test.each([
    ["a new name for a deleted cell", ods({ S: rows }), ods({ S: rows }, names("n", "$S.$B$1")), ods({ S: rows.slice(1) }), "the name n", "S!$B$1", GONE],
    ["a new rule that reads a deleted cell", ods({ S: rows }), ruled(rule("S.B2:S.B3", "formula-is([.$B$1]=1)")), ods({ S: rows.slice(1) }), "the conditional format of S!B2:B3", "formula-is($B$1=1)", GONE],
    ["a new filter on a deleted column", ods({ S: wide }), ods({ S: wide }, buttons("S.A1:S.C3", condition(1))), ods({ S: rows }), "the filter or database range of S!A1:C3", expect.stringContaining("value: 2"), GONE],
    ["recorded changes, and a row above them", ods({ S: rows }), ods({ S: rows }, RECORDED), ods({ S: [["n", 9], ...rows] }), "the recorded changes", "(has recorded changes)", "(moved rows or columns)"],
    ["two heights for a row", high(1), high(2), high(3), "the size or format of S!1:1", "height 2 cm", "height 3 cm"],
    ["a shape moved to two places", shapes({ P: 1 }), shapes({ P: 2 }), shapes({ P: 3 }), "the rect P in the sheet S", "rectangle x 2cm", "rectangle x 3cm"],
    ["a name that was changed and deleted", ods({ S: rows }, names("n", "$S.$B$1")), ods({ S: rows }, names("n", "$S.$B$2")), ods({ S: rows }), "the name n", "S!$B$2", "(deleted)"],
    ["a filter that got a condition, and another first column", ods({ S: rows }, buttons("S.B1:S.B3")), ods({ S: rows }, buttons("S.B1:S.B3", condition(0))), ods({ S: rows }, buttons("S.A1:S.B3")), expect.stringMatching(/^the filter/), expect.stringContaining("S!B1:B3"), expect.stringContaining("S!A1:B3")],
  ])("reports %s", async (_, base, first, second, place, one, other) => {
    expect((await merged(base, first, second)).conflicts).toMatchObject([{ place, ours: one, theirs: other }]);
    expect((await merged(base, second, first)).conflicts).toMatchObject([{ place, ours: other, theirs: one }]);
  });

  test("the settings of the last sort are no edit", async () => {
    const [ours, theirs] = [0, 1].map((field) =>
      ods(
        { S: rows },
        database(
          "S.A1:S.B3",
          `<table:sort><table:sort-by table:field-number="${field}"/></table:sort>`,
          field,
        ),
      ),
    );
    for (const result of await cleanMerges(ods({ S: rows }), ours, theirs))
      expect(contentOf(result).match(/<table:sort-by/g)).toHaveLength(1);
  });

  test("unrelated new sheets with one name both stay", async () => {
    const [ours, theirs] = ["x", "y"].map((value) => ods({ S: rows, Sheet2: [[value]] }));
    const result = await merged(ods({ S: rows }), ours, theirs);
    expect(result.conflicts).toMatchObject([{ outcome: "both stay, theirs as Sheet2 (theirs)" }]);
    expect(await readableLines(result.bytes)).toEqual(
      await readableLines(ods({ S: rows, Sheet2: [["x"]], "Sheet2 (theirs)": [["y"]] })),
    );
  });

  test("an untouched row keeps its bytes, and a result that no edit reaches stays", async () => {
    const sum = number(3, "table:formula='of:=[.B1]+[.B2]'");
    const kept = odsRow(["sum", sum], "  ");
    const book = (...last) => ods({ S: [rows[0], rows[1], kept, last] });
    for (const result of await cleanMerges(book("c", 3), book("c", 4), book("c", 3, "x"))) {
      expect(contentOf(result)).toContain(kept);
      expect(result.notices).toEqual([]);
    }
  });

  test("an indented file keeps its layout", async () => {
    const book = (first, last) =>
      ods({
        S: [
          ["a", first],
          ["b", 2],
          ["c", last],
        ].map((cells) => `${odsRow(cells).replace(" >", ">")}\n  `),
      });
    const result = await merged(book(1, 3), book(5, 3), book(1, 7));
    expect(contentOf(result)).toBe(contentOf({ bytes: book(5, 7) }));
  });

  test("a shape in a cell keeps the range that one side gave it, after the other's new row", async () => {
    const chart = (range) =>
      odsCell("", `<draw:frame><draw:object draw:notify-on-update-of-ranges="${range}"/></draw:frame>`);
    const book = (range, ...first) => ods({ S: [...first, ...rows, ["chart", chart(range)]] });
    for (const result of await cleanMerges(book("S.B1:S.B2"), book("S.B2:S.B3", ["n", 9]), book("S.B1:S.B3")))
      expect(contentOf(result).match(/(?<=ranges=")[^"]*/g)).toEqual(["S.B2:S.B4"]);
  });
});
