import { xlsx } from "../samples/xlsx.js";
import { LAUNCHER, Scratch } from "../scratch.js";
import { atMost, kib, ledgerRows, report, withBaseline } from "./support.js";

const EDITS = [
  (rows) => rows,
  (rows) => rows.with(20_000, rows[20_000].with(7, 42)),
  (rows) => rows.with(3, rows[3].with(2, "A new label near the top")),
  (rows) => rows.toSpliced(100, 0, [0, "An inserted row", null, null, 1.5]),
  (rows) => rows.with(40_000, rows[40_000].with(1, "Corrected")),
];

function tidiedBlob(input) {
  return new Scratch().run(process.execPath, [LAUNCHER, "clean", "--tidy", "all"], { input });
}

let rows = ledgerRows(50_000);
const versions = EDITS.map((edit) => {
  rows = edit(rows);
  return xlsx({ Ledger: rows });
});
const baseline = Scratch.repository(withBaseline).commitVersions("ledger.xlsx", versions).packedSize();
const tidied = Scratch.repository().commitVersions("ledger.xlsx", versions.map(tidiedBlob)).packedSize();
report(
  "five versions of a large workbook, relative to one copy",
  tidied / versions[0].length,
  atMost(1),
  `${kib(tidied)}; one copy ${kib(versions[0].length)}; the baseline ${kib(baseline)}`,
);
