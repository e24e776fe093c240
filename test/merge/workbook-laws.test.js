import { join } from "node:path";
import { expect, test } from "vitest";
import { BASE, editedPairs, mergedRecords, rowsOf, WRITERS } from "../support/ledger-model.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

const PAIRS = editedPairs(Number(process.env.SEED ?? 7), Number(process.env.PAIRS ?? 120));

function readGrids(files, extension) {
  const folder = sandbox();
  const names = files.map((bytes, index) => {
    folder.write(`${index}.${extension}`, bytes);
    return `${index}.${extension}`;
  });
  return JSON.parse(
    folder.must("/usr/bin/python3", [join(PROJECT, "test/support/read_grids.py"), ...names]).stdout,
  );
}

const trimmed = (rows) =>
  rows
    .map((row) =>
      row
        .map((cell) => String(cell ?? ""))
        .join("|")
        .replace(/\|+$/, ""),
    )
    .filter(Boolean);

/** Each record is there once, whole and with every edit. Each formula reads its own record, and the total reads all. */
function expectLawful(grid, pair, winner) {
  const columns = grid[0].filter(Boolean);
  expect(columns.toSorted(), pair.edits).toEqual(
    [...new Set([...pair.ours.columns, ...pair.theirs.columns])].sort(),
  );
  const order = grid.map((row) => row[columns.indexOf("Item")]);
  const records = mergedRecords(pair, winner).records.toSorted(
    (a, b) => order.indexOf(a.Item) - order.indexOf(b.Item),
  );
  expect(trimmed(grid), `${winner} in ${pair.edits}`).toEqual(trimmed(rowsOf({ columns, records })));
}

describeWith(["openpyxl"], "random edits of a list, read back by Python", () => {
  test.each(Object.entries(WRITERS))("obey the merge laws in %s", async (extension, write) => {
    const results = [];
    let needless = 0;
    for (const pair of PAIRS) {
      const versions = [BASE, pair.ours, pair.theirs].map(write);
      const { bytes, conflicts, refusal } = await merged(...versions);
      const { hasClash } = mergedRecords(pair, "ours");
      expect(refusal, pair.edits).toBeUndefined();
      if (hasClash) expect(conflicts, pair.edits).not.toEqual([]);
      else if (conflicts.some(({ place }) => !place.startsWith("the order of"))) needless++;
      if (conflicts.length === 0) results.push({ bytes, pair, winner: "ours" });
      else
        for (const winner of ["ours", "theirs"])
          results.push({ ...(await merged(...versions, winner)), pair, winner });
    }
    const grids = readGrids(
      results.map(({ bytes }) => bytes),
      extension,
    );
    for (const [index, { pair, winner }] of results.entries()) expectLawful(grids[index], pair, winner);
    expect(needless).toBeLessThanOrEqual(PAIRS.length / 20);
  });
});
