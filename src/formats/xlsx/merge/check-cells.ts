import type { Package } from "../../../flow/package.ts";
import { parseRange } from "../../../sheet/address.ts";
import { groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { type StoredCell, type StoredRow, scanSheet } from "../stored-rows.ts";
import { type StoredStrings, storedStringsOf, unescapeText } from "../strings.ts";
import { listIndexedBy } from "../styles.ts";
import { ownedBy } from "./book.ts";

/** Checks what sheets refer to in the styles and strings, and their cells, without holding those in memory. */
export class CellCheck {
  readonly faults: string[] = [];
  readonly #styleCounts: ReadonlyMap<string, number>;
  readonly #strings: StoredStrings["items"];

  constructor(private readonly pack: Package) {
    const styles = ownedBy(pack, mainPartOf(pack), "styles");
    this.#styleCounts = new Map(styles?.elements().map((list) => [list.name, list.elements().length]));
    this.#strings = storedStringsOf(pack).items;
    for (const element of styles?.descendants() ?? []) this.#checkStyleIndexes(element);
  }

  /** Returns the sheet without its rows, and its array formulas. */
  readSheet(part: string, tables: readonly XmlElement[]): { root: XmlElement; arrays: XmlElement[] } {
    const arrays: XmlElement[] = [];
    const sharedFormulas = new Set<string | undefined>();
    const tablesByRow = groupBy(tables, ({ attributes: { headerRowCount, ref } }) =>
      headerRowCount === "0" ? undefined : parseRange(ref)?.row,
    );
    let previous = 0;
    const read = (row: StoredRow): void => {
      this.#require(row.number > previous, "rows are out of order");
      previous = row.number;
      this.#checkRow(row);
      for (const { formula, element } of row.cells) {
        if (element && formula?.attributes.t === "array") arrays.push(...element.elements("f"));
        if (formula?.attributes.t !== "shared") continue;
        if (formula.text) sharedFormulas.add(formula.attributes.si);
        this.#require(sharedFormulas.has(formula.attributes.si), "a shared formula is missing");
      }
      for (const table of tablesByRow.get(row.number) ?? []) this.#checkHeadings(table, row);
    };
    const { root } = scanSheet(this.pack, part, { read });
    for (const element of root.descendants()) this.#checkStyleIndexes(element);
    return { root, arrays };
  }

  #checkRow({ attributes, cells }: StoredRow): void {
    this.#checkStyle("cellXfs", attributes.s);
    let previous = 0;
    for (const { column, style, type, value, element } of cells) {
      this.#require(column > previous, "cells are out of order");
      previous = column;
      this.#checkStyle("cellXfs", style);
      if (type === "s" && value !== undefined)
        this.#require(Number(value) < this.#strings.length, "a string is missing");
      if (element) for (const inner of element.descendants("phoneticPr")) this.#checkStyleIndexes(inner);
    }
  }

  #checkStyleIndexes(element: XmlElement): void {
    for (const attribute in element.attributes) {
      const list = listIndexedBy(element, attribute);
      if (list) this.#checkStyle(list, element.attributes[attribute]);
    }
  }

  #checkStyle(list: string, index: string | undefined): void {
    if (index !== undefined)
      this.#require(Number(index) < (this.#styleCounts.get(list) || 1), "a style is missing");
  }

  #checkHeadings(table: XmlElement, row: StoredRow): void {
    const first = parseRange(table.attributes.ref)?.column ?? 1;
    const cells = new Map(row.cells.map((cell) => [cell.column, cell]));
    for (const [index, { attributes }] of table.descendants("tableColumn").entries()) {
      const [name, heading] = [attributes.name ?? "", this.#textOf(cells.get(first + index))].map((text) =>
        unescapeText(text).replace(/\s/g, ""),
      );
      this.#require(name === heading, "a table's columns do not match its headings");
    }
  }

  #textOf(cell: StoredCell | undefined): string {
    const stored = cell?.value ?? "";
    const rich = (cell?.type === "s" ? this.#strings[Number(stored)] : cell?.element?.child("is")) ?? stored;
    if (typeof rich === "string") return rich;
    const runs = rich.descendants("t").filter(({ parent }) => parent?.name !== "rPh");
    return runs.map(({ text }) => text).join("");
  }

  #require(isSound: boolean, fault: string): void {
    if (!isSound) this.faults.push(fault);
  }
}
