import { describe, expect, test } from "vitest";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { shown } from "../support/shown.js";
import {
  budget,
  chart,
  highlighted,
  named,
  pivots,
  table,
  threads,
  validated,
} from "../support/workbooks.js";

const ROWS = "Item Cost; Rent 1; Food 2; Fuel 3";
const TITLED = `Title; ${ROWS}`;
const EDITED = "Item Cost; Rent 7; Food 2; Fuel 3";
const SHARED = "Item Cost; Rent 1 <C2:C4>=B2*2; Food 2 ^; Fuel 3 ^";
const ARRAY = "Item Cost; Rent 1 {C2:C4}=B2:B4*2; Food 2; Fuel 3";
const COSTS = table("A1:B4", "Item Cost");
const PIVOT = pivots("A1:B4", "Rent Food Fuel", "E1:F4");
const ruled = (list) => budget(ROWS, highlighted(list));
const discussed = (byCell) => budget(ROWS, threads({ A1: "Hello", ...byCell }));

/** Base, ours, theirs and the result, which is the same when the sides are swapped. */
const CLEAN = {
  "a row inserted among shared formulas, and an edit of the first": [
    budget(SHARED),
    budget("Item Cost; Rent 1 <C2:C5>=B2*2; Tax 9 ^; Food 2 ^; Fuel 3 ^"),
    budget("Item Cost; Rent 1 =B2*5; Food 2 <C3:C4>=B3*2; Fuel 3 ^"),
    budget("Item Cost; Rent 1 =B2*5; Tax 9 =B3*2; Food 2 =B4*2; Fuel 3 =B5*2"),
  ],
  "new shared formulas, and a new column": [
    budget(ROWS),
    budget(SHARED),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3"),
    budget("Item Due Cost; Rent May 1 =C2*2; Food June 2 =C3*2; Fuel July 3 =C4*2"),
  ],
  "a new array formula, and a row above it": [
    budget(ROWS),
    budget(ARRAY),
    budget(TITLED),
    budget("Title; Item Cost; Rent 1 {C3:C5}=B3:B5*2; Food 2; Fuel 3"),
  ],
  "a column made bold, and a record inserted in it": [
    budget(ROWS),
    budget("Item Cost; Rent *1; Food *2; Fuel *3"),
    budget("Item Cost; Rent 1; Tax 9; Food 2; Fuel 3"),
    budget("Item Cost; Rent *1; Tax *9; Food *2; Fuel *3"),
  ],
  "a column made bold, and a record typed under it": [
    budget(ROWS),
    budget("Item Cost; Rent *1; Food *2; Fuel *3"),
    budget(`${ROWS}; Tax 9`),
    budget("Item Cost; Rent *1; Food *2; Fuel *3; Tax *9"),
  ],
  "one cell made bold, and a record typed under it": [
    budget(ROWS),
    budget("Item Cost; Rent 1; Food 2; Fuel *3"),
    budget(`${ROWS}; Tax 9`),
    budget("Item Cost; Rent 1; Food 2; Fuel *3; Tax 9"),
  ],
  "a new table, and a row above it": [
    budget(ROWS),
    budget(ROWS, COSTS),
    budget(TITLED),
    budget(TITLED, table("A2:B5", "Item Cost")),
  ],
  "a column and a row inserted in a table": [
    budget(ROWS, COSTS),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3", table("A1:C4", "Item Due Cost")),
    budget("Item Cost; Rent 1; Tax 9; Food 2; Fuel 3", table("A1:B5", "Item Cost")),
    budget("Item Due Cost; Rent May 1; Tax - 9; Food June 2; Fuel July 3", table("A1:C5", "Item Due Cost")),
  ],
  "two columns added to a table": [
    budget(ROWS, COSTS),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3", table("A1:C4", "Item Due Cost")),
    budget("Item Cost Who; Rent 1 Al; Food 2 Bo; Fuel 3 Cy", table("A1:C4", "Item Cost Who")),
    budget(
      "Item Due Cost Who; Rent May 1 Al; Food June 2 Bo; Fuel July 3 Cy",
      table("A1:D4", "Item Due Cost Who"),
    ),
  ],
  "a renamed and an inserted column of a table": [
    budget(ROWS, COSTS),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3", table("A1:C4", "Item Due Cost")),
    budget("Item Price; Rent 1; Food 2; Fuel 3", table("A1:B4", "Item Price")),
    budget("Item Due Price; Rent May 1; Food June 2; Fuel July 3", table("A1:C4", "Item Due Price")),
  ],
  "a new chart, and a row above it": [
    budget(ROWS),
    budget(ROWS, chart("$B$2:$B$4")),
    budget(TITLED),
    budget(TITLED, chart("$B$3:$B$5", { row: 7 })),
  ],
  "edits of two cells that a chart has copied": [
    budget(ROWS, chart("$B$2:$B$4", { values: [1, 2, 3] })),
    budget(EDITED, chart("$B$2:$B$4", { values: [7, 2, 3] })),
    budget("Item Cost; Rent 1; Food 2; Fuel 8", chart("$B$2:$B$4", { values: [1, 2, 8] })),
    budget("Item Cost; Rent 7; Food 2; Fuel 8", chart("$B$2:$B$4", { values: [7, 2, 8] })),
  ],
  "a row among the cells that a chart has copied, and an edit below it": [
    budget(ROWS, chart("$B$2:$B$4", { values: [1, 2, 3] })),
    budget("Item Cost; Rent 1; Tax 9; Food 2; Fuel 3", chart("$B$2:$B$5", { row: 7, values: [1, 9, 2, 3] })),
    budget("Item Cost; Rent 1; Food 2; Fuel 8", chart("$B$2:$B$4", { values: [1, 2, 8] })),
    budget("Item Cost; Rent 1; Tax 9; Food 2; Fuel 8", chart("$B$2:$B$5", { row: 7 })),
  ],
  "two edits of a chart, and a row above it": [
    budget(ROWS, chart("$B$2:$B$4")),
    budget(ROWS, chart("$B$2:$B$4", { gap: 50 })),
    budget(TITLED, chart("$B$3:$B$5", { row: 7, direction: "bar" })),
    budget(TITLED, chart("$B$3:$B$5", { row: 7, direction: "bar", gap: 50 })),
  ],
  "a new pivot table, and a row above it": [
    budget(ROWS),
    budget(ROWS, PIVOT),
    budget(TITLED),
    budget(TITLED, pivots("A2:B5", "Rent Food Fuel", "E2:F5")),
  ],
  "a filtered pivot table, and a row above it": [
    budget(ROWS, PIVOT),
    budget(ROWS, pivots("A1:B4", "Rent Food Fuel", "E1:F3", { hidden: "Food" })),
    budget(TITLED, pivots("A2:B5", "Rent Food Fuel", "E2:F5")),
    budget(TITLED, pivots("A2:B5", "Rent Food Fuel", "E2:F4", { hidden: "Food" })),
  ],
  "a refreshed pivot table, and an edit": [
    budget(ROWS, PIVOT),
    budget(`${ROWS}; Tax 9`, pivots("A1:B5", "Rent Food Fuel Tax", "E1:F5")),
    budget(EDITED, PIVOT),
    budget(`${EDITED}; Tax 9`, pivots("A1:B5", "Rent Food Fuel Tax", "E1:F5")),
  ],
  "a reply, and a row above it": [
    budget(ROWS, threads({ B2: "Why" })),
    budget(ROWS, threads({ B2: "Why Because" })),
    budget(TITLED, threads({ B3: "Why" })),
    budget(TITLED, threads({ B3: "Why Because" })),
  ],
  "a thread on a cell outside all rows, and a row above it": [
    budget(ROWS),
    budget(ROWS, threads({ D9: "Why" })),
    budget(TITLED),
    budget(TITLED, threads({ D10: "Why" })),
  ],
  "a new thread, and the deletion of a sheet's only one": [
    budget(ROWS, threads({ B2: "Why" })),
    budget(ROWS, threads({ B2: "Why", B3: "How" })),
    budget(ROWS),
    budget(ROWS, threads({ B3: "How" })),
  ],
  "a new chart, and the deletion of a sheet's only one": [
    budget(ROWS, chart("$B$2:$B$4")),
    budget(ROWS, chart("$B$2:$B$4", { copy: "with" })),
    budget(ROWS),
    budget(ROWS, chart("$B$2:$B$4", { copy: "only" })),
  ],
  "the first threads of a sheet": [
    budget(ROWS),
    budget(ROWS, threads({ B2: "Why" })),
    budget(ROWS, threads({ B3: "How" })),
    budget(ROWS, threads({ B2: "Why", B3: "How" })),
  ],
};

