// A list of records that knows which row and column is which. A merge has to work that out from the cells.
import fc from "fast-check";
import { ods } from "../../scripts/samples/ods.js";
import { xlsx } from "../../scripts/samples/xlsx.js";

const NAMES = "Bolt Anchor Washer Hinge Cable Nut Pipe Valve Gasket Drill".split(" ");
const TYPED = ["Item", "Region", "Qty", "Price"];

const recordOf = (name, number) => ({
  id: name,
  Item: name,
  Region: ["North", "South"][number % 2],
  Qty: 1 + ((number * 7) % 5),
  Price: 100 + ((number * 37) % 89),
});

export const BASE = { columns: [...TYPED, "Net", "Stock"], records: NAMES.map(recordOf) };

const moved = (list, from, to) => list.toSpliced(from, 1).toSpliced(to, 0, list[from]);
const changed = (sheet, index, values) => ({
  ...sheet,
  records: sheet.records.with(index, { ...sheet.records[index], ...values }),
});

/** Each gets the sheet, two rows, a column, and a number that no other edit has. */
const EDITS = {
  quantity: (sheet, row, _, __, mark) => changed(sheet, row, { Qty: mark }),
  price: (sheet, row, _, __, mark) => changed(sheet, row, { Price: mark }),
  region: (sheet, row, _, __, mark) => changed(sheet, row, { Region: `Area${mark}` }),
  insert: (sheet, row, _, __, mark) => ({
    ...sheet,
    records: sheet.records.toSpliced(row + 1, 0, { ...recordOf(`New${mark}`, mark), Price: mark }),
  }),
  remove: (sheet, row) => ({ ...sheet, records: sheet.records.toSpliced(row, 1) }),
  move: (sheet, from, to) => ({ ...sheet, records: moved(sheet.records, from, to) }),
  sort(sheet, row) {
    const compare = row % 2 ? (a, b) => a.Item.localeCompare(b.Item) : (a, b) => b.Price - a.Price;
    return { ...sheet, records: sheet.records.toSorted(compare) };
  },
  moveColumn: (sheet, row, _, column) => ({ ...sheet, columns: moved(sheet.columns, column, 1 + (row % 4)) }),
  addColumn: (sheet, row, _, column, mark) => ({
    ...changed(sheet, row, { [`Note${mark}`]: `see${mark}` }),
    columns: sheet.columns.toSpliced(column, 0, `Note${mark}`),
  }),
};

const edit = fc.tuple(
  fc.constantFrom(...Object.keys(EDITS)),
  fc.nat(99),
  fc.nat(99),
  fc.integer({ min: 1, max: 4 }),
);
const edits = fc.array(edit, { minLength: 1, maxLength: 3 });

/** `count` pairs of edited sheets. */
export function editedPairs(seed, count) {
  const apply = (list, firstMark) =>
    list.reduce((sheet, [kind, one, other, column], index) => {
      const { length } = sheet.records;
      return EDITS[kind](sheet, one % length, other % length, column, firstMark + index);
    }, BASE);
  const lists = fc.sample(fc.tuple(edits, edits), { seed, numRuns: count, unbiased: true });
  return lists.map(([ours, theirs]) => ({
    ours: apply(ours, 1000),
    theirs: apply(theirs, 2000),
    edits: JSON.stringify([ours, theirs]),
  }));
}

/** A heading, the records with a running balance, and a total. Formulas are in A1 notation. */
export function rowsOf({ columns, records }) {
  const letter = (name) => String.fromCharCode(65 + columns.indexOf(name));
  const net = (row) => `=${letter("Qty")}${row}*${letter("Price")}${row}`;
  const stock = (row) => `=${row > 2 ? `${letter("Stock")}${row - 1}+` : ""}${letter("Qty")}${row}`;
  const total = { Item: "Total", Net: `=SUM(${letter("Net")}2:${letter("Net")}${records.length + 1})` };
  const all = [
    ...records.map((record, index) => ({ ...record, Net: net(index + 2), Stock: stock(index + 2) })),
    total,
  ];
  return [columns, ...all.map((record) => columns.map((name) => record[name] ?? null))];
}

const inOpenFormula = (cell) =>
  typeof cell === "string" && cell.startsWith("=")
    ? cell.replace(/[A-Z]\d+(:[A-Z]\d+)?/g, (area) => `[.${area.replace(":", ":.")}]`)
    : cell;

export const WRITERS = {
  xlsx: (sheet) => xlsx({ S: rowsOf(sheet) }),
  ods: (sheet) => ods({ S: rowsOf(sheet).map((row) => row.map(inOpenFormula)) }),
};

const find = ({ records }, id) => records.find((record) => record.id === id);
const fieldsOf = (...records) => Object.keys(Object.assign({}, ...records));

/** What the merged records must be, in any order. `winner` settles what both changed. */
export function mergedRecords({ ours, theirs }, winner) {
  const sides = { ours, theirs };
  const ids = new Set([...ours.records, ...theirs.records].map(({ id }) => id));
  let hasClash = false;
  const records = [...ids].flatMap((id) => {
    const [old, left, right] = [BASE, ours, theirs].map((sheet) => find(sheet, id));
    if (!old) return left ?? right;
    if (!left || !right) {
      const isEdited = fieldsOf(left ?? right).some((field) => (left ?? right)[field] !== old[field]);
      hasClash ||= isEdited;
      return isEdited ? (find(sides[winner], id) ?? []) : [];
    }
    const pick = (field) => {
      if (left[field] === old[field]) return right[field];
      if (right[field] === old[field]) return left[field];
      hasClash = true;
      return find(sides[winner], id)[field];
    };
    return Object.fromEntries(fieldsOf(left, right).map((field) => [field, pick(field)]));
  });
  return { records, hasClash };
}
