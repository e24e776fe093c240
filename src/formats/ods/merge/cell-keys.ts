import type { Aspect } from "../../../sheet/model.ts";
import { LOST_REFERENCE } from "../../../sheet/references.ts";
import { cached } from "../../../support/collections.ts";
import { shortDigest } from "../../../support/digest.ts";
import { XmlElement } from "../../../xml/tree.ts";
import { countOf, isParagraph, readComment, readParagraphs, VALUES } from "../cells.ts";
import { toA1 } from "../formula.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";

export const STYLE_NAME = "table:style-name";
export const FORMULA = "table:formula";
export const REPEAT = "table:number-columns-repeated";
export const VALIDATION = "table:content-validation-name";
export const COVERED = "table:covered-table-cell";
export const ANNOTATION = "office:annotation";
/** Beside a formula, these hold its last result. */
export const RESULT = new Set([...VALUES, "office:value-type", "office:currency", "calcext:value-type"]);
const LOST = /\[[^[\]"]*#REF![^[\]"]*\]/g;

/** What an attribute of a cell belongs to. Its children are content if they are paragraphs, and otherwise notes. */
export function aspectOf(attribute: string): Aspect {
  return RESULT.has(attribute) || attribute === FORMULA || attribute.includes("number-matrix")
    ? "content"
    : "style";
}

/** Equal for validations that mean the same. */
export function validationKeys(
  root: XmlElement,
  meaning: SpreadsheetMeaning,
): Map<string | undefined, string> {
  const all = root.child("office:body", "office:spreadsheet", "table:content-validations")?.elements() ?? [];
  return new Map(all.map((validation) => [validation.attributes["table:name"], meaning.keyOf(validation)]));
}

interface Keys {
  readonly content: string;
  readonly formula: string | undefined;
  readonly note: string;
  /** What counts as formatting besides its style: spans, validation and protection. */
  readonly settings: string;
}

/** Gives keys to the cells of one sheet, which it must see in order. */
export class CellKeys {
  readonly #styles = new Map<string, string>();
  #validations: Map<string | undefined, string> | undefined;
  #arrays: { bottom: number; left: number; right: number }[] = [];

  constructor(private readonly meaning: SpreadsheetMeaning) {}

  of(cell: XmlElement, row: number, column: number): Keys {
    const { attributes } = cell;
    const formula = attributes[FORMULA] && toA1(attributes[FORMULA]).replace(LOST, LOST_REFERENCE);
    const notes = cell.elements().filter((child) => !isParagraph(child));
    const noteKey = (child: XmlElement): string =>
      child.name === ANNOTATION
        ? JSON.stringify(readComment(child, this.meaning))
        : this.meaning.keyOf(child);
    return {
      content: this.#contentOf(cell, row, column),
      formula,
      note: notes.map(noteKey).join(""),
      settings: this.#settingsOf(cell),
    };
  }

  ofStyle(cell: XmlElement, name: string | undefined): string {
    if (name === undefined) return "";
    return cached(this.#styles, name, () => {
      const user = new XmlElement(
        cell.name,
        { [STYLE_NAME]: name },
        cell.parent,
        cell.source,
        cell.start,
        cell.namespaces,
      );
      const key = this.meaning.attributeOf(user, STYLE_NAME);
      return key && key !== "Default" ? shortDigest(key) : "";
    });
  }

  #contentOf(cell: XmlElement, row: number, column: number): string {
    const { attributes } = cell;
    if (attributes["table:number-matrix-rows-spanned"]) {
      const [rows, columns] = [countOf(cell, "matrix-rows-spanned"), countOf(cell, "matrix-columns-spanned")];
      this.#arrays.push({ bottom: row + rows, left: column, right: column + columns });
      return `array ${rows} ${columns}`;
    }
    if (attributes[FORMULA]) return "";
    if (this.#arrays.length) this.#arrays = this.#arrays.filter(({ bottom }) => row < bottom);
    if (this.#arrays.some(({ left, right }) => column >= left && column < right)) return "array result";
    // How a number is shown, and whether it counts as money or a percentage, follows from its style.
    const stored = VALUES.find((name) => attributes[name] !== undefined);
    if (stored && stored !== "office:string-value") return `${stored} ${attributes[stored]}`;
    if (!stored && cell.children.length === 0) return "";
    const { text, links, key } = readParagraphs(cell, this.meaning);
    const shown = (stored ? attributes[stored] : text) + links.join() + key;
    return shown && `'${shown}`;
  }

  #settingsOf(cell: XmlElement): string {
    let settings = cell.name === COVERED ? " covered" : "";
    for (const name of Object.keys(cell.attributes).sort()) {
      if (name === STYLE_NAME || name === REPEAT || aspectOf(name) !== "style") continue;
      const value = this.meaning.attributeOf(cell, name);
      if (value !== undefined) settings += ` ${name}=${value}`;
      if (name !== VALIDATION) continue;
      this.#validations ??= validationKeys(cell.root, this.meaning);
      settings += this.#validations.get(value);
    }
    return settings;
  }
}
