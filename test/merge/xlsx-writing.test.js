import { expect, test } from "vitest";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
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
