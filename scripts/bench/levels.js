// The measurement behind smudge's default level.
import { readFileSync } from "node:fs";
import { xlsx } from "../samples/xlsx.js";
import { LAUNCHER, Scratch } from "../scratch.js";
import { format, histories, ledgerRows, medianSeconds, report } from "./support.js";

const scratch = new Scratch();
const filter = (input, ...args) => scratch.run(process.execPath, [LAUNCHER, ...args], { input });
const latest = histories().map(({ paths }) => readFileSync(paths.at(-1)));
const samples = [xlsx({ Ledger: ledgerRows(56_000) }), ...latest].map((document) =>
  filter(document, "clean"),
);
const sizesAt = (level) => samples.map((stored) => filter(stored, "smudge", "--level", level).length);

const reference = sizesAt("6");
for (const level of ["1", "2", "3", "4", "6"]) {
  const worst = Math.max(...sizesAt(level).map((size, index) => size / reference[index]));
  const [seconds] = medianSeconds([() => filter(samples[0], "smudge", "--level", level)], 3);
  report(
    `level ${level}: largest size relative to level 6`,
    worst,
    undefined,
    `${format(seconds)} s for the large workbook`,
  );
}
