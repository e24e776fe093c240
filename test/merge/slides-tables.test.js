import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { odfParagraph, odp } from "../../scripts/samples/odf.js";
import { drawingParagraph, pptx } from "../../scripts/samples/pptx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { readableLines } from "../support/text-view.js";

/** Rows end in " / " and cells in a space. "_" is an empty cell, and "^" one that is merged with the cell above. */
const rowsOf = (text) => text.split(" / ").map((row) => row.split(" "));
const textOf = (cell) => cell.replace(/^[_^]$/, "");

function rowsXml(rows, tag, cellXml) {
  const heightAt = (row, column) => (rows[row + 1]?.[column] === "^" ? 1 + heightAt(row + 1, column) : 1);
  return rows
    .map((cells, row) => cells.map((cell, column) => cellXml(cell, heightAt(row, column))).join(""))
    .map((cells) => `<${tag}>${cells}</${tag}>`)
    .join("");
}

function pptxWith(rows) {
  const content = rowsXml(rows, "a:tr", (cell, height) => {
    const span = cell === "^" ? ' vMerge="1"' : height > 1 ? ` rowSpan="${height}"` : "";
    return `<a:tc${span}><a:txBody><a:bodyPr/>${drawingParagraph(textOf(cell))}</a:txBody></a:tc>`;
  });
  const grid = `<a:tblGrid>${'<a:gridCol w="900000"/>'.repeat(rows[0].length)}</a:tblGrid>`;
  const shapes =
    '<p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id="4" name="Table"/></p:nvGraphicFramePr>' +
    `<a:graphic><a:graphicData><a:tbl>${grid}${content}</a:tbl></a:graphicData></a:graphic></p:graphicFrame>`;
  return pptx([{ title: "Plan", shapes }]);
}

function odpWith(rows, preview = "picture") {
  const content = rowsXml(rows, "table:table-row", (cell, height) => {
    if (cell === "^") return "<table:covered-table-cell/>";
    const span = height > 1 ? ` table:number-rows-spanned="${height}"` : "";
    return `<table:table-cell${span}>${odfParagraph(textOf(cell))}</table:table-cell>`;
  });
  const table = `<table:table>${"<table:table-column/>".repeat(rows[0].length)}${content}</table:table>`;
  const shapes = `<draw:frame draw:name="Table">${table}<draw:image xlink:href="Pictures/TablePreview1.svm"/></draw:frame>`;
  return odp([{ title: "Plan", shapes }], { parts: { "Pictures/TablePreview1.svm": preview } });
}

const BASE = "H I J / a b c / d e f";

