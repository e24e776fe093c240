import { describe, expect, test } from "vitest";
import { ods, odsCell, odsRow } from "../../scripts/samples/ods.js";
import { convert } from "../support/libreoffice.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { readableLines } from "../support/text-view.js";
import { budget, chart } from "../support/workbooks.js";

/** Rows end in " / " and cells in a space. "_" is an empty cell. */
const rowsOf = (text) =>
  text
    .split(" / ")
    .map((row) =>
      row.split(" ").map((cell) => (cell === "_" ? null : /^\d+$/.test(cell) ? Number(cell) : cell)),
    );
const sheet = (text, options) => ods({ S: rowsOf(text) }, options);
const placesOf = ({ conflicts }) => conflicts.map(({ place }) => place);
const contentOf = ({ bytes }) => String(partsOf(bytes)["content.xml"]);

describe("merging the cells of an ods", () => {
  // biome-ignore format: one case a line
  test.each([
    ["an edit below an inserted row", "a 1 / b 2", "a 1 / n 9 / b 2", "a 1 / b 5", "a 1 / n 9 / b 5"],
    ["an edit beside an inserted column", "a 1 / b 2", "a x 1 / b y 2", "a 1 / b 5", "a x 1 / b y 5"],
    ["a new row and a new column", "a 1 / b 2", "a x 1 / b y 2", "a 1 / n 9 / b 2", "a x 1 / n _ 9 / b y 2"],
    ["one row that both inserted", "a 1 / b 2", "a 1 / n 9 / b 2", "a 3 / n 9 / b 2", "a 3 / n 9 / b 2"],
    ["records that both appended", "a 1 / b 2", "a 1 / b 2 / c 3", "a 1 / b 2 / d 4 / e 5", "a 1 / b 2 / c 3 / d 4 / e 5"],
    ["a new formula follows a new row", "a 1 / b 2", "n 9 / a 1 / b 2", "a 1 / b 2 =[.B2]", "n 9 / a 1 / b 2 =[.B3]"],
    ["a sum that both stretched", "a 1 / b 2 / t =SUM([.B1:.B2])", "a 1 / b 2 / c 3 / t =SUM([.B1:.B3])", "a 1 / b 2 / d 4 / t =SUM([.B1:.B3])", "a 1 / b 2 / c 3 / d 4 / t =SUM([.B1:.B4])"],
  ])("%s", async (_, base, ours, theirs, expected) => {
    const result = await merged(sheet(base), sheet(ours), sheet(theirs));
    expect(result.conflicts).toEqual([]);
    expect(await readableLines(result.bytes)).toEqual(await readableLines(sheet(expected)));
  });

  // biome-ignore format: one case a line
  test.each([
    ["one cell", "a 1 / b 2", "a 1 / b 3", "a 1 / b 4", "S!B2"],
    ["a deleted row that was edited", "a 1 / b 2 / c 3", "a 1 / c 3", "a 1 / b 5 / c 3", "S!2:2"],
    ["a cleared row that was edited", "a 1 / b 2 / c 3", "a 1 / _ / c 3", "a 1 / b 2 x / c 3", "S!A2:C2"],
    ["one of several equal rows", "x 1 / x 1 / x 1 / e 2", "x 1 / x 1 / e 2", "x 1 / x 1 y / x 1 / e 2", expect.stringMatching(/^S!/)],
    ["a formula into a deleted row", "a 1 / b 2 / c 3", "a 1 / c 3", "a 1 =[.B2] / b 2 / c 3", "S!C1"],
  ])("conflicts over %s", async (_, base, ours, theirs, place) => {
    expect(placesOf(await merged(sheet(base), sheet(ours), sheet(theirs)))).toContainEqual(place);
    expect(placesOf(await merged(sheet(base), sheet(theirs), sheet(ours)))).toContainEqual(place);
  });

  test("a conflicted cell keeps ours, and its comment has the other versions", async () => {
    const versions = ["a 1", "a 2", "a 3"].map((text) => sheet(text));
    const result = await merged(...versions);
    expect(result.conflicts).toMatchObject([{ place: "S!B1", ours: "2", theirs: "3", isMarked: true }]);
    expect((await readableLines(result.bytes))[1]).toMatch(/^\| a \| 2 \(comment: .*Theirs: 3<br>Base: 1\)/);
    expect((await readableLines((await merged(...versions, "theirs")).bytes))[1]).toBe("| a | 3 |");
  });

  test("names and formulas follow a renamed sheet and its new row", async () => {
    const names = (range) => ({
      after: `<table:named-expressions><table:named-range table:name="n" table:cell-range-address="${range}"/></table:named-expressions>`,
    });
    const result = await merged(
      sheet("a 1 / b 2"),
      ods({ "My data": rowsOf("a 1 / n 9 / b 2") }),
      ods({ Sum: [["=[$S.B2]"]], S: rowsOf("a 1 / b 2") }, names("$S.$B$1:.$B$2")),
    );
    expect(result.conflicts).toEqual([]);
    expect(await readableLines(result.bytes)).toEqual(
      await readableLines(
        ods(
          { Sum: [["=[$'My data'.B3]"]], "My data": rowsOf("a 1 / n 9 / b 2") },
          names("$'My data'.$B$1:.$B$3"),
        ),
      ),
    );
  });

  test("a deleted sheet stays only if the other side edited it", async () => {
    const book = (text) => ods({ S: [["s"]], T: rowsOf(text) });
    expect(placesOf(await merged(book("a 1"), sheet("s"), book("a 2")))).toEqual(["the sheet T"]);
    const result = await merged(book("a 1"), ods({ S: [["s", "x"]], T: rowsOf("a 1") }), sheet("s"));
    expect(await readableLines(result.bytes)).toEqual(await readableLines(sheet("s x")));
  });

  test("an edit splits repeated rows, inside their group", async () => {
    const repeated = (count) => odsRow(["x", 1], `table:number-rows-repeated="${count}"`);
    const book = (title, rows) =>
      ods({ S: [[title, "h"], `<table:table-row-group>${rows}</table:table-row-group>`] });
    const split = repeated(20) + odsRow(["x", 2]) + repeated(29);
    const result = await merged(book("t", repeated(50)), book("u", repeated(50)), book("t", split));
    expect(await readableLines(result.bytes)).toEqual(await readableLines(book("u", split)));
    expect(contentOf(result).match(/<table:table-row-group/g)).toHaveLength(1);
  });

  test("one side's format joins the other's value", async () => {
    const styles =
      '<style:style style:name="ce1" style:family="table-cell"><style:text-properties fo:font-weight="bold"/></style:style>';
    const bold = odsCell(
      'table:style-name="ce1" office:value-type="float" office:value="1"',
      "<text:p>1</text:p>",
    );
    const result = await merged(sheet("a 1"), sheet("a 2"), ods({ S: [["a", bold]] }, { styles }));
    expect(result.conflicts).toEqual([]);
    expect(contentOf(result)).toMatch(
      /font-weight="bold".*<table:table-cell(?=[^>]*style-name="ce1")[^>]*office:value="2"/,
    );
  });
});

