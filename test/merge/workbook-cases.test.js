import { describe, expect, test } from "vitest";
import { ods } from "../../scripts/samples/ods.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { merged } from "../support/merge.js";
import { shown } from "../support/shown.js";

/** Rows end in " / " and cells in a space. "_" is an empty cell. */
function rowsOf(text, spellFormula) {
  const cellOf = (word) => {
    if (word.startsWith("=")) return spellFormula(word);
    return word === "_" ? null : /^\d+$/.test(word) ? Number(word) : word;
  };
  return text.split(" / ").map((row) => row.split(" ").map(cellOf));
}

const FORMATS = {
  xlsx: (text) => xlsx({ S: rowsOf(text, (formula) => formula) }),
  ods: (text) =>
    ods({
      S: rowsOf(text, (formula) =>
        formula.replace(/[$A-Z]+\d+(:[$A-Z]+\d+)?/g, (area) => `[.${area.replace(":", ":.")}]`),
      ),
    }),
};

const FRUIT = "Item Qty Price / Pear 3 10 / Apple 5 20 / Plum 7 30 / Fig 9 40";
const SORTED = "Item Qty Price / Apple 5 20 / Fig 9 40 / Pear 3 10 / Plum 7 30";
const LEDGER = "Day Amount Balance / a 100 =B2 / b 20 =C2+B3 / c 30 =C3+B4";
const TAXED = "a 1 =B1*2 / b 2 =B2*2 / c 3 =B3*2 / d 4 =B4*2";

/** Base, one side, the other side, and the result. If the order of the sides matters, then also the result the other way. */
// biome-ignore format: one version a line
const CLEAN = {
  "an edit follows a sort": [FRUIT, SORTED,
    FRUIT.replace("Pear 3", "Pear 99"),
    SORTED.replace("Pear 3", "Pear 99")],
  "a deletion follows a sort": [FRUIT, SORTED,
    FRUIT.replace(" / Apple 5 20", ""),
    SORTED.replace(" / Apple 5 20", "")],
  "a deletion follows a move": ["a 1 / b 2 / c 3 / d 4", "b 2 / c 3 / d 4 / a 1", "b 2 / c 3 / d 4", "b 2 / c 3 / d 4"],
  "a row inserted among sorted rows is sorted with them": [FRUIT, SORTED,
    FRUIT.replace("Apple", "Kiwi 1 50 / Apple"),
    SORTED.replace("Pear", "Kiwi 1 50 / Pear")],
  "a row typed under sorted rows stays last": [FRUIT, SORTED,
    `${FRUIT} / Date 1 50`,
    `${SORTED} / Date 1 50`],
  "a new formula follows a sort": [FRUIT, SORTED,
    FRUIT.replace("Price", "Price =B2+SUM(C2:C5)"),
    SORTED.replace("Price", "Price =B4+SUM(C2:C5)")],
  "both sort alike": [FRUIT,
    SORTED.replace("Fig 9", "Fig 8"),
    SORTED.replace("Plum 7", "Plum 6"),
    SORTED.replace("Fig 9", "Fig 8").replace("Plum 7", "Plum 6")],
  "two rows are moved, one by each side": ["a 1 / b 2 / c 3 / d 4 / e 5 / f 6 / g 7",
    "b 2 / c 3 / a 1 / d 4 / e 5 / f 6 / g 7",
    "a 1 / b 2 / c 3 / d 4 / g 7 / e 5 / f 6",
    "b 2 / c 3 / a 1 / d 4 / g 7 / e 5 / f 6"],
  "a new total follows a moved column": [FRUIT,
    "Item Price Qty / Pear 10 3 / Apple 20 5 / Plum 30 7 / Fig 40 9",
    `${FRUIT} / All =SUM(B2:B5)`,
    "Item Price Qty / Pear 10 3 / Apple 20 5 / Plum 30 7 / Fig 40 9 / All _ =SUM(C2:C5)"],
  "an edit and a formula follow a block that was cut and pasted": ["tax 20 / cut 5 / _ / north 1 / south 2 / east 3",
    "_ _ _ tax 20 / _ _ _ cut 5 / _ / north 1 / south 2 / east 3",
    "tax 25 / cut 5 / _ / north 1 =B2 / south 2 / east 3",
    "_ _ _ tax 25 / _ _ _ cut 5 / _ / north 1 =E2 / south 2 / east 3"],
  "a running balance runs through both sides' new rows": [LEDGER,
    `${LEDGER} / d 5 =C4+B5`,
    `${LEDGER} / e 6 =C4+B5`,
    `${LEDGER} / d 5 =C4+B5 / e 6 =C5+B6`,
    `${LEDGER} / e 6 =C4+B5 / d 5 =C5+B6`],
  "a running balance runs through rows inserted at one place": [LEDGER,
    LEDGER.replace("c 30 =C3+B4", "d 5 =C3+B4 / c 30 =C4+B5"),
    LEDGER.replace("c 30 =C3+B4", "e 6 =C3+B4 / c 30 =C4+B5"),
    LEDGER.replace("c 30 =C3+B4", "d 5 =C3+B4 / e 6 =C4+B5 / c 30 =C5+B6"),
    LEDGER.replace("c 30 =C3+B4", "e 6 =C3+B4 / d 5 =C4+B5 / c 30 =C5+B6")],
  "a new total takes in a new row, as the old total does": ["a 1 10 / b 2 20 / All =SUM(B1:B2)",
    "a 1 10 / b 2 20 / c 3 30 / All =SUM(B1:B3)",
    "a 1 10 / b 2 20 / All =SUM(B1:B2) =SUM(C1:C2)",
    "a 1 10 / b 2 20 / c 3 30 / All =SUM(B1:B3) =SUM(C1:C3)"],
  "a new total stands under a record that was typed in its place": ["a 1 / b 2",
    "a 1 / b 2 / c 3",
    "a 1 / b 2 / All =SUM(B1:B2)",
    "a 1 / b 2 / c 3 / All =SUM(B1:B3)"],
  "a range keeps a new row when its old last row is deleted": ["a 1 / b 2 / c 3 / All =SUM(B1:B3)",
    "a 1 / b 2 / n 9 / c 3 / All =SUM(B1:B4)",
    "a 1 / b 2 / All =SUM(B1:B2)",
    "a 1 / b 2 / n 9 / All =SUM(B1:B3)"],
  "a record typed under the list gets the formula that was filled down": [TAXED,
    TAXED.replaceAll("*2", "*3"),
    `${TAXED} / e 5 =B5*2`,
    `${TAXED} / e 5 =B5*2`.replaceAll("*2", "*3")],
  "a deleted row beats a formula that was filled down": [TAXED,
    TAXED.replaceAll("*2", "*3"),
    "a 1 =B1*2 / c 3 =B2*2 / d 4 =B3*2",
    "a 1 =B1*3 / c 3 =B2*3 / d 4 =B3*3"],
  "so does a deleted last row": [TAXED,
    TAXED.replaceAll("*2", "*3"),
    "a 1 =B1*2 / b 2 =B2*2 / c 3 =B3*2",
    "a 1 =B1*3 / b 2 =B2*3 / c 3 =B3*3"],
};