describe.each([
  ["pptx", pptxWith],
  ["odp", odpWith],
])("merging a table in %s files", (_, build) => {
  const deck = (text) => build(rowsOf(text));

  // biome-ignore format: one case a line
  test.each([
    ["two cells of one row", BASE, "H I J / x b c / d e f", "H I J / a b y / d e f", "H I J / x b y / d e f"],
    ["a new row and an edit", BASE, "H I J / n o p / a b c / d e f", "H I J / a b c / d y f", "H I J / n o p / a b c / d y f"],
    ["a new heading and a new row", BASE, "H I N / a b c / d e f", `${BASE} / x y z`, "H I N / a b c / d e f / x y z"],
    ["a new column and an edit", BASE, "H N I J / a n b c / d o e f", "H I J / a b y / d e f", "H N I J / a n b y / d o e f"],
    ["a deleted column and an edit", BASE, "H J / a c / d f", "H I J / a b y / d e f", "H J / a y / d f"],
    ["a new column and a new row", BASE, "H I J N / a b c n / d e f o", `${BASE} / x y z`, "H I J N / a b c n / d e f o / x y z _"],
    ["a new column and an edit of a blank cell beside it", "H I / a _", "H N I / a _ _", "H I / a y", "H N I / a _ y"],
    ["swapped columns and a new row", BASE, "I H J / b a c / e d f", `${BASE} / x y z`, "I H J / b a c / e d f / y x z"],
    ["merged cells and an edit", BASE, "H I J / a b c / ^ e f", "H I J / a b c / d e y", "H I J / a b c / ^ e y"],
  ])("%s", async (_, base, one, other, expected) => {
    for (const sides of [[one, other], [other, one]]) {
      const { bytes, conflicts } = await merged(deck(base), ...sides.map(deck));
      expect(conflicts).toEqual([]);
      expect(await readableLines(bytes)).toEqual(await readableLines(deck(expected)));
    }
  });

  // biome-ignore format: one case a line
  test.each([
    ["a column in place of another and a new row", BASE, "H I N / a b n / d e o", `${BASE} / x y z`],
    ["merged cells and a new row between them", BASE, "H I J / a b c / ^ e f", "H I J / a b c / x y z / d e f"],
    ["merged cells and the deletion of their last row", BASE, "H I J / a b c / ^ e f", "H I J / a b c"],
    ["cells merged elsewhere and a new row between them", "H I J / ^ b c / d e f", "H I J / _ b c / d ^ f", "H I J / ^ b c / x y z / d e f"],
  ])("%s conflict, and each copy of the slide has one side's table", async (_, base, one, other) => {
    const tableLines = async (bytes) => (await readableLines(bytes)).filter((line) => line.includes("|"));
    for (const sides of [[one, other], [other, one]]) {
      const { bytes, conflicts } = await merged(deck(base), ...sides.map(deck));
      expect(conflicts).toMatchObject([{ place: 'slide 1 "Plan"', isMarked: true }]);
      expect(await tableLines(bytes)).toEqual([...(await tableLines(deck(sides[0]))), ...(await tableLines(deck(sides[1])))]);
    }
  });

  test("rows that both sides add at one place are kept, ours first", async () => {
    const { bytes, conflicts } = await merged(...[BASE, `${BASE} / n o p`, `${BASE} / x y z`].map(deck));
    expect(conflicts).toEqual([]);
    expect(await readableLines(bytes)).toEqual(await readableLines(deck(`${BASE} / n o p / x y z`)));
  });

  test("a clean merge has each edit in its own row and column", { timeout: 120_000 }, async () => {
    const [ROWS, COLUMNS] = [
      [0, 2, 4, 6],
      [0, 2, 4],
    ];
    // A new line has an odd number, which says where it stands. Deleting one that does not exist does nothing.
    const lines = (all) =>
      fc.record({
        added: fc.subarray([1, 3, 5], { maxLength: 1 }),
        deleted: fc.subarray(all, { maxLength: 1 }),
      });
    const cell = fc.tuple(fc.constantFrom(...ROWS), fc.constantFrom(...COLUMNS)).map(String);
    const side = fc.record({
      rows: lines(ROWS.slice(1)),
      columns: lines(COLUMNS),
      edited: fc.array(cell, { maxLength: 2 }),
    });
    const tableAfter = (blanks, ...sides) => {
      const kept = (all, axis) =>
        [...new Set([...all, ...sides.flatMap((each) => each[axis].added)])]
          .filter((line) => !sides.some((each) => each[axis].deleted.includes(line)))
          .sort();
      const textAt = (row, column) => {
        if (sides.some(({ edited }) => edited.includes(`${row},${column}`))) return `new${row}${column}`;
        return row > 0 && (blanks.includes(`${row},${column}`) || column % 2) ? "_" : `old${row}${column}`;
      };
      return build(
        kept(ROWS, "rows").map((row) => kept(COLUMNS, "columns").map((column) => textAt(row, column))),
      );
    };
    await fc.assert(
      fc.asyncProperty(fc.array(cell, { maxLength: 2 }), side, side, async (blanks, ours, theirs) => {
        // A column in place of another cannot be told from an edit of its cells, if those were blank.
        const deleted = [...ours.columns.deleted, ...theirs.columns.deleted];
        fc.pre(!blanks.some((blank) => deleted.some((column) => blank.endsWith(`,${column}`))));
        // A row in place of another reads as a rewrite, if a row beside it was edited or the other side adds it too.
        const bothAddOneRow = ours.rows.added.some((row) => theirs.rows.added.includes(row));
        const replacesRow = ({ rows }) => rows.added.length > 0 && rows.deleted.length > 0;
        fc.pre(![ours, theirs].some((each) => replacesRow(each) && (each.edited.length || bothAddOneRow)));
        const result = await merged(tableAfter(blanks), tableAfter(blanks, ours), tableAfter(blanks, theirs));
        expect(result.refusal).toBeUndefined();
        if (result.conflicts.length) return;
        expect(await readableLines(result.bytes)).toEqual(
          await readableLines(tableAfter(blanks, ours, theirs)),
        );
      }),
      { numRuns: 300, seed: 1 },
    );
  });
});

test("the picture of an odp table, which each save draws anew, is no conflict", async () => {
  const versions = ["a b / c d", "x b / c d", "a b / c y"].map((text) => odpWith(rowsOf(text), text));
  const { bytes, conflicts } = await merged(...versions);
  expect(conflicts).toEqual([]);
  expect(partsOf(bytes)["content.xml"]).toMatch(/>x<.*>y</);
});
