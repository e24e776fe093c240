import { describe, expect, test } from "vitest";
import { entriesOf } from "../../scripts/fuzz/properties.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { onePlus, RECORD, xlsb } from "../../scripts/samples/xlsb.js";
import { diffLines } from "../support/diffs.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { linesOf, textOf } from "../support/sheet-lines.js";

const ERRORS = ["#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"];
/** Its record needs two bytes for its length. */
const LONG = "long".repeat(40);
/** The two lowest bits of an RkNumber. */
const [HUNDREDTHS, INTEGER] = [1, 2];
const ONE_AND_A_HALF = 0x3ff80000;
const compiled = (value, hex) => ({ value, formula: Buffer.from(hex, "hex") });

/** Each row's cells, and how they read. */
const KINDS = [
  [
    ["Shared é", { value: "Inline 😀", inline: true }, "Shared é", LONG],
    ["Shared é", "Inline 😀", "Shared é", LONG],
  ],
  [
    [1234.5, null, true, false],
    ["1234.5", "", "TRUE", "FALSE"],
  ],
  [
    [
      (-7 << 2) | INTEGER,
      (1234 << 2) | INTEGER | HUNDREDTHS,
      ONE_AND_A_HALF,
      ONE_AND_A_HALF | HUNDREDTHS,
    ].map((rk) => ({ rk })),
    ["-7", "12.34", "1.5", "0.015"],
  ],
  [
    [
      { value: 0.256, format: "0.0%" },
      { value: 45000, format: "yyyy-mm-dd" },
    ],
    ["25.6%", "2023-03-15"],
  ],
  [ERRORS, ERRORS],
];
// =1+2, ="a", =#N/A and =TRUE
const FORMULAS = [
  { value: 3, formula: onePlus(2) },
  compiled("a", "1701006100"),
  compiled("#N/A", "1c2a"),
  compiled(true, "1d01"),
];
const SAMPLE = xlsb({
  Kinds: KINDS.map(([cells]) => cells),
  Formulas: { rows: [FORMULAS], state: "hidden" },
});
const FROM_1904 = xlsb({ Dates: [[{ value: 1, format: "yyyy-mm-dd" }]] }, { is1904: true });

describe("show", () => {
  test("has each kind of cell, sheet by sheet", async () => {
    expect(await linesOf(SAMPLE)).toEqual([
      "# Sheet: Kinds",
      ...KINDS.map(([, texts]) => `| ${texts.join(" | ")} |`),
      "# Sheet: Formulas (hidden)",
      "| 3 (formula) | a (formula) | #N/A (formula) | TRUE (formula) |",
    ]);
  });

  test("counts days from 1904 where the workbook does", async () => {
    expect(await linesOf(FROM_1904)).toContain("| 1904-01-02 |");
  });
});

describeWith(["soffice"], "LibreOffice", () => {
  test("reads the samples as we do", () => {
    const folder = sandbox().write("a.xlsb", SAMPLE).write("b.xlsb", FROM_1904);
    // UTF-8, cells as they are shown, and a file for each sheet.
    convert(folder, "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,true,false,false,-1", [
      "a.xlsb",
      "b.xlsb",
    ]);
    const rowsOf = (name) =>
      folder
        .text(`converted/${name}.csv`)
        .trim()
        .split("\n")
        .map((line) => line.replace(/,+$/, "").split(","));
    expect(rowsOf("a-Kinds")).toEqual(KINDS.map(([, texts]) => texts));
    expect(rowsOf("a-Formulas")).toEqual([["3", "a", "#N/A", expect.stringMatching(/^(TRUE|1)$/)]]);
    expect(rowsOf("b-Dates")).toEqual([["1904-01-02"]]);
  });
});

describe("diff", () => {
  const [HEAD, FOOD] = [
    ["Item", "Cost"],
    ["Food", 7],
  ];
  const costs = (rent, more) => xlsb({ Costs: { rows: [HEAD, ["Rent", rent], FOOD], ...more } });
  const sum = (value, addend) => ({ value, formula: onePlus(addend) });

  test.each([
    ["a value", costs(3), costs(4), /B2 \(Rent, Cost\): 3 → 4$/],
    ["a formula with the same result", costs(sum(3, 2)), costs(sum(3, 5)), /B2 .*formula changed/],
    ["a formula that was overwritten", costs(sum(3, 2)), costs(3), /B2 .*overwritten by a value/],
    ["a number that became text", costs(3), costs("3"), /B2 .*another type of value/],
    ["an inserted row", costs(3), xlsb({ Costs: [HEAD, ["Tax", 1], ["Rent", 3], FOOD] }), /^\+ .*Tax/],
  ])("names %s, even with formatting ignored", async (_, before, after, change) => {
    const lines = await diffLines(before, after, { ignore: new Set(["formatting"]) });
    expect(lines.filter((line) => /^[-+~] /.test(line))).toEqual([expect.stringMatching(change)]);
  });

  test.each([
    ["a number format", costs({ value: 3, format: "0.00" }), /B2.*number format/],
    ["a hidden row", costs(3, { hiddenRows: [2] }), /row 2.*hidden/],
    ["a renamed sheet", xlsb({ Bills: [HEAD, ["Rent", 3], FOOD] }), /Bills.*was .*Costs/s],
  ])("names %s", async (_, after, change) => {
    expect((await diffLines(costs(3), after)).join("\n")).toMatch(change);
  });

  test("is empty where only the way of storing a cell differs", async () => {
    const stored = (text, number) => xlsb({ Data: [[text, "Next", number]] });
    expect(
      await diffLines(stored("Text", 7), stored({ value: "Text", inline: true }, { rk: (7 << 2) | INTEGER })),
    ).toEqual([]);
  });
});

describe("damage", () => {
  const SHEET = "xl/worksheets/sheet1.bin";
  const changing = (type, change) =>
    xlsb(
      { Data: [["Text", 1]] },
      { change: (records) => records.flatMap((record) => (record[0] === type ? change(record) : [record])) },
    );

  test("a shared string that is missing spoils only its cell", async () => {
    expect(await linesOf(changing(RECORD.sharedString, () => []))).toContain("| (no string 0) | 1 |");
  });

  test("a record of an unknown type is a change", async () => {
    const withRecord = (byte) => changing(RECORD.row, (row) => [row, [3000, Buffer.of(byte)]]);
    expect(await linesOf(withRecord(1))).toContain("| Text | 1 |");
    expect(await diffLines(withRecord(1), withRecord(2))).not.toEqual([]);
  });

  test("a text that is longer than its record is named as the cause", async () => {
    const cut = changing(RECORD.sharedString, ([type, data]) => [[type, data.subarray(0, -2)]]);
    expect(await textOf(cut)).toMatch(/^\[shown part by part, because .* too short/);
  });

  test("a sheet that is cut short or missing is named as the cause", async () => {
    const { [SHEET]: sheet, ...others } = Object.fromEntries(await entriesOf(SAMPLE));
    expect(await textOf(zipOf({ ...others, [SHEET]: sheet.subarray(0, 20) }))).toContain(
      `${SHEET} ends in the middle of a record`,
    );
    expect(await textOf(zipOf(others))).toContain(`${SHEET} is missing`);
  });
});
