import fc from "fast-check";
import { expect, test } from "vitest";
import { ods } from "../../scripts/samples/ods.js";
import { Conflicts } from "../../src/align/conflicts.ts";
import { planWorkbook } from "../../src/sheet/plan/plan-workbook.ts";
import { merged } from "../support/merge.js";
import { readableLines } from "../support/text-view.js";

// The model knows which row is which, while the merge has to work that out from the cells.
const ROWS = [0, 1, 2, 3, 4, 5];
const BASE = [
  ...ROWS.map((row) => [`id${row}`, `name${row}`, "same", `value${row}`]),
  ["end", "of", "the", "table"],
];
const rowChange = fc.record({
  inserts: fc.constantFrom(false, false, false, true),
  action: fc.constantFrom("keep", "keep", "keep", "keep", "keep", "delete", 2, 3),
});
const changes = fc.tuple(...ROWS.map(() => rowChange));

/** The rows after the changes of one side or both. */
function applied(sides) {
  const rows = ROWS.flatMap((row) => {
    const own = Object.entries(sides).map(([side, list]) => ({ side, ...list[row] }));
    const added = own
      .filter(({ inserts }) => inserts)
      .map(({ side }) => ["a", "b", "c", "d"].map((letter) => side + row + letter));
    const cells = BASE[row].map(
      (cell, column) => own.find(({ action }) => action === column)?.side.concat(row, "edit") ?? cell,
    );
    return own.some(({ action }) => action === "delete") ? added : [...added, cells];
  });
  return [...rows, BASE.at(-1)];
}

function clash(ours, theirs) {
  return ROWS.some((row) => {
    const actions = [ours[row].action, theirs[row].action];
    const edits = actions.filter(Number.isInteger);
    return edits.length === 2 ? edits[0] === edits[1] : edits.length === 1 && actions.includes("delete");
  });
}

function planned(versions) {
  const gridOf = (rows) => ({
    name: "S",
    columns: [],
    rows: rows.map((cells, row) => ({
      start: row + 1,
      count: 1,
      settings: "",
      cells: cells.map((text, column) => ({ start: column + 1, count: 1, content: `'${text}`, style: "" })),
    })),
  });
  const [base, ours, theirs] = versions.map(gridOf);
  const conflicts = new Conflicts();
  const { rows } = planWorkbook([{ name: "S", grids: { base, ours, theirs } }], conflicts).sheets[0];
  return {
    isClean:
      conflicts.list.length === 0 &&
      rows.every(({ cells }) => cells.every((cell) => cell.conflicts.length === 0)),
    rows: rows.map(({ cells }) =>
      cells.map((cell) => cell.cells[cell.from.content]?.content.slice(1)).join(" "),
    ),
  };
}

test("a clean plan has each edit on its own row, and a clash is never clean", () => {
  let [clean, possible] = [0, 0];
  const property = fc.property(changes, changes, (ours, theirs) => {
    const { isClean, rows } = planned([BASE, applied({ ours }), applied({ theirs })]);
    if (clash(ours, theirs)) return !isClean;
    possible++;
    if (!isClean) return true;
    clean++;
    // Where a row was deleted, the order of the new rows around it is open.
    expect(rows.toSorted()).toEqual(
      applied({ ours, theirs })
        .map((cells) => cells.join(" "))
        .sort(),
    );
    return true;
  });
  fc.assert(property, { seed: 5, numRuns: 1000 });
  expect(clean / possible).toBeGreaterThan(0.6);
});

test("an ods merges as its plan says, and an unchanged side gives the other", async () => {
  const property = fc.asyncProperty(changes, changes, async (ours, theirs) => {
    const versions = [BASE, applied({ ours }), applied({ theirs })];
    const [base, left, right] = versions.map((rows) => ods({ S: rows }));
    const [plan, result] = [planned(versions), await merged(base, left, right)];
    expect(result.conflicts.length === 0).toBe(plan.isClean);
    if (plan.isClean)
      expect(await readableLines(result.bytes)).toEqual(
        await readableLines(ods({ S: plan.rows.map((row) => row.split(" ")) })),
      );
    const resaved = ods({ S: BASE }, { styles: " " });
    expect(await readableLines((await merged(base, resaved, right)).bytes)).toEqual(
      await readableLines(right),
    );
    expect(await readableLines((await merged(base, left, resaved)).bytes)).toEqual(await readableLines(left));
  });
  await fc.assert(property, { seed: 5, numRuns: 40 });
});

test("an edit follows its row through any reordering, or conflicts", () => {
  const order = fc.shuffledSubarray(BASE, { minLength: BASE.length - 1 });
  const property = fc.property(
    order,
    fc.constantFrom(...BASE),
    fc.constantFrom(2, 3, 4),
    (reordered, target, column) => {
      const edit = (rows) => rows.map((row) => (row === target ? row.toSpliced(column, 1, "edit") : row));
      for (const sides of [
        [reordered, edit(BASE)],
        [edit(BASE), reordered],
      ]) {
        const { isClean, rows } = planned([BASE, ...sides]);
        if (!isClean) continue;
        expect(reordered).toContain(target);
        expect(rows.map((row) => row.trim()).filter(Boolean)).toEqual(
          edit(reordered).map((cells) => cells.join(" ")),
        );
      }
    },
  );
  fc.assert(property, { seed: 5, numRuns: 500 });
});
