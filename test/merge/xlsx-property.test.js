import fc from "fast-check";
import { expect, test } from "vitest";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { shown } from "../support/shown.js";

const READER = `
import json, sys, openpyxl
def cells(path):
    sheets = openpyxl.load_workbook(path).worksheets
    return {f"{s.title}!{c.coordinate}": [c.value, bool(c.font.b)] for s in sheets for row in s.rows for c in row if c.value is not None}
print(json.dumps([cells(path) for path in sys.argv[1:]]))`;

const edit = fc.record({
  kind: fc.constantFrom(
    ..."value bold formula addRow addColumn dropRow dropColumn rename addSheet".split(" "),
  ),
  row: fc.nat(7),
  column: fc.nat(5),
});
const edits = fc.array(edit, { minLength: 1, maxLength: 3 });
const cases = fc.sample(fc.tuple(edits, edits), { seed: 5, numRuns: 80 });
const signed = (list, side) => list.map((item, index) => ({ ...item, mark: `${side}${index}` }));

/** The workbook after the edits. Rows and columns keep their identity, so both sides' edits can be replayed on one. */
function build(list, properties) {
  const marksOf = (kind, test = () => true) =>
    list.filter((item) => item.kind === kind && test(item)).map(({ mark }) => mark);
  const lines = (count, axis, name) =>
    Array.from({ length: count }, (_, id) => {
      const isHere = (item) => item[axis] === id;
      return [...marksOf(`add${name}`, isHere), ...(marksOf(`drop${name}`, isHere).length ? [] : [id])];
    }).flat();
  // The last row and column stay, as the target of formulas.
  const [rows, columns] = [lines(9, "row", "Row"), lines(7, "column", "Column")];
  const target = String.fromCharCode(64 + columns.length) + rows.length;
  const cellAt = (row, column) => {
    const isHere = (item) => item.row === row && item.column === column;
    const isNew = typeof row === "string" ? column === 6 : row === 8;
    if (typeof row === "string" || typeof column === "string") return isNew ? `new ${row} ${column}` : null;
    const [formula, bold] = [marksOf("formula", isHere).at(-1), marksOf("bold", isHere).length > 0];
    if (formula) return { formula: `${target}&"${formula}"`, bold };
    return { value: marksOf("value", isHere).at(-1) ?? `r${row}c${column}`, bold };
  };
  const name = marksOf("rename").at(-1)?.concat("_data") ?? "Data";
  const added = marksOf("addSheet").map((mark) => [`${mark}_new`, [[mark, `=${name}!${target}`]]]);
  return xlsx(
    {
      [name]: rows.map((row) => columns.map((column) => cellAt(row, column))),
      ...Object.fromEntries(added),
    },
    { properties },
  );
}

test("merging with an unchanged side gives the other side", async () => {
  for (const [list] of cases.slice(0, 30)) {
    const [base, changed] = [build([]), build(signed(list, "ours"))];
    // Other bytes for the same content, so that the merge cannot take a short cut.
    const resaved = build([], "<workbookPr/>");
    for (const [ours, theirs] of [
      [changed, resaved],
      [resaved, changed],
    ])
      expect(await shown((await merged(base, ours, theirs)).bytes)).toBe(await shown(changed));
  }
});

describeWith(["openpyxl"], "read by openpyxl", () => {
  test("a merge without conflicts has every edit of both sides", async () => {
    const [folder, names] = [sandbox(), []];
    for (const [index, [left, right]] of cases.entries()) {
      const [ours, theirs] = [signed(left, "ours"), signed(right, "theirs")];
      const { bytes, conflicts } = await merged(build([]), build(ours), build(theirs));
      expect(conflicts.filter(({ place }) => place.includes("whole document"))).toEqual([]);
      if (conflicts.length) continue;
      folder.write(`${index}-merged.xlsx`, bytes);
      folder.write(`${index}-expected.xlsx`, build([...ours, ...theirs]));
      names.push(`${index}-merged.xlsx`, `${index}-expected.xlsx`);
    }
    expect(names.length / 2).toBeGreaterThan(cases.length / 2);
    const read = JSON.parse(folder.must("/usr/bin/python3", ["-c", READER, ...names]).stdout);
    for (let index = 0; index < names.length; index += 2)
      expect(read[index], names[index]).toEqual(read[index + 1]);
  });
});
