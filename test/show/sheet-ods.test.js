import { describe, expect, it } from "vitest";
import { ods, odsCell, odsRow } from "../../scripts/samples/ods.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { addedLines, linesOf, textOf } from "../support/sheet-lines.js";

const style = (name, family, properties) =>
  `<style:style style:name="${name}" style:family="${family}"><style:${properties}/></style:style>`;
const bold = (name) => style(name, "table-cell", 'text-properties fo:font-weight="bold"');

describe("showing an OpenDocument spreadsheet", () => {
  it("gives formulas, comments, links, merges, shapes, names and hidden sheets", async () => {
    const comment =
      "<office:annotation><dc:creator>Ann</dc:creator><text:p>Check</text:p></office:annotation>";
    const shape = '<draw:rect draw:name="Box"><text:p>Inside</text:p></draw:rect>';
    const row = [
      "=SUM([.B1:.C1])",
      odsCell(
        "",
        `${comment}${shape}<text:p><text:a xlink:href="https://example.com/">Site</text:a></text:p>`,
      ),
      odsCell('table:number-columns-spanned="2"', "<text:p>Wide</text:p>"),
    ];
    const file = ods(
      { S: { rows: [row], style: "ta1" } },
      {
        styles: style("ta1", "table", 'table-properties table:display="false"'),
        after:
          '<table:named-expressions><table:named-range table:name="Rate" table:cell-range-address="$S.$A$1"/></table:named-expressions>',
      },
    );
    expect(await linesOf(file)).toEqual([
      "# Sheet: S (hidden)",
      "| (=SUM(B1:C1)) | Site (link to https://example.com/; comment by Ann: Check) | Wide (merged 1×2) |",
      "[shape: Box]",
      "  Inside",
      "# Defined names",
      "Rate = S!$A$1",
    ]);
  });

  it("writes repeated cells and rows once", async () => {
    const cell = odsCell('table:number-columns-repeated="16384"', "<text:p>x</text:p>");
    const file = ods({ S: [odsRow([cell], 'table:number-rows-repeated="1000000"')] });
    expect(await linesOf(file)).toEqual(["# Sheet: S", "| x (×16384) | (×1000000)"]);
  });

  it("changes one line for a row inserted above rows that fill the grid", async () => {
    const filled = (rows) => {
      const filler = odsRow(
        [odsCell('table:style-name="ce1"')],
        `table:number-rows-repeated="${2 ** 20 - rows.length}"`,
      );
      return ods({ S: [...rows, filler] }, { styles: bold("ce1") });
    };
    expect(await addedLines(filled([["a"]]), filled([["n"], ["a"]]))).toEqual(["| n |"]);
  });

  it("ignores style names and automatic heights, but not set heights or hidden digits", async () => {
    const saved = ({ name = "ce1", height = 1, isAutomatic = true, value = 1.01 }) => {
      const cell = odsCell(
        `table:style-name="${name}" office:value-type="float" office:value="${value}"`,
        "<text:p>1</text:p>",
      );
      const heights = `table-row-properties style:row-height="${height}cm" style:use-optimal-row-height="${isAutomatic}"`;
      return ods(
        { S: [odsRow([cell], 'table:style-name="ro1"')] },
        { styles: bold(name) + style("ro1", "table-row", heights) },
      );
    };
    expect(await textOf(saved({ name: "ce7", height: 2 }))).toBe(await textOf(saved({})));
    expect(await addedLines(saved({}), saved({ isAutomatic: false }))).toHaveLength(1);
    expect(await addedLines(saved({}), saved({ value: 1.02 }))).toHaveLength(1);
  });
});

describeWith(["soffice"], "a workbook that LibreOffice saved as ods", () => {
  it("shows the same lines as the original", async () => {
    const rows = Array.from({ length: 5 }, (_, index) => [
      { value: 45000 + index, format: "yyyy-mm-dd" },
      { value: 1234.5 + index, format: "#,##0.00" },
      { value: 2469 + 2 * index, formula: `B${index + 1}*2`, format: "0.0" },
    ]);
    const folder = sandbox();
    folder.write("book.xlsx", xlsx({ Budget: rows }));
    const converted = convert(folder, "ods", ["book.xlsx"])("book.xlsx");
    expect(await linesOf(converted)).toEqual(await linesOf(folder.read("book.xlsx")));
  });
});
