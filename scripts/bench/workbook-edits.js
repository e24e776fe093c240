import { ods, odsCell } from "../samples/ods.js";
import { seeded } from "../samples/random.js";
import { xlsx } from "../samples/xlsx.js";

const HEADINGS = ["Order", "Customer", "Item", "Day", "Quantity", "Price", "Total"];
const [QUANTITY, PRICE] = [4, 5];

/** Each turns records into a workbook, with a heading and a column of formulas that have their results. */
export const BUILDERS = {
  xlsx: (records) =>
    xlsx({ Orders: sheetOf(records, (row, value) => ({ value, formula: `E${row}*F${row}` })) }),
  ods: (records) => ods({ Orders: sheetOf(records, odsTotal) }),
};

function sheetOf(records, totalIn) {
  const rows = records.map((cells, index) => [...cells, totalIn(index + 2, cells[QUANTITY] * cells[PRICE])]);
  return [HEADINGS, ...rows];
}

function odsTotal(row, value) {
  const attributes = `table:formula="of:=[.E${row}]*[.F${row}]" office:value-type="float" office:value="${value}"`;
  return odsCell(attributes, `<text:p>${value}</text:p>`);
}

/** Ours types a number. Theirs types one, and inserts a row in the middle, which moves half of the formulas. */
export function smallEdits(count) {
  const base = orders(count);
  const added = ["SO-new", "New customer", "new item", 46_000, 1, 9.5];
  return {
    base,
    ours: raised(base, QUANTITY, (index) => index === 100),
    theirs: raised(base, PRICE, (index) => index === count - 100).toSpliced(count / 2, 0, added),
  };
}

/** Each side types a number in one row of twenty. */
export function tenthEdited(count) {
  const base = orders(count);
  return {
    base,
    ours: raised(base, QUANTITY, (index) => index % 20 === 3),
    theirs: raised(base, PRICE, (index) => index % 20 === 13),
  };
}

function raised(records, column, isEdited) {
  return records.map((cells, index) => (isEdited(index) ? cells.with(column, cells[column] + 1) : cells));
}

function orders(count) {
  const random = seeded(11);
  const [customers, items] = [2, 3].map((words) => Array.from({ length: 400 }, () => random.sentence(words)));
  return Array.from({ length: count }, (_, index) => [
    `SO-${100_000 + index}`,
    customers[random.below(400)],
    items[random.below(400)],
    45_000 + (index >> 5),
    1 + random.below(50),
    random.below(40_000) / 4,
  ]);
}
