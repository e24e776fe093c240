import { describe, expect, it } from "vitest";
import { officePackage, XML_HEADER } from "../../scripts/samples/opc.js";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { addedLines, linesOf, textOf } from "../support/sheet-lines.js";

const book = (rows, sheet = {}, options = {}) => xlsx({ S: { rows, ...sheet } }, options);
const withCells = (xml) =>
  book(
    [],
    {},
    {
      parts: { "xl/worksheets/sheet1.xml": { data: sheetXml("worksheet", `<sheetData>${xml}</sheetData>`) } },
    },
  );

describe("showing a workbook", () => {
  it("gives sheets, values as formatted, formulas and names", async () => {
    const rows = [
      ["a|b", null, "two\nlines"],
      [],
      [],
      [
        { value: 45000, format: "yyyy-mm-dd" },
        { value: 0.256, format: "0%" },
        { value: 3, formula: "B4*2" },
      ],
    ];
    const file = xlsx(
      { Budget: rows, Old: { rows: [], state: "hidden" } },
      { names: { Rate: "Budget!$B$4" } },
    );
    expect(await linesOf(file)).toEqual([
      "# Sheet: Budget",
      "| a\\|b |  | two<br>lines |",
      "(2 empty rows)",
      "| 2023-03-15 | 26% (0.256) | 3 (=B4*2) |",
      "# Sheet: Old (hidden)",
      "# Defined names",
      "Rate = Budget!$B$4",
    ]);
  });

  it("counts dates from 1904 where the workbook does, but not durations", async () => {
    const row = [
      { value: 1, format: "yyyy-mm-dd" },
      { value: 1.5, format: "[h]:mm" },
    ];
    const file = book([row], {}, { properties: '<workbookPr date1904="1"/>' });
    expect(await linesOf(file)).toContain("| 1904-01-02 | 36:00 |");
  });

  it("reads shared and array formulas, implied positions and a far corner", async () => {
    const file = withCells(
      '<row><c><f t="shared" si="0" ref="A1:B1">A2+$A2</f></c><c><f t="shared" si="0"/></c></row>' +
        '<row><c t="b"><f t="array" ref="A2:A3">C1:C2</f><v>1</v></c><c t="inlineStr"><is><t>x_x0041_</t></is></c></row>' +
        '<row r="1048576"><c r="XFD1048576" t="e"><v>#N/A</v></c></row>',
    );
    expect((await linesOf(file)).slice(1)).toEqual([
      "| (=A2+$A2) | (=B2+$A2) |",
      "| TRUE (=C1:C2) (array 2×1) | xA |",
      "(1,048,573 empty rows)",
      "| (16383 empty) | #N/A |",
    ]);
  });

  it("shows a thread once, without the note that repeats it", async () => {
    const threaded = (root, content) => ({
      data: `${XML_HEADER}<${root} xmlns="http://schemas.microsoft.com/office/spreadsheetml/2018/threadedcomments">${content}</${root}>`,
    });
    const comment = (text) => `<threadedComment ref="A1" personId="p"><text>${text}</text></threadedComment>`;
    const copy =
      '<authors><author>tc=1</author></authors><commentList><comment ref="A1" authorId="0"><text><t>Why?</t></text></comment></commentList>';
    const parts = {
      "xl/thread.xml": threaded("ThreadedComments", comment("Why?") + comment("Tax")),
      "xl/people.xml": threaded("personList", '<person id="p" displayName="Ann"/>'),
      "xl/comments.xml": { data: sheetXml("comments", copy) },
    };
    const links = { t: ["threadedComment", "../thread.xml"], c: ["comments", "../comments.xml"] };
    const file = book([[1]], { links }, { parts, links: { p: ["person", "people.xml"] } });
    expect(await linesOf(file)).toContain("| 1 (comment by Ann: Why?; comment by Ann: Tax) |");
  });

  it("reads the values of a binary workbook", async () => {
    const numbers = (...values) => Buffer.from(Int32Array.from(values).buffer);
    const text = (content) => Buffer.concat([numbers(content.length), Buffer.from(content, "utf16le")]);
    const record = (type, ...fields) => {
      const data = Buffer.concat(fields);
      return Buffer.concat([Buffer.from([...(type < 128 ? [type] : [type, 1]), data.length]), data]);
    };
    const cells = [
      record(0, numbers(0, 0, 0)),
      record(6, numbers(0, 0), text("Tea")),
      record(2, numbers(2, 0, (-125 << 2) | 3)),
    ];
    const file = officePackage({
      "xl/workbook.bin": {
        type: "application/vnd.ms-excel.sheet.binary.macroEnabled.main",
        data: record(156, numbers(1, 1), text("s"), text("Stock")),
        links: { s: ["worksheet", "sheet1.bin"] },
      },
      "xl/sheet1.bin": { data: Buffer.concat(cells) },
    });
    expect(await linesOf(file)).toEqual(["# Sheet: Stock (hidden)", "| Tea |  | -1.25 |"]);
  });
});

