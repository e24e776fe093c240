import { expect, test } from "vitest";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { convert } from "../support/libreoffice.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { shown } from "../support/shown.js";
import { book, budget, joined, named, validated } from "../support/workbooks.js";

const costs = (range) => named("Costs", `Budget!${range}`);
const BASE = "Rent 1; Food 2; Fuel 3";

/** Base, ours, theirs and the result. */
const CLEAN = {
  "a value and its style": [
    BASE,
    "Rent 5; Food 2; Fuel 3",
    "Rent *1; Food 2; Fuel 3",
    "Rent *5; Food 2; Fuel 3",
  ].map((text) => budget(text)),
  "a new row above a new formula": [
    budget(BASE),
    budget(`Tax 9; ${BASE}`),
    budget(`${BASE} =B3*2`),
    budget(`Tax 9; ${BASE} =B4*2`),
  ],
  "a new row above new merged cells and a new name": [
    budget(BASE),
    budget(`Tax 9; ${BASE}`),
    budget(BASE, joined("C2:D2"), costs("$B$1:$B$3")),
    budget(`Tax 9; ${BASE}`, joined("C3:D3"), costs("$B$2:$B$4")),
  ],
  "records added under a validation": [
    budget(BASE, validated("B1:B3")),
    budget(`${BASE}; Tax 4`, validated("B1:B4")),
    budget(`${BASE}; Toys 5`, validated("B1:B4")),
    budget(`${BASE}; Tax 4; Toys 5`, validated("B1:B5")),
  ],
  "a renamed sheet and a new sheet that refers to it": [
    book({ Old: BASE }),
    book({ New: BASE }),
    book({ Old: BASE, Sum: "Total =Old!B1" }),
    book({ New: BASE, Sum: "Total =New!B1" }),
  ],
  "reordered and removed sheets, and an edit": [
    book({ A: BASE, B: "x 1", C: "y 2" }),
    book({ B: "x 1", A: BASE }),
    book({ A: BASE, B: "x 7", C: "y 2" }),
    book({ B: "x 7", A: BASE }),
  ],
};

/** Base, ours, theirs and the place of the conflict. */
const CONFLICTING = {
  "one cell": [budget(BASE), budget("Rent 5; Food 2; Fuel 3"), budget("Rent 6; Food 2; Fuel 3"), "Budget!B1"],
  "a deleted and edited row": [
    budget(BASE),
    budget("Rent 1; Fuel 3"),
    budget("Rent 1; Food 7; Fuel 3"),
    "Budget!2:2",
  ],
  "a formula on a deleted row": [budget(BASE), budget("Rent 1; Fuel 3"), budget(`${BASE} =B2`), "Budget!C2"],
  "overlapping merged cells": [
    budget(BASE),
    budget(BASE, joined("C1:D1")),
    budget(BASE, joined("D1:E1")),
    "Budget!C1:D1",
  ],
  "a value under merged cells": [
    budget(BASE),
    budget(BASE, joined("B3:C3")),
    budget(`${BASE} 8`),
    "Budget!C3",
  ],
  "a deleted name in a new formula": [
    budget(BASE, costs("$B$1")),
    budget(BASE),
    budget(`${BASE} =Costs`, costs("$B$1")),
    "Budget!C3",
  ],
  "a deleted and edited sheet": [
    book({ A: BASE, B: "x 1" }),
    book({ A: BASE }),
    book({ A: BASE, B: "x 2" }),
    "the sheet B",
  ],
  "two new sheets of one name": [
    book({ A: BASE }),
    book({ A: BASE, B: "x 1" }),
    book({ A: BASE, B: "y 2" }),
    "the sheet B",
  ],
};

test.each(Object.entries(CLEAN))("merges %s", async (_, [base, ours, theirs, expected]) => {
  const { bytes, conflicts } = await merged(base, ours, theirs);
  expect(conflicts).toEqual([]);
  expect(await shown(bytes)).toBe(await shown(expected));
});

test.each(Object.entries(CONFLICTING))("reports %s", async (_, [base, ours, theirs, place]) => {
  expect((await merged(base, ours, theirs)).conflicts.map((conflict) => conflict.place)).toEqual([place]);
});

test("a favoured side settles a cell without a note", async () => {
  const [base, ours, theirs] = CONFLICTING["one cell"];
  expect(await shown((await merged(base, ours, theirs, "theirs")).bytes)).toBe(await shown(theirs));
});

describeWith(["soffice"], "in LibreOffice", () => {
  test("a cell in conflict keeps ours and has a note, and totals are up to date", async () => {
    const version = (a, b, c) =>
      xlsx({
        Budget: [
          ["Rent", a],
          ["Food", b],
          ["Fuel", c],
          ["All", { formula: "SUM(B1:B3)", value: a + b + c }],
        ],
      });
    const { bytes } = await merged(version(1, 2, 3), version(10, 2, 4), version(1, 200, 5));
    expect(String(partsOf(bytes)["xl/workbook.xml"])).toContain('fullCalcOnLoad="1"');
    const folder = sandbox();
    folder.write("merged.xlsx", bytes);
    const result = String(convert(folder, "fods", ["merged.xlsx"])("merged.xlsx"));
    expect(result).toMatch(/<office:annotation.*Theirs: 5.*Base: 3/s);
    expect(result).toContain('office:value="214"');
  });
});