describeWith(["soffice"], "a merged ods in LibreOffice", () => {
  test("shows results worked out from both sides' edits", async () => {
    const book = (a, b) =>
      ods({
        S: [
          ["a", a],
          ["b", b],
          [
            "sum",
            odsCell(
              `table:formula="of:=[.B1]+[.B2]" office:value-type="float" office:value="${a + b}"`,
              `<text:p>${a + b}</text:p>`,
            ),
          ],
        ],
      });
    const folder = sandbox();
    const names = ["base", "ours", "theirs"].map((name) => `${name}.ods`);
    [book(1, 2), book(10, 2), book(1, 20)].forEach((bytes, index) => {
      folder.write(names[index], bytes);
    });
    // It trusts the stored results only in files that it saved itself.
    const saved = convert(folder, "ods", names);
    folder.write("merged.ods", (await merged(...names.map(saved))).bytes);
    expect(String(convert(folder, "csv", ["merged.ods"])("merged.ods"))).toBe("a,10\nb,20\nsum,30\n");
  });

  test("has a chart that follows both sides' cells, without the picture of either", async () => {
    const folder = sandbox();
    const rows = { base: "a 1; b 2; c 3", ours: "a 70000; b 2; c 3", theirs: "a 1; b 2; c 400" };
    const names = Object.entries(rows).map(([name, text]) => {
      folder.write(`${name}.xlsx`, budget(text, chart("$B$1:$B$3")));
      return `${name}.xlsx`;
    });
    const versions = names.map(convert(folder, "ods", names));
    const picturesIn = (bytes) =>
      Object.keys(partsOf(bytes)).filter((name) => /^ObjectReplacements\/./.test(name));
    const { bytes, conflicts } = await merged(...versions);
    expect(conflicts).toEqual([]);
    expect([picturesIn(versions[1]).length, picturesIn(bytes).length]).toEqual([1, 0]);

    const reopened = convert(folder.write("merged.ods", bytes), "ods", ["merged.ods"])("merged.ods");
    expect(partsOf(reopened)["Object 1/content.xml"]).toMatch(/office:value="70000".*office:value="400"/s);
    expect(picturesIn(reopened)).toHaveLength(1);
  });
});