/** The same, where ours comes first. */
const OURS_FIRST = {
  "two replies": ["Why", "Why This", "Why That", "Why This That"].map((B2) => discussed({ B2 })),
  "records added to a table": [
    budget(ROWS, COSTS),
    budget(`${ROWS}; Tax 4`, table("A1:B5", "Item Cost")),
    budget(`${ROWS}; Toys 5`, table("A1:B5", "Item Cost")),
    budget(`${ROWS}; Tax 4; Toys 5`, table("A1:B6", "Item Cost")),
  ],
  "two columns inserted at one place in a table": [
    budget(ROWS, COSTS),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3", table("A1:C4", "Item Due Cost")),
    budget("Item Who Cost; Rent Al 1; Food Bo 2; Fuel Cy 3", table("A1:C4", "Item Who Cost")),
    budget(
      "Item Due Who Cost; Rent May Al 1; Food June Bo 2; Fuel July Cy 3",
      table("A1:D4", "Item Due Who Cost"),
    ),
  ],
};

/** Base, ours, theirs and the place of the conflict. A favoured side gets its own version. */
const EITHER_OR = {
  "a deleted thread with a new reply": [
    discussed({ B2: "Why" }),
    discussed({}),
    discussed({ B2: "Why Because" }),
    "Budget!B2",
  ],
  "two new threads on one cell": [
    discussed({}),
    discussed({ B2: "Why" }),
    discussed({ B2: "How" }),
    "Budget!B2",
  ],
  "a pivot table that was filtered and refreshed": [
    budget(ROWS, PIVOT),
    budget(ROWS, pivots("A1:B4", "Rent Food Fuel", "E1:F4", { hidden: "Food" })),
    budget(ROWS, pivots("A1:B4", "Food Fuel Rent", "E1:F4")),
    "the pivot table Pivot0",
  ],
  "conditional formats put in two orders": [
    ...["a b c", "b a c", "a c b"].map(ruled),
    "the order of the conditional formats of the sheet Budget",
  ],
  "two values for one setting of a chart": [
    ...[150, 50, 80].map((gap) => budget(ROWS, chart("$B$2:$B$4", { gap }))),
    "a chart of the sheet Budget",
  ],
};

