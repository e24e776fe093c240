import { expect, test } from "vitest";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { linesOf } from "../support/sheet-lines.js";
import { budget } from "../support/workbooks.js";

const SHEET = "xl/worksheets/sheet1.xml";
const sheetOf = (rows) => sheetXml("worksheet", `<sheetData>${rows.join("\n  ")}\n</sheetData>`);
const record = (row, name, amount, quote = '"') =>
  `<row r="${row}" spans="1:2"><c r="A${row}" t="inlineStr"><is><t>${name}</t></is></c><c r="B${row}"><v>${amount}</v></c></row>`.replaceAll(
    '"',
    quote,
  );

test.each(['"', "'"])("a row that is left alone keeps its markup, quoted with %s", async (quote) => {
  const book = (rent, fuel) => {
    const rows = [
      record(1, "Rent", rent, quote),
      record(2, "F&#111;od", "2.50", quote),
      record(3, "Fuel", fuel, quote),
    ];
    return xlsx({ S: [] }, { parts: { [SHEET]: { data: sheetOf(rows) } } });
  };
  const { bytes } = await merged(book(1, 3), book(5, 3), book(1, 7));
  const sheet = String((await partsOf(bytes))[SHEET]);
  expect(sheet).toContain(
    `${record(1, "Rent", 5, quote)}\n  ${record(2, "F&#111;od", "2.50", quote)}\n  <row`,
  );
  expect(await linesOf(bytes)).toContain("| Fuel | 7 |");
});

test("a row whose markup is unchanged is an edit if its string has changed", async () => {
  const { bytes, conflicts } = await merged(
    budget("Rent 1 a; Food 2 b"),
    budget("Rent 1 a; Food 5 b"),
    budget("Rent 1 c; Food 2 b"),
  );
  expect(conflicts).toEqual([]);
  expect((await linesOf(bytes)).slice(1)).toEqual(["| Rent | 1 | c |", "| Food | 5 | b |"]);
});

describeWith(["openpyxl"], "formats that both sides changed", () => {
  const SCRIPT = `
import sys, openpyxl
from openpyxl.styles import *
if sys.argv[1] == "write":
    for name in "base", "first", "second":
        book = openpyxl.Workbook()
        book.active.append(["Rent", 5])
        cell = book.active["B1"]
        if name == "first":
            cell.font = Font("Calibri", 11, b=True)
            cell.border = Border(top=Side("thin"))
            cell.alignment = Alignment("center")
            cell.number_format = "0.000"
        if name == "second":
            cell.font = Font("Calibri", 11, color="FF0000")
            cell.border = Border(left=Side("thick"))
            cell.alignment = Alignment(wrap_text=True)
            cell.fill = PatternFill("solid", "FFFF00")
            cell.protection = Protection(locked=False)
        book.save(name + ".xlsx")
else:
    cell = openpyxl.load_workbook("merged.xlsx").active["B1"]
    print(cell.font.name, cell.font.b, cell.font.color.rgb, cell.border.top.style, cell.border.left.style,
          cell.alignment.horizontal, cell.alignment.wrap_text, cell.number_format, cell.fill.fgColor.rgb,
          cell.protection.locked)`;

  test.each([
    ["first", "second"],
    ["second", "first"],
  ])("become one with the properties of both, if ours is the %s", async (ours, theirs) => {
    const folder = sandbox();
    const python = (step) => folder.must("/usr/bin/python3", ["-c", SCRIPT, step]);
    python("write");
    const { bytes, conflicts } = await merged(
      ...["base", ours, theirs].map((name) => folder.read(`${name}.xlsx`)),
    );
    expect(conflicts).toEqual([]);
    folder.write("merged.xlsx", bytes);
    expect(String(python("read").stdout).trim()).toBe(
      "Calibri True 00FF0000 thin thick center True 0.000 00FFFF00 False",
    );
  });
});

