import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { diffGrids } from "../../src/diff/grids.ts";
import { columnName } from "../../src/sheet/address.ts";

function sheet(rows, name = "Sheet") {
  const cellOf = (content, index) => {
    const fields = content.startsWith("=") ? { text: "", formula: content.slice(1) } : { text: content };
    return content ? { column: index + 1, digest: "", ...fields } : [];
  };
  const blocks = rows.map((row, index) => ({ row: index + 1, cells: row.split("|").flatMap(cellOf) }));
  return { name, blocks };
}

function summary({ columns, rows }) {
  const moves = (alignment, noun) =>
    alignment.flatMap(({ before, after, count }) =>
      before && after ? [] : `${before ? "-" : "+"}${noun} ${before ?? after}${count > 1 ? `×${count}` : ""}`,
    );
  const edits = rows.flatMap(({ after, changes }) =>
    changes.flatMap(({ columns, aspects }) =>
      columns.before && columns.after ? `${columnName(columns.after)}${after} ${aspects}` : [],
    ),
  );
  return [...moves(columns, "column"), ...moves(rows, "row"), ...edits];
}

const compare = (before, after) => summary(diffGrids([{ before: sheet(before), after: sheet(after) }])[0]);

describe("comparing grids", () => {
  it.each([
    ["an edit", ["a|1", "b|2"], ["a|1", "b|3"], ["B2 value"]],
    ["an edit that makes a row like its neighbour", ["a", "b", "c"], ["b", "b", "c"], ["A1 value"]],
    ["an edit among equal rows", ["x", "x", "x", "x"], ["x", "y", "x", "x"], ["A2 value"]],
    ["an insertion beside an edit", ["a|1|p", "b|2|q"], ["a|1|p", "n|9|z", "b|3|q"], ["+row 2", "B3 value"]],
    ["an insertion among empty rows", ["a", "", "", "b"], ["a", "", "n", "", "b"], ["+row 3"]],
    ["an empty row", ["a", "b"], ["a", "", "b"], ["+row 2"]],
    ["a column and a row", ["a|1", "b|2", "c|3"], ["a|x|1", "c|z|3"], ["+column 2", "-row 2"]],
    [
      "no change in a shifted formula",
      ["1", "2", "=SUM(A1:$A$2)"],
      ["1", "5", "2", "=SUM(A1:$A$3)"],
      ["+row 2"],
    ],
    ["no change in a shrunk range", ["1", "2", "3", "=SUM(A1:A3)"], ["1", "2", "=SUM(A1:A2)"], ["-row 3"]],
    ["a formula that points elsewhere", ["1", "2", "=A1"], ["1", "2", "=A2"], ["A3 formula"]],
  ])("finds %s", (_, before, after, expected) => expect(compare(before, after)).toEqual(expected));

  it("follows a row inserted in another sheet, which was also renamed", () => {
    const diffs = diffGrids([
      { before: sheet(['=Data!A2&"A2"']), after: sheet([`='My data'!A3&"A2"`]) },
      { before: sheet(["a", "b"], "Data"), after: sheet(["a", "n", "b"], "My data") },
    ]);
    expect(diffs.map(summary)).toEqual([[], ["+row 2"]]);
  });

  it("finds an inserted row when every other row changed too", () => {
    const rows = (total) => Array.from({ length: 3000 }, (_, id) => `id ${id}|name ${id}|${total} ${id}`);
    const found = compare(rows("old"), rows("new").toSpliced(10, 0, "x|y|z"));
    expect(found.filter((line) => !line.endsWith("value"))).toEqual(["+row 11"]);
  });

  it("keeps a huge repeated block as one change", () => {
    const filled = (text) => ({
      blocks: [{ row: 1, repeat: 1e6, cells: [{ column: 1, repeat: 16e3, text }] }],
    });
    const [{ rows }] = diffGrids([{ before: filled("a"), after: filled("b") }]);
    expect(rows).toMatchObject([{ count: 1e6, changes: [{ columns: { count: 16e3 } }] }]);
  });

  it("accounts for every cell of both versions", () => {
    const row = fc
      .array(fc.constantFrom("", "a", "b", "c"), { maxLength: 4 })
      .map((cells) => cells.join("|"));
    const property = fc.property(fc.array(row), fc.array(row), (oldRows, newRows) => {
      const [{ columns, rows }] = diffGrids([{ before: sheet(oldRows), after: sheet(newRows) }]);
      const newColumn = (column) => {
        const aligned = columns.find(({ before, count }) => before <= column && column < before + count);
        return aligned.after + column - aligned.before;
      };
      const rebuilt = rows.flatMap(({ before, after, beforeCells, afterCells, changes }) => {
        if (!after) return [];
        const kept = beforeCells.filter((cell) => !changes.some((change) => change.before === cell));
        const added = before ? changes.flatMap((change) => change.after ?? []) : afterCells;
        return [...kept.map((cell) => ({ ...cell, column: newColumn(cell.column) })), ...added].map(
          ({ column, text }) => `${after} ${column} ${text}`,
        );
      });
      const expected = sheet(newRows).blocks.flatMap(({ row, cells }) =>
        cells.map(({ column, text }) => `${row} ${column} ${text}`),
      );
      expect(rebuilt.sort()).toEqual(expected.sort());
    });
    fc.assert(property, { seed: 3, numRuns: 500 });
  });
});
