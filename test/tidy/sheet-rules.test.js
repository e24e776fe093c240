import { describe, expect, test } from "vitest";
import { ods, odsCell } from "../../scripts/samples/ods.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { parseTidyRules, TIDY_RULES } from "../../src/formats/tidy/rules.ts";
import { cleaned, smudged } from "../support/filters.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { partsOf, readZip } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

const SHEET = "xl/worksheets/sheet1.xml";
const STRINGS = "xl/sharedStrings.xml";
const MARKER = "<!--zipdoc:refs-->";
const RICH = "<si><r><rPr><b/></rPr><t>bold</t></r></si>";

const tidied = (bytes, rules) => cleaned(bytes, { tidy: parseTidyRules(rules) });
const tidiedParts = async (bytes, rules) => partsOf(await tidied(bytes, rules));
const gridOf = (parts) => /<sheetData>(.*)<\/sheetData>/s.exec(parts[SHEET])[1];
const worksheet = (grid, head = "") => sheetXml("worksheet", `${head}<sheetData>${grid}</sheetData>`);
const firstRow = (...cells) =>
  `<row r="1">${cells.map((cell, index) => `<c r="${"ABCDEF"[index]}1"${cell}</c>`).join("")}</row>`;
const shared = (index) => ` t="s"><v>${index}</v>`;
const computed = (formula, attributes = "") => `><f${attributes}>${formula}</f><v>7</v>`;

function workbook(sheet, { strings = "", parts, ...options } = {}) {
  return xlsx(
    { Data: [] },
    {
      ...options,
      parts: {
        [SHEET]: { type: "spreadsheetml.worksheet", data: sheet },
        [STRINGS]: { type: "spreadsheetml.sharedStrings", data: sheetXml("sst", strings) },
        ...parts,
      },
    },
  );
}

test("calcchain removes the part, its relationship and its content type", async () => {
  const bytes = workbook(worksheet(""), {
    links: { chain: ["calcChain", "calcChain.xml"] },
    parts: { "xl/calcChain.xml": { type: "spreadsheetml.calcChain", data: sheetXml("calcChain", "") } },
  });
  expect(JSON.stringify(await tidiedParts(bytes, "refs"))).toContain("calcChain");
  expect(JSON.stringify(await tidiedParts(bytes, "calcchain"))).not.toContain("calcChain");
});

describe("strings", () => {
  test("inlines plain text with its spaces and escapes, and removes the empty table", async () => {
    const strings = '<si><t xml:space="preserve"> a_x000D_&#13;&amp; </t></si>';
    const parts = await tidiedParts(workbook(worksheet(firstRow(shared(0))), { strings }), "strings");
    expect(gridOf(parts)).toBe(
      firstRow(' t="inlineStr"><is><t xml:space="preserve"> a_x000D_&#13;&amp; </t></is>'),
    );
    expect(JSON.stringify(parts)).not.toContain("sharedStrings");
  });

  test("keeps rich and phonetic text shared, in the order of first use", async () => {
    const phonetic = '<si><t>東</t><rPh sb="0" eb="1"><t>ヒガシ</t></rPh></si>';
    const strings = `<si><t>unused</t></si>${RICH}${phonetic}`;
    const bytes = workbook(worksheet(firstRow(shared(2), shared(1), shared(2))), { strings });
    const parts = await tidiedParts(bytes, "strings");
    expect(gridOf(parts)).toBe(firstRow(shared(0), shared(1), shared(0)));
    expect(parts[STRINGS]).toContain(` count="3" uniqueCount="2">${phonetic}${RICH}</sst>`);
  });

  test.each([
    ["an index is outside the table", 1, {}],
    ["a macro sheet may use the table", 0, { macros: ["xlMacrosheet", "macrosheets/sheet1.xml"] }],
    ["it has a revision log", 0, { log: ["revisionHeaders", "revisions/revisionHeaders.xml"] }],
  ])("leaves a workbook alone if %s", async (_, index, links) => {
    const bytes = workbook(worksheet(firstRow(shared(0), shared(index))), {
      strings: "<si><t>a</t></si>",
      links,
    });
    expect(await tidiedParts(bytes, "strings")).toEqual(partsOf(bytes));
  });

  test("leaves a workbook alone if a cell stands outside a row", async () => {
    const grid = firstRow(shared(0), `><c${shared(0)}</c>`);
    const bytes = workbook(worksheet(grid), { strings: "<si><t>a</t></si>" });
    expect(await tidiedParts(bytes, "strings")).toEqual(partsOf(bytes));
  });

  test("does not count an item inside another", async () => {
    const strings = "<si><si><t>inner</t></si></si><si><t>second</t></si>";
    const parts = await tidiedParts(workbook(worksheet(firstRow(shared(1))), { strings }), "strings");
    expect(gridOf(parts)).toBe(firstRow(' t="inlineStr"><is><t>second</t></is>'));
  });
});