describe("the difference between two workbooks", () => {
  const ledger = (top, dataTop) =>
    Array.from({ length: 500 }, (_, index) => {
      const row = top + index + 1;
      return [
        `item ${index}`,
        `=A${row}*$A$${top}`,
        `=SUM(B$${top + 1}:B${row})`,
        `=Data!A${dataTop + index}`,
      ];
    });

  it("is a few lines when a row is inserted above 500 formulas", async () => {
    const before = book([[0.2], ...ledger(1, 1)]);
    expect(await addedLines(before, book([["new"], [0.2], ...ledger(2, 1)]))).toHaveLength(2);
    expect(await addedLines(before, book([[0.2], ...ledger(1, 2)]))).toHaveLength(1);
    expect(await linesOf(before)).toContain(
      "| item 9 | (=A[r]*$A$[same]) | (=SUM(B$[same]:B[r])) | (=Data!A[next]) |",
    );
  });

  it("is one line when a row is inserted above formulas that share only a reference", async () => {
    const priced = (top) => Array.from({ length: 9 }, (_, index) => [index, `=A${top + index}*${index}`]);
    expect(await addedLines(book(priced(1)), book([["new"], ...priced(2)]))).toEqual(["| new |"]);
  });

  it("is one line when an insertion renumbers strings and styles", async () => {
    const rows = [[{ value: "a", bold: true }], [{ value: 1, format: "0.0" }]];
    expect(await addedLines(book(rows), book([[{ value: "n", format: "@" }], ...rows]))).toHaveLength(1);
  });

  it.each([
    [
      "digits that rounding hides",
      book([[{ value: 1.01, format: "0" }]]),
      book([[{ value: 1.02, format: "0" }]]),
    ],
    ["a number that became text", book([[1]]), book([["1"]])],
    ["text that looks like a formula", book([["=A2"]]), book([["(=A2)"]])],
    ["a bold empty cell", book([[1]]), book([[1, { bold: true }]])],
    [
      "a hidden row",
      withCells("<row><c><v>1</v></c></row>"),
      withCells('<row hidden="1"><c><v>1</v></c></row>'),
    ],
    ["a column's width", book([]), book([], { before: '<cols><col min="1" max="1" width="30"/></cols>' })],
    [
      "hidden tabs",
      book([]),
      book([], {}, { properties: '<bookViews><workbookView showSheetTabs="0"/></bookViews>' }),
    ],
    ["protection", book([]), book([], {}, { properties: '<workbookProtection lockStructure="1"/>' })],
  ])("shows %s", async (_, before, after) => expect(await addedLines(before, after)).toHaveLength(1));

  it("shows no save noise", async () => {
    const saved = (count) =>
      book(
        [[1]],
        {
          before: `<dimension ref="A1:A${count}"/><sheetViews><sheetView tabSelected="${count % 2}"><selection activeCell="A${count}"/></sheetView></sheetViews>`,
        },
        {
          properties: `<fileVersion rupBuild="${count}"/><bookViews><workbookView xWindow="${count}"/></bookViews>`,
        },
      );
    expect(await textOf(saved(1))).toBe(await textOf(saved(2)));
  });
});

describeWith(["openpyxl"], "a workbook that openpyxl wrote", () => {
  it("has its merges, links and comments in their cells, and its header and chart below", async () => {
    const folder = sandbox();
    const script = `
import openpyxl, openpyxl.chart as chart, openpyxl.comments as comments
book = openpyxl.Workbook()
sheet = book.active
sheet.append(["Title", None, "Site", 4])
sheet.merge_cells("A1:B1")
sheet["C1"].hyperlink = "https://example.com/"
sheet["D1"].comment = comments.Comment("Check", "Ann")
sheet.oddHeader.center.text = "Draft"
bars = chart.BarChart()
bars.title = "Sales"
book.create_chartsheet("Bars").add_chart(bars)
book.save("book.xlsx")`;
    folder.must("/usr/bin/python3", ["-c", script]);
    expect((await linesOf(folder.read("book.xlsx"))).map((line) => line.trim())).toEqual(
      expect.arrayContaining([
        "| Title (merged 1×2) |  | Site (link to https://example.com/) | 4 (comment by Ann: Check) |",
        "[header] &CDraft",
        "# Sheet: Bars (chart)",
        "Sales",
      ]),
    );
  });
});

it("says so when a workbook's styles refer to each other in a circle", async () => {
  const styles = '<fonts><font><xf fontId="0"/></font></fonts><cellXfs><xf fontId="0"/></cellXfs>';
  const bytes = book([[1]], {}, { parts: { "xl/styles.xml": { data: sheetXml("styleSheet", styles) } } });
  expect(await textOf(bytes)).toContain(
    "because the styles in xl/styles.xml refer to each other in a circle",
  );
});
