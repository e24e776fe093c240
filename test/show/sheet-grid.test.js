import { describe, expect, it } from "vitest";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { outlineText } from "../../src/formats/outline-text.ts";
import { readOutline } from "../../src/formats/read-outline.ts";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { textOf } from "../support/sheet-lines.js";

const gridOf = async (bytes) => (await readOutline(bytes)).sections[0].grid;
const cellsOf = ({ rows }) => rows.flatMap(({ cells }) => cells);
const withSheet = (data) =>
  xlsx({ S: [["Tea", { value: 1, bold: true }]] }, { parts: { "xl/worksheets/sheet1.xml": { data } } });
const sheetOf = (rows) => sheetXml("worksheet", `<sheetData>${rows}</sheetData>`);

describe("the grid of an xlsx sheet", () => {
  const ROWS =
    '<row r="1" ht="30" customHeight="1"><c r="A1" t="s"><v>0</v></c><c r="B1" s="1"><v>0.10000000000000001</v></c>' +
    '<c r="C1" t="b"><v>1</v></c><c r="D1" t="inlineStr"><is><t>a &amp; b</t></is></c></row>' +
    '<row r="3"><c r="A3"><f t="shared" si="0" ref="A3:B3">A1&lt;2</f><v>7</v></c><c r="B3"><f t="shared" si="0"/></c>' +
    '<c r="C3" t="e"><v>#N/A</v></c><c r="D3"><v>1.50</v></c></row>';
  const plain = sheetOf(ROWS);

  it.each([
    ["as Excel spells it", plain],
    ["indented", plain.replace(/<\/?(row|c)\b/g, "\n  $&")],
    ["with single quotes", sheetOf(ROWS.replaceAll('"', "'"))],
    ["with a prefix", plain.replace(/<(\/?)(?=[a-z])/g, "<$1x:").replace("xmlns=", "xmlns:x=")],
    ["with a row in a comment", sheetOf(`<!-- <row r="1"><c r="A1"><v>9</v></c></row> -->${ROWS}`)],
    ["with CDATA", plain.replace("a &amp; b", "<![CDATA[a & b]]>")],
    ["in UTF-16", Buffer.from(`\ufeff${plain.replace("UTF-8", "UTF-16")}`, "utf16le")],
  ])("is the same %s", async (_, data) => {
    const grid = await gridOf(withSheet(data));
    expect(grid.rows.map((row) => [row.start, grid.settingsOf(row)])).toEqual([
      [1, { height: "30" }],
      [3, {}],
    ]);
    const cells = cellsOf(grid);
    expect(cells.map(({ content, formula }) => formula ?? content)).toEqual([
      "'Tea",
      "0.1",
      "TRUE",
      "'a & b",
      "A1<2",
      "B1<2",
      "#N/A",
      "1.5",
    ]);
    expect(cells.slice(0, 2).map((cell) => [grid.textOf(cell), grid.formatOf(cell)])).toEqual([
      ["Tea", {}],
      ["0.1", { bold: "on" }],
    ]);
  });

  it.each([
    ["an unknown entity", '<row r="1"><c r="A1" t="str"><v>&nbsp;</v></c></row>'],
    ["a repeated attribute", '<row r="1" ht="1" ht="2"/>'],
    ["an open row", '<row r="1"><c r="A1"/>'],
  ])("is not read from a row with %s", async (_, rows) => {
    expect(await textOf(withSheet(sheetOf(rows)))).toContain("sheet1.xml is not well-formed XML");
  });
});

it("shows rows and cells in order, with or without a grid, however the file lists them", async () => {
  const cell = (address, value) => `<c r="${address}"><v>${value}</v></c>`;
  const file = withSheet(
    sheetOf(`<row r="2">${cell("B2", 4)}${cell("A2", 3)}</row><row r="1">${cell("A1", 1)}</row>`),
  );
  for (const withoutGrids of [true, false])
    expect(outlineText(await readOutline(file, { withoutGrids }))).toContain("| 1 |\n| 3 | 4 |\n");
});

describe("a workbook read after another version with the same rows", () => {
  const book = ({ text = "Tea", format = "yyyy-mm-dd", properties = "" }) =>
    xlsx({ S: [[text], [{ value: 45000, format }]] }, { properties });

  it.each([
    ["strings", { text: "Coffee" }],
    ["styles", { format: "0.00" }],
    ["first day", { properties: '<workbookPr date1904="1"/>' }],
  ])("shows its own %s", async (_, change) => {
    const earlier = await readOutline(book({}));
    expect(outlineText(await readOutline(book(change), { earlier }))).toBe(await textOf(book(change)));
  });
});

describeWith(["openpyxl", "soffice"], "formats that openpyxl wrote", () => {
  const FORMATS = {
    "font = Font('Arial', 14, b=True, i=True, u='double', strike=True, color='FF0000')": {
      font: "Arial",
      "font size": "14",
      bold: "on",
      italic: "on",
      underline: "double",
      strikethrough: "on",
      "font colour": "#FF0000",
    },
    "fill = PatternFill('solid', Color(theme=4, tint=0.7999816888943144))": { fill: "#DCE6F2" },
    "fill = PatternFill('solid', Color(indexed=13))": { fill: "#FFFF00" },
    "border = Border(top=Side('thin'), left=Side('medium', color='0000FF'))": {
      "top border": "thin",
      "left border": "medium #0000FF",
    },
    "alignment = Alignment('left', 'top', 45, True, indent=2)": {
      alignment: "left",
      "vertical alignment": "top",
      rotation: "45",
      wrap: "on",
      indent: "2",
    },
    "protection = Protection(False, True)": { locked: "off", "formula hidden": "on" },
    "number_format = 'mm-dd-yy'": { "number format": "m/d/yyyy" },
    "number_format = 'DD.MM.YYYY'": { "number format": "dd.mm.yyyy" },
    "number_format = '0 \"kg\";[Red]-0'": { "number format": '0" kg";[red]-0' },
    "number_format = 'General'": {},
  };

  it("have named properties, and keep their keys through a save in LibreOffice", async () => {
    const folder = sandbox();
    const script = [
      "from openpyxl import Workbook",
      "from openpyxl.styles import *",
      "book = Workbook()",
      ...Object.keys(FORMATS).map((format, index) => `book.active.cell(${index + 1}, 1, 5).${format}`),
      "book.active.row_dimensions[1].height = 20",
      "book.active.column_dimensions['A'].width = 30.7109375",
      "book.save('book.xlsx')",
    ];
    folder.must("/usr/bin/python3", ["-c", script.join("\n")]);
    const written = await gridOf(folder.read("book.xlsx"));
    const saved = await gridOf(convert(folder, "xlsx", ["book.xlsx"])("book.xlsx"));
    for (const grid of [written, saved]) {
      expect(cellsOf(grid).map((cell) => grid.formatOf(cell))).toEqual(Object.values(FORMATS));
      expect(grid.settingsOf(grid.columns[0])).toEqual({ width: "31" });
    }
    const keysOf = ({ rows }) => rows.map(({ settings, cells }) => [settings, cells[0].style]);
    expect(keysOf(saved)).toEqual(keysOf(written));
  });
});