describe("values", () => {
  test("drops results and asks for a recalculation", async () => {
    const [master, follower] = ['<f t="shared" ref="B1:C1" si="0">LEN(A1)</f>', '<f t="shared" si="0"/>'];
    const grid = firstRow(' t="str"><f>"My("</f><v>My(</v>', `>${master}<v>3</v>`, `>${follower}<v>1</v>`);
    const parts = await tidiedParts(workbook(worksheet(grid), { names: { One: "Data!$A$1" } }), "values");
    expect(gridOf(parts)).toBe(firstRow('><f>"My("</f>', `>${master}`, `>${follower}`));
    expect(parts["xl/workbook.xml"]).toContain('</definedNames><calcPr fullCalcOnLoad="1"/>');
  });

  test.each([
    ["an external link", computed("[1]Rates!A1")],
    ["a name for an external link", computed("Rate*2")],
    ["an array formula", computed("A1:A2*2", ' t="array" ref="B1:B2"')],
    ["a data table", computed("", ' t="dataTable" ref="B1:B2" r1="A1"')],
    ["a cell with two results", `${computed("1+2")}<v>3</v>`],
    ["a reference to a table's column", computed("SUM([Price])")],
    ["a format that depends on the language", computed('TEXT(A1,"0,0")')],
    ["a function that depends on the program", computed('CELL("filename")')],
  ])("keeps the result of %s", async (_, cell) => {
    const bytes = workbook(worksheet(firstRow(computed("1+6"), cell)), { names: { Rate: "[1]Rates!$A$1" } });
    expect(gridOf(await tidiedParts(bytes, "values"))).toBe(firstRow("><f>1+6</f>", cell));
  });

  test.each([
    ["a macro's function", "MyRate(1)"],
    ["a web service", '_xlfn.WEBSERVICE("x")'],
    ["a function that needs its source open", "SUMIF([1]Rates!A:A,1)"],
    ["manual calculation", "1", '<calcPr calcMode="manual"/>'],
    ["iteration", "1", '<calcPr iterate="1"/>'],
  ])("keeps every result of a workbook with %s", async (_, formula, properties) => {
    const bytes = workbook(worksheet(firstRow(computed("1+6"), computed(formula))), { properties });
    expect(await tidiedParts(bytes, "values")).toEqual(partsOf(bytes));
  });
});