/** Base, one side, the other side, and the places of the conflicts. */
// biome-ignore format: one version a line
const DISPUTED = {
  "two different sorts": [FRUIT, SORTED,
    "Item Qty Price / Fig 9 40 / Plum 7 30 / Apple 5 20 / Pear 3 10",
    ["the order of the rows in S"]],
  "a new sum over rows that a sort has parted": [FRUIT, SORTED,
    FRUIT.replace("Price", "Price =SUM(B2:B3)"),
    ["S!D1"]],
  "a new running balance over rows that were sorted": [FRUIT, SORTED,
    "Item Qty Price / Pear 3 10 =C2 / Apple 5 20 =D2+C3 / Plum 7 30 =D3+C4 / Fig 9 40 =D4+C5",
    [expect.stringMatching(/^S!D/)]],
  "a new formula on a cell that was cut out": ["a 1 / b 2", "a _ 1 / b 2", "a 1 / b 2 =B1", ["S!C2"]],
  "an inserted row with the formula that was replaced around it": [TAXED,
    TAXED.replaceAll("*2", "*3"),
    "a 1 =B1*2 / b 2 =B2*2 / n 9 =B3*2 / c 3 =B4*2 / d 4 =B5*2",
    ["S!C3"]],
};

describe.each(Object.entries(FORMATS))("in %s", (_, book) => {
  test.each(Object.entries(CLEAN))("%s", async (_, [base, one, other, expected, exchanged = expected]) => {
    for (const [ours, theirs, result] of [
      [one, other, expected],
      [other, one, exchanged],
    ]) {
      const { bytes, conflicts } = await merged(book(base), book(ours), book(theirs));
      expect(conflicts).toEqual([]);
      expect(await shown(bytes)).toBe(await shown(book(result)));
    }
  });

  test.each(Object.entries(DISPUTED))(
    "there is a conflict over %s",
    async (_, [base, one, other, places]) => {
      for (const sides of [
        [one, other],
        [other, one],
      ]) {
        const { conflicts } = await merged(...[base, ...sides].map(book));
        expect(conflicts.map(({ place }) => place)).toEqual(places);
      }
    },
  );

  test("each conflict is settled on its own, and the others keep their numbers", async () => {
    const [base, ours, theirs] = [
      "a 1 / b 2 / c 3 / d 4",
      "b 20 / c 30 / d 4",
      "a 100 / b 200 / c 300 / d 4",
    ].map(book);
    const settle = (...choices) => mergeDocuments({ base, ours, theirs }, { take: new Map(choices) });
    expect((await settle()).conflicts).toMatchObject([
      { number: 1, place: "S!1:1", ours: "(deleted)", theirs: "B1: 100", outcome: "the row stays" },
      { number: 2, place: "S!B2", ours: "20", theirs: "200", base: "2" },
      { number: 3, place: "S!B3", ours: "30", theirs: "300", base: "3" },
    ]);
    expect((await settle([1, "ours"], [2, "theirs"])).conflicts).toMatchObject([
      { number: 3, place: "S!B2" },
    ]);
    const { bytes } = await settle([1, "ours"], [2, "theirs"], [3, "ours"]);
    expect(await shown(bytes)).toBe(await shown(book("b 200 / c 30 / d 4")));
  });
});