describeWith(["openpyxl"], "a style that one side defined anew", () => {
  const SCRIPT = `
import sys, openpyxl
from openpyxl.styles import *
from openpyxl.utils.indexed_list import IndexedList
if sys.argv[1] == "write":
    for name in "base", "restyled", "typed":
        book = openpyxl.Workbook()
        if name == "restyled":
            book._fonts = IndexedList([Font("Arial", 14)])
            book._named_styles["Normal"].font = Font("Arial", 14)
        book.add_named_style(NamedStyle("Input", font=Font("Courier", 20 if name == "restyled" else 10)))
        sheet = book.active
        for row in ["Rent", 5], ["Food", 6], ["Fuel", 7]: sheet.append(row)
        sheet["B1"].style = "Input"
        if name == "restyled": sheet["B3"].number_format = "0.000"
        if name == "typed":
            sheet["C1"] = "new"
            sheet["B2"].fill = PatternFill("solid", "FFFF00")
            sheet["A3"].font = Font("Times", 9)
        book.save(name + ".xlsx")
else:
    book = openpyxl.load_workbook("merged.xlsx")
    sheet = book.active
    for name in "Normal", "Input": print(name, book._named_styles[name].font.name, book._named_styles[name].font.sz)
    for cell in "A1", "B1", "C1", "A3": print(cell, sheet[cell].font.name, sheet[cell].font.sz)
    print(sheet["B2"].fill.fgColor.rgb, sheet["B3"].number_format)`;

  test("reaches the cells that the other side typed, and keeps the formats of both", async () => {
    const folder = sandbox();
    const python = (step) => String(folder.must("/usr/bin/python3", ["-c", SCRIPT, step]).stdout);
    python("write");
    const [base, ...sides] = ["base", "restyled", "typed"].map((name) => folder.read(`${name}.xlsx`));
    for (const [ours, theirs] of [sides, sides.toReversed()]) {
      const { bytes, conflicts } = await merged(base, ours, theirs);
      expect(conflicts).toEqual([]);
      folder.write("merged.xlsx", bytes);
      expect(python("read").trim().split("\n")).toEqual([
        "Normal Arial 14.0",
        "Input Courier 20.0",
        "A1 Arial 14.0",
        "B1 Courier 20.0",
        "C1 Arial 14.0",
        "A3 Times 9.0",
        "00FFFF00 0.000",
      ]);
    }
  });
});

test("our shared formula is spelled out in rows that theirs has sorted", async () => {
  const shared = (rent) => budget(`Item Cost Tax; Rent ${rent} <C2:C5>=B2*2; Food 2 ^; Toys 3 ^; Fuel 4 ^`);
  const sorted = budget("Item Cost Tax; Food 2 =B2*2; Fuel 4 =B3*2; Rent 1 =B4*2; Toys 3 =B5*2");
  const { bytes, conflicts } = await merged(shared(1), shared(9), sorted);
  expect(conflicts).toEqual([]);
  const sheet = String((await partsOf(bytes))[SHEET]);
  expect(sheet.match(/<f.*?(<\/f>|\/>)/g)).toEqual([2, 3, 4, 5].map((row) => `<f>B${row}*2</f>`));
  expect((await linesOf(bytes)).slice(2).map((line) => line.slice(2, 10))).toEqual([
    "Food | 2",
    "Fuel | 4",
    "Rent | 9",
    "Toys | 3",
  ]);
});

test("our width follows a column that theirs has moved", async () => {
  const rows = [
    ["Item", "Cost", "Note"],
    ["Rent", 1, "due"],
    ["Food", 2, "paid"],
  ];
  const wide = '<cols><col min="3" max="3" width="40" customWidth="1"/></cols>';
  const moved = rows.map(([item, cost, note]) => [note, item, cost]);
  const { bytes, conflicts } = await merged(
    xlsx({ S: rows }),
    xlsx({ S: { rows, before: wide } }),
    xlsx({ S: moved }),
  );
  expect(conflicts).toEqual([]);
  expect(String((await partsOf(bytes))[SHEET])).toContain(
    '<cols><col min="1" max="1" width="40" customWidth="1"/></cols>',
  );
  expect(await linesOf(bytes)).toContain("| due | Rent | 1 |");
});
