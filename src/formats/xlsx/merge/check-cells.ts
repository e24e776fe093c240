import { columnNumber, parseRange } from "../../../sheet/address.ts";
import { groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Package } from "../../common/package.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { unescapeText } from "../strings.ts";
import { listCitedBy } from "../styles.ts";
import { ownedBy } from "./book.ts";

/** Checks what sheets cite in the styles and strings, and their cells, without holding those in memory. */
export class CellCheck {
  readonly faults: string[] = [];
  readonly #styleCounts: ReadonlyMap<string, number>;
  readonly #strings: readonly XmlElement[];

  constructor(private readonly pack: Package) {
    const styles = ownedBy(pack, mainPartOf(pack), "styles");
    this.#styleCounts = new Map(styles?.elements().map((list) => [list.name, list.elements().length]));
    this.#strings = ownedBy(pack, mainPartOf(pack), "sharedStrings")?.elements("si") ?? [];
    for (const element of styles?.descendants() ?? []) this.#checkCitations(element);
  }

  /** Returns the sheet without its rows, and its array formulas. */
  readSheet(part: string, tables: readonly XmlElement[]): { root: XmlElement; arrays: XmlElement[] } {
    const arrays: XmlElement[] = [];
    const sharedFormulas = new Set<string | undefined>();
    const tablesByRow = groupBy(tables, ({ attributes: { headerRowCount, ref } }) =>
      headerRowCount === "0" ? undefined : parseRange(ref)?.row,
    );
    let row = 0;
    const root = this.pack.stream(part, (element) => {
      const { name, attributes } = element;
      this.#checkCitations(element);
      if (name === "f" && attributes.t === "array") arrays.push(element);
      if (name === "f" && attributes.t === "shared") {
        if (element.text) sharedFormulas.add(attributes.si);
        this.#require(sharedFormulas.has(attributes.si), "a shared formula is missing");
      }
      if (name !== "row") return false;
      const previous = row;
      row = Number(attributes.r) || row + 1;
      this.#require(row > previous, "rows are out of order");
      const cells = this.#cellsOf(element);
      for (const table of tablesByRow.get(row) ?? []) this.#checkHeadings(table, cells);
      return true;
    });
    return { root, arrays };
  }

  #checkCitations(element: XmlElement): void {
    const { name, attributes, parent } = element;
    for (const attribute in attributes) {
      const list = name === "c" ? attribute === "s" && "cellXfs" : listCitedBy(element, attribute);
      if (list)
        this.#require(
          Number(attributes[attribute]) < (this.#styleCounts.get(list) || 1),
          "a style is missing",
        );
    }
    if (name === "v" && parent?.attributes.t === "s")
      this.#require(Number(element.text) < this.#strings.length, "a string is missing");
  }

  /** By column. */
  #cellsOf(row: XmlElement): XmlElement[] {
    const cells: XmlElement[] = [];
    let column = 0;
    for (const cell of row.elements("c")) {
      const previous = column;
      column = columnNumber(cell.attributes.r ?? "") || column + 1;
      this.#require(column > previous, "cells are out of order");
      cells[column] = cell;
    }
    return cells;
  }

  #checkHeadings(table: XmlElement, cells: readonly XmlElement[]): void {
    const first = parseRange(table.attributes.ref)?.column ?? 1;
    for (const [index, { attributes }] of table.descendants("tableColumn").entries()) {
      const [name, heading] = [attributes.name ?? "", this.#textOf(cells[first + index])].map((text) =>
        unescapeText(text).replace(/\s/g, ""),
      );
      this.#require(name === heading, "a table's columns do not match its headings");
    }
  }

  #textOf(cell: XmlElement | undefined): string {
    const stored = cell?.child("v")?.text ?? "";
    const rich = cell?.attributes.t === "s" ? this.#strings[Number(stored)] : cell?.child("is");
    const runs = rich?.descendants("t").filter(({ parent }) => parent?.name !== "rPh");
    return runs?.map(({ text }) => text).join("") ?? stored;
  }

  #require(isSound: boolean, fault: string): void {
    if (!isSound) this.faults.push(fault);
  }
}
