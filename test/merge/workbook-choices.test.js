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
const ledger = (...entries) =>
  [
    "Day Amount Balance",
    ...entries.map((entry, index) => `${entry} =${index ? `C${index + 1}+` : ""}B${index + 2}`),
  ].join(" / ");
const LEDGER = ledger("a 100", "b 20", "c 30");
const BESIDE = "Pear 3 _ tax 20 a / Apple 3 _ cut 6 b / Plum 7 _ fee 8 c / Fig 9 _ tip 1 d";
const SORTED_BESIDE = "Apple 3 _ tax 20 a / Fig 9 _ cut 6 b / Pear 3 _ fee 8 c / Plum 7 _ tip 1 d";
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
  "a record in the place of one that the other side deleted stays": [FRUIT,
    FRUIT.replace("Apple 5 20", "Kiwi 1 50"),
    FRUIT.replace(" / Apple 5 20", ""),
    FRUIT.replace("Apple 5 20", "Kiwi 1 50")],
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
  "a running balance of one row runs through both sides' new rows": ["D A B / a 1 =B2",
    "D A B / a 1 =B2 / b 2 =C2+B3",
    "D A B / a 1 =B2 / c 3 =C2+B3",
    "D A B / a 1 =B2 / b 2 =C2+B3 / c 3 =C3+B4",
    "D A B / a 1 =B2 / c 3 =C2+B3 / b 2 =C3+B4"],
  "a running balance opens once when both add a first row": [LEDGER,
    ledger("m 1", "a 100", "b 20", "c 30"),
    ledger("n 2", "a 100", "b 20", "c 30"),
    ledger("m 1", "n 2", "a 100", "b 20", "c 30"),
    ledger("n 2", "m 1", "a 100", "b 20", "c 30")],
  "a running balance runs on from sorted rows": [LEDGER,
    ledger("b 20", "c 30", "a 100"),
    ledger("a 100", "b 20", "c 30", "e 5"),
    ledger("b 20", "c 30", "a 100", "e 5")],
  "a running balance opens with a new row that is sorted to the top": [ledger("d 7", "b 2", "e 9", "c 3"),
    ledger("b 2", "c 3", "d 7", "e 9"),
    ledger("d 7", "b 2", "a 1", "e 9", "c 3"),
    ledger("a 1", "b 2", "c 3", "d 7", "e 9")],
  "each side deletes one of two neighbours in a running balance": [ledger("a 1", "b 2", "c 3", "d 4"),
    ledger("a 1", "c 3", "d 4"),
    ledger("a 1", "b 2", "d 4"),
    ledger("a 1", "d 4")],
  "a balance runs across both sides' new columns": ["M Jan Feb Dec / In 1 2 3 / Bal =B2 =B3+C2 =C3+D2",
    "M Jan Feb X Dec / In 1 2 7 3 / Bal =B2 =B3+C2 =C3+D2 =D3+E2",
    "M Jan Feb Y Dec / In 1 2 8 3 / Bal =B2 =B3+C2 =C3+D2 =D3+E2",
    "M Jan Feb X Y Dec / In 1 2 7 8 3 / Bal =B2 =B3+C2 =C3+D2 =D3+E2 =E3+F2",
    "M Jan Feb Y X Dec / In 1 2 8 7 3 / Bal =B2 =B3+C2 =C3+D2 =D3+E2 =E3+F2"],
  "a new column gets the formula that was filled across": ["M Jan Feb / In 1 2 / Tax =B2*2 =C2*2 / Fee 5 6",
    "M Jan Feb / In 1 2 / Tax =B2*3 =C2*3 / Fee 5 6",
    "M Jan Feb Mar / In 1 2 4 / Tax =B2*2 =C2*2 =D2*2 / Fee 5 6 7",
    "M Jan Feb Mar / In 1 2 4 / Tax =B2*3 =C2*3 =D2*3 / Fee 5 6 7"],
  "a new total takes in a new first row": ["I Q / a 1 / b 2",
    "I Q / c 3 / a 1 / b 2",
    "I Q / a 1 / b 2 / All =SUM(B2:B3)",
    "I Q / c 3 / a 1 / b 2 / All =SUM(B2:B4)"],
  "both add a record and the same total": ["I Q / a 1 / b 2",
    "I Q / a 1 / b 2 / c 3 / All =SUM(B2:B4)",
    "I Q / a 1 / b 2 / d 4 / All =SUM(B2:B4)",
    "I Q / a 1 / b 2 / c 3 / d 4 / All =SUM(B2:B5)",
    "I Q / a 1 / b 2 / d 4 / c 3 / All =SUM(B2:B5)"],
  "an edit follows a table that was sorted beside another": [BESIDE, SORTED_BESIDE,
    BESIDE.replace("Pear 3", "Pear 33").replace("tax 20", "tax 25"),
    SORTED_BESIDE.replace("Pear 3", "Pear 33").replace("tax 20", "tax 25")],
  "a new column follows names that were sorted beside a numbering": ["No Item / 1 Pear / 2 Apple / 3 Plum / 4 Fig",
    "No Item / 1 Apple / 2 Fig / 3 Pear / 4 Plum",
    "No Item Qty / 1 Pear 5 / 2 Apple 6 / 3 Plum 7 / 4 Fig 8",
    "No Item Qty / 1 Apple 6 / 2 Fig 8 / 3 Pear 5 / 4 Plum 7"],
  "a formula on a cell beside a sorted table stays on it": [FRUIT.replace("3 10", "3 10 _ 21"),
    SORTED.replace("5 20", "5 20 _ 21"),
    `${FRUIT.replace("3 10", "3 10 _ 21")} / x =E2*2`,
    `${SORTED.replace("5 20", "5 20 _ 21")} / x =E2*2`],
  "a record typed under a block moves with it": ["tax 20 / cut 5 / _ / _ / north 1 / south 2 / east 3",
    "_ _ _ tax 20 / _ _ _ cut 5 / _ / _ / north 1 / south 2 / east 3",
    "tax 20 / cut 5 / fee 7 / _ / north 1 / south 2 / east 3",
    "_ _ _ tax 20 / _ _ _ cut 5 / _ _ _ fee 7 / _ / north 1 / south 2 / east 3"],
};

