import { xlsx } from "../samples/xlsx.js";
import { LAUNCHER, Scratch } from "../scratch.js";
import {
  atLeast,
  atMost,
  ledgerRows,
  medianSeconds,
  PYTHON,
  peakMegabytes,
  report,
  versus,
} from "./support.js";

const OPENPYXL = `
import sys, openpyxl
for sheet in openpyxl.load_workbook(sys.argv[1], read_only=True):
    for row in sheet.iter_rows(values_only=True):
        print(*row, sep="|")`;

const ledger = ledgerRows(50_000);
const workbooks = {
  "500,000 cells": ledger,
  "500,000 cells with dates, amounts and formulas": ledger.map((cells, index) => [
    { value: 40_000 + (index >> 4), format: "yyyy-mm-dd" },
    ...cells.slice(1, 7),
    { value: index * 1.37, format: "#,##0.00" },
    cells[8],
    { value: index * 2.74, formula: `H${index + 1}*$I$1` },
  ]),
};

const scratch = new Scratch();
for (const [name, rows] of Object.entries(workbooks)) {
  // Without a dimension, openpyxl would read the sheet twice.
  scratch.write("big.xlsx", xlsx({ Ledger: { rows, before: `<dimension ref="A1:J${rows.length}"/>` } }));
  const show = [LAUNCHER, "show", "big.xlsx"];
  const [ours, theirs] = medianSeconds(
    [() => scratch.run(process.execPath, show), () => scratch.run(PYTHON, ["-c", OPENPYXL, "big.xlsx"])],
    3,
  );
  report(`showing ${name}, times as fast as openpyxl`, theirs / ours, atLeast(1), versus(ours, theirs));
  report("… peak MB", peakMegabytes(scratch, [process.execPath, ...show]), atMost(500));
}