/** Base, ours, theirs and the place of the conflict. */
const CONFLICTING = {
  "a value under a new array formula": [budget(ROWS), budget(ARRAY), budget(`${ROWS} 8`), "Budget!C4"],
  "a row inserted in a new array formula": [
    budget(ROWS),
    budget(ARRAY),
    budget("Item Cost; Rent 1; Tax 9 8; Food 2; Fuel 3"),
    "Budget!C3",
  ],
  "a deleted name in a new validation": [
    budget(ROWS, named("Most", "5")),
    budget(ROWS),
    budget(ROWS, validated("B2:B4", "B2=Most"), named("Most", "5")),
    "Budget!B2:B4",
  ],
  "a new chart of a deleted column": [
    budget(ROWS),
    budget("Cost; 1; 2; 3"),
    budget(ROWS, chart("$A$2:$A$4")),
    "a chart of the sheet Budget",
  ],
  "a conditional format between two that changed places": [
    ...["a b", "a c b", "b a"].map(ruled),
    "the order of the conditional formats of the sheet Budget",
  ],
};

/** Base, ours, theirs and the reason. */
const REFUSED = {
  "a formula under a new array formula": [budget(ROWS), budget(ARRAY), budget(`${ROWS} =B4`), "Budget!C4"],
};

/** What `show` prints, without the boxes of notes, which a merge adds. */
async function contentOf(bytes) {
  return (await shown(bytes)).replace(/^(# Sheet: .*?) \{#\w+\}$/m, (line, title) =>
    partsOf(bytes)["xl/comments1.xml"] ? title : line,
  );
}

async function expectClean([base, ours, theirs, expected], favoured) {
  const { bytes, conflicts } = await merged(base, ours, theirs, favoured);
  expect(conflicts).toEqual([]);
  expect(await contentOf(bytes)).toBe(await contentOf(expected));
}

const swapped = ([base, ours, theirs, outcome]) => [base, theirs, ours, outcome];

test.each(Object.entries(OURS_FIRST))("merges %s, ours first", (_, versions) => expectClean(versions));

test.each([
  ["a new one, and two that changed places", "a b", "c a b", "b a", "c b a"],
  ["a new one, and an edited one", "a b", "c a b", "a2 b", "c a2 b"],
  ["a deleted one, and a new one", "a b c", "a c", "d a b c", "d a c"],
  ["one added last and one first", "a b", "a b d", "c a b", "c a b d"],
  ["two new ones", "a", "b a", "c a", "b c a"],
])("merges the priorities of conditional formats: %s", async (_, base, ours, theirs, expected) => {
  const { bytes, conflicts } = await merged(...[base, ours, theirs].map(ruled));
  const rules = [
    ...partsOf(bytes)["xl/worksheets/sheet1.xml"].matchAll(/priority="(\d+)"><formula>"(\w+)"/g),
  ];
  expect(conflicts).toEqual([]);
  expect(new Set(rules.map(([, priority]) => priority)).size).toBe(rules.length);
  rules.sort(([, left], [, right]) => left - right);
  expect(rules.map(([, , name]) => name).join(" ")).toBe(expected);
});

test("never puts a new pivot table on data that the other side refreshed", async () => {
  const base = budget(ROWS, PIVOT);
  const added = budget(ROWS, pivots("A1:B4", "Rent Food Fuel", "E1:F4 H1:I4"));
  const refreshed = budget(ROWS, pivots("A1:B4", "Rent Food", "E1:F3"));
  const { bytes, conflicts } = await merged(base, added, refreshed);
  expect(conflicts).toMatchObject([{ place: "the pivot table Pivot0, Pivot1" }]);
  expect(await contentOf(bytes)).toBe(await contentOf(added));
  await expectClean([base, refreshed, added, refreshed], "ours");
  await expectClean([base, refreshed, added, added], "theirs");
});

describe.each([
  ["as listed", (versions) => versions],
  ["swapped", swapped],
])("with the sides %s", (_, arranged) => {
  const casesOf = (cases) => Object.entries(cases).map(([name, versions]) => [name, arranged(versions)]);

  test.each(casesOf(CLEAN))("merges %s", (_, versions) => expectClean(versions));

  test.each(casesOf({ ...EITHER_OR, ...CONFLICTING }))(
    "reports %s",
    async (_, [base, ours, theirs, place]) => {
      const { conflicts } = await merged(base, ours, theirs);
      expect([...new Set(conflicts.map((conflict) => conflict.place))]).toEqual([place]);
    },
  );

  test.each(casesOf(EITHER_OR))("gives a favoured side all of %s", async (_, [base, ours, theirs]) => {
    await expectClean([base, ours, theirs, ours], "ours");
    await expectClean([base, ours, theirs, theirs], "theirs");
  });

  test.each(casesOf(REFUSED))("does not merge %s", async (_, [base, ours, theirs, reason]) => {
    expect((await merged(base, ours, theirs)).refusal).toContain(reason);
  });
});