describe("refs", () => {
  const SPARSE =
    '<row r="1"><c r="A1"/><c r="D1"><v>1</v></c><c r="ZZ1"/></row><row r="3"/>' +
    '<row r="4" s="2" customFormat="1"><c r="B4"/></row><row r="900"><c r="A900"/></row>';
  const sparse = worksheet(SPARSE, '<cols><col min="3" max="3" style="1"/></cols>');

  test("drops addresses, and fills short gaps with blanks in the style of their row or column", async () => {
    const parts = await tidiedParts(workbook(sparse), "refs");
    expect(parts[SHEET]).toContain(`?>${MARKER}`);
    expect(gridOf(parts)).toBe(
      '<row><c/><c  /><c s="1"  /><c><v>1</v></c><c r="ZZ1"/></row><row  /><row/>' +
        '<row s="2" customFormat="1"><c s="2"  /><c/></row><row r="900"><c/></row>',
    );
  });

  test("does not fill a gap of hidden rows", async () => {
    const sheet = worksheet(
      '<row r="1"/><row r="3"/>',
      '<sheetFormatPr defaultRowHeight="15" zeroHeight="1"/>',
    );
    expect(gridOf(await tidiedParts(workbook(sheet), "refs"))).toBe('<row/><row r="3"/>');
  });

  test.each([
    ["gaps", sparse, true],
    ["a prefix", sparse.replace(/<(\/?)(?=\w)/g, "<$1x:").replace("xmlns=", "xmlns:x="), true],
    ["UTF-16", Buffer.from(`\ufeff${sparse.replace("UTF-8", "UTF-16")}`, "utf16le"), true],
    [
      "Strict names",
      sparse.replace(/schemas[^"]*2006\/main/, "purl.oclc.org/ooxml/spreadsheetml/main"),
      true,
    ],
    [
      "unusual tags",
      worksheet(`<row r="1"><c s="0" r="A1"/><c r='B1'/><c r="C1"  /><c r="A1"/></row>`),
      true,
    ],
    ["a damaged tag", worksheet('<row r="1"><c r="A1"="1"/><c r="B1"/></row>'), true],
    ["cells that never had addresses", worksheet('<row r="1"><c/><c r="B1"/></row>'), false],
    ["a comment", worksheet('<row r="1"><!-- <c r="A1"/> --></row>'), false],
  ])("a sheet with %s comes back byte for byte", async (_, sheet, isShortened) => {
    const dataOf = (bytes) => readZip(bytes).entries.find(({ name }) => name === SHEET).data;
    const blob = await tidied(workbook(sheet), "refs");
    expect(dataOf(blob).equals(Buffer.from(sheet))).toBe(!isShortened);
    expect(dataOf(await smudged(blob))).toEqual(Buffer.from(sheet));
  });

  test.each([`${MARKER}<notes><c/></notes>`, `${MARKER}<sheetData><row`, `<a>${MARKER}</a>`])(
    "a checkout leaves %s as it is",
    async (text) => {
      expect(partsOf(await smudged(zipOf({ "a.xml": text })))).toEqual({ "a.xml": text });
    },
  );
});

describe("noise", () => {
  const views = (view) => worksheet("", `<sheetViews>${view}</sheetViews>`);

  test.each([
    [
      '<sheetView tabSelected="1" topLeftCell="A9"><selection activeCell="B9"/></sheetView>',
      '<sheetView tabSelected="1"></sheetView>',
    ],
    [
      '<sheetView topLeftCell="A5"><pane ySplit="2" topLeftCell="C90" state="frozen"/></sheetView>',
      '<sheetView topLeftCell="A5"><pane ySplit="2" topLeftCell="A7" state="frozen"/></sheetView>',
    ],
  ])("resets the cursor and the scrolling of %s", async (before, after) => {
    expect((await tidiedParts(workbook(views(before)), "noise"))[SHEET]).toBe(views(after));
  });

  test("joins the spans of one style in an OpenDocument cell", async () => {
    const span = (style, text) => `<text:span text:style-name="${style}">${text}</text:span>`;
    const spans = `${span("A", "a")}${span("A", "b")}${span("A", "c")}${span("B", "d")} ${span("B", "e")}`;
    const parts = await tidiedParts(ods({ Data: [[odsCell("", `<text:p>${spans}</text:p>`)]] }), "noise");
    expect(parts["content.xml"]).toContain(`<text:p>${span("A", "abc")}${span("B", "d")} ${span("B", "e")}<`);
  });
});

const MIXED = workbook(
  worksheet(
    `${firstRow(shared(1), shared(0), "><v>4</v>")}<row r="3" spans="2:3">` +
      '<c r="B3"><f>C1*2</f><v>8</v></c><c r="C3" t="str"><f>A1&amp;B1</f><v>a bold</v></c></row>',
  ),
  { strings: `${RICH}<si><t xml:space="preserve">a </t></si>` },
);

test("every set of rules gives a blob that a checkout and another clean keep", async () => {
  for (let set = 1; set < 2 ** TIDY_RULES.length; set++) {
    const rules = TIDY_RULES.filter((_, index) => (set >> index) & 1).join();
    const blob = await tidied(MIXED, rules);
    expect((await tidied(blob, rules)).equals(blob), rules).toBe(true);
    expect((await tidied(await smudged(blob), rules)).equals(blob), rules).toBe(true);
  }
});

describeWith(["soffice"], "LibreOffice", () => {
  test("shows the same values in the blob and in its checkout", async () => {
    const [folder, blob] = [sandbox(), await tidied(MIXED, "all")];
    folder.write("blob.xlsx", blob);
    folder.write("checkout.xlsx", await smudged(blob));
    const names = ["blob.xlsx", "checkout.xlsx"];
    const exported = convert(folder, "csv", names);
    for (const name of names) expect(exported(name).toString()).toBe("a ,bold,4\n,,\n,8,a bold\n");
  });
});

describe("a long row of ordinary cells", () => {
  const cells = Array.from({ length: 1200 }, (_, index) => `<c><v>${index}</v></c>`);
  const rowOf = (gap, list = cells) => `<row>${list.map((cell) => gap + cell).join("")}</row>`;
  const sheetAfter = async (sheet, rules) => String((await tidiedParts(workbook(sheet), rules))[SHEET]);

  test.each(["", "\r\n  "])(
    "keeps its gaps %j under noise, and gets a line a cell under indent",
    async (gap) => {
      const sheet = worksheet(rowOf(gap));
      expect(await sheetAfter(sheet, "noise")).toBe(sheet);
      expect(await sheetAfter(sheet, "indent")).toContain(
        `<row>\n\t\t\t${cells.join("\n\t\t\t")}\n\t\t</row>`,
      );
    },
  );

  test("stays as it is if one cell is not well-formed", async () => {
    const sheet = worksheet(rowOf("", cells.with(7, "<c><v>a & b</v></c>")));
    expect(await sheetAfter(sheet, "noise,indent")).toBe(sheet);
  });
});

describe("folding ordinary rows changes no rule's output", () => {
  // A comment anywhere keeps a sheet from being folded.
  const COMMENT = "<!--read row by row-->";
  const strings = `<si><t>é $&amp; 😀</t></si>${RICH}<si><r><t>other</t></r></si>`;
  const contents = [
    shared(2),
    shared(0),
    ' t="str"><f>"€"&amp;A1</f><v>&#8364;</v>',
    ' s="1"><v>1.5</v>',
    shared(1),
    computed("A1", ' t="shared" ref="A1:A9" si="0"'),
    computed("", ' t="shared" si="0"'),
  ];

  /** Long enough for several runs, with gaps in the addresses, and now and then a row that cannot be folded. */
  function gridWith(gap) {
    const rows = Array.from({ length: 900 }, (_, index) => {
      const number = index + 1 + Math.floor(index / 50);
      const cells = [..."ABE"].map(
        (column, place) => `${gap}<c r="${column}${number}"${contents[(index + place) % 7]}</c>`,
      );
      if (index % 400 === 3) cells.push(`<c r="F${number}" t="s"> <v>2</v> </c>`);
      const height = index % 450 === 7 ? ' ht="30"' : "";
      return `${gap}<row r="${number}" spans="1:5"${height}>${cells.join("")}${gap}</row>`;
    });
    return rows.join("");
  }

  const cases = [...TIDY_RULES.filter((rule) => rule !== "calcchain"), "all"].flatMap((rules) =>
    ["", "\r\n "].map((gap) => [rules, gap]),
  );
  test.each(cases)("%s, with gaps of %j", async (rules, gap) => {
    const sheet = worksheet(gridWith(gap));
    const folded = await tidiedParts(workbook(sheet, { strings }), rules);
    const parsed = await tidiedParts(workbook(sheet + COMMENT, { strings }), rules);
    expect(folded[SHEET]).not.toBe(sheet);
    expect({ ...folded, [SHEET]: folded[SHEET] + COMMENT }).toEqual(parsed);
  });

  test("in a row as wide as a sheet", async () => {
    const cells = Array(16_384).fill(`<c><f>${"&amp;".repeat(100)}</f></c>`);
    const parts = await tidiedParts(workbook(worksheet(`<row>${cells.join("")}</row>`)), "indent");
    expect(gridOf(parts) === `\n\t\t<row>\n\t\t\t${cells.join("\n\t\t\t")}\n\t\t</row>\n\t`).toBe(true);
  });
});