/** Base, one side, the other side, and the places of the conflicts. */
// biome-ignore format: one version a line
const DISPUTED = {
  "two different sorts": [FRUIT, SORTED,
    "Item Qty Price / Fig 9 40 / Plum 7 30 / Apple 5 20 / Pear 3 10",
    ["the order of the rows in S"]],
  "a new table beside rows that were sorted": [FRUIT, SORTED,
    FRUIT.replace("3 10", "3 10 _ Tax 19").replace("5 20", "5 20 _ Fee 2"),
    ["cells beside a sorted list in S"]],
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
  "a new total that would count new subtotals": ["a 1 / b 2 / c 3 / d 4",
    "a 1 / b 2 / Sub =SUM(B1:B2) / c 3 / d 4",
    "a 1 / b 2 / c 3 / d 4 / All =SUM(B1:B4)",
    ["S!B6"]],
  "a new running balance that misses a new first row": ["D A / a 100 / b 20 / c 30",
    LEDGER.replace("Day Amount", "D A"),
    "D A / n 9 / a 100 / b 20 / c 30",
    ["S!C3"]],
  "a closing balance that each side pointed at its own new row": [LEDGER.replace("Balance", "Balance =C4"),
    `${LEDGER.replace("Balance", "Balance =C5")} / d 5 =C4+B5`,
    `${LEDGER.replace("Balance", "Balance =C5")} / e 6 =C4+B5`,
    ["S!D1"]],
  "a value in a new column, for a record that was replaced": [FRUIT,
    FRUIT.replace("Apple 5 20", "Kiwi 1 50"),
    "Item Qty Price From / Pear 3 10 UK / Apple 5 20 NZ / Plum 7 30 DE / Fig 9 40 TR",
    ["S!A3:D3"]],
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
