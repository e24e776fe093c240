// The `strings` rule: moves shared strings into their cells, so that one new string renumbers no others.
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { attributeEdits, type Edit, newContent } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { removeParts } from "../../opc/remove-parts.ts";
import type { CellRule } from "./cell-rule.ts";

/** In characters. A long string in very many cells is better left shared. */
const MOST_INLINED = 64 * 1024 * 1024;
const CELL_TYPE = /\st\s*=\s*(?:"[^"]*"|'[^']*')/;

/** The markup of a `t`. */
interface PlainText {
  readonly attributes: string;
  readonly content: string;
}

interface SharedString {
  readonly markup: string;
  /** Undefined if it has more than a `t`. */
  readonly plain: PlainText | undefined;
}

export function stringsRule(pack: Package): CellRule[] {
  const [table, another] = graphOf(pack).targets(mainPartOf(pack), "sharedStrings");
  const isUsable = table !== undefined && another === undefined && pack.part(table)?.data.length;
  return isUsable ? [new StringInliner(pack, table)] : [];
}

/** Moves plain strings into their cells, and numbers the others in the order of their first use. */
class StringInliner implements CellRule {
  readonly #strings: SharedString[] = [];
  readonly #table: XmlElement;
  readonly #kept = new Map<SharedString, number>();
  readonly #inlinings = new Map<string, string>();
  #keptUses = 0;
  #inlinedLength = 0;
  #hasBrokenIndex = false;

  constructor(pack: Package, table: string) {
    this.#table = pack.stream(table, (element) => {
      const isItem = element.name === "si" && element.parent === element.root;
      if (isItem) this.#strings.push({ markup: element.markup, plain: plainTextOf(element) });
      return isItem;
    });
  }

  visit(cell: XmlElement): Edit[] {
    const value = cell.attributes.t === "s" ? cell.child("v") : undefined;
    if (!value) return [];
    const string = /^\s*\d+\s*$/.test(value.text) ? this.#strings[Number(value.text)] : undefined;
    if (!string) {
      this.#hasBrokenIndex = true;
      return [];
    }
    const holdsOnlyItsIndex = cell.elements().length === 1 && value.namespaces === cell.namespaces;
    if (string.plain && holdsOnlyItsIndex) {
      this.#inlinedLength += string.plain.content.length;
      return [this.#inlining(cell, value, string.plain)];
    }
    this.#keptUses++;
    return [newContent(value, String(cached(this.#kept, string, () => this.#kept.size)))];
  }

  /** Replaces all from the cell's type to the end of its value, which is the same text in many cells. */
  #inlining(cell: XmlElement, value: XmlElement, { attributes, content }: PlainText): Edit {
    const source = cell.source.text;
    const start = cell.start + source.slice(cell.start, value.start).search(CELL_TYPE);
    const text = cached(this.#inlinings, source.slice(start, value.end), () => {
      const prefix = tagsOf(value).name.slice(0, -"v".length);
      const restOfTag = source.slice(start, value.start).replace(CELL_TYPE, ' t="inlineStr"');
      return `${restOfTag}<${prefix}is><${prefix}t${attributes}>${content}</${prefix}t></${prefix}is>`;
    });
    return { start, end: value.end, text };
  }

  commit(editor: PackageEditor): boolean {
    const table = this.#table;
    const holdsMoreThanStrings = table.elements().length > 0;
    if (this.#hasBrokenIndex || this.#inlinedLength > MOST_INLINED || holdsMoreThanStrings) return false;
    if (this.#kept.size === 0) {
      removeParts(editor, [table.source.name]);
    } else {
      const counts = { count: String(this.#keptUses), uniqueCount: String(this.#kept.size) };
      const items = Array.from(this.#kept.keys(), ({ markup }) => markup);
      editor.edit(table, [...attributeEdits(table, counts), newContent(table, items.join(""))]);
    }
    return true;
  }
}

/** An empty string stays shared, because some readers take an empty inline string for no value. */
function plainTextOf(item: XmlElement): PlainText | undefined {
  const [text, ...others] = item.elements();
  if (text?.name !== "t" || others.length || text.text.trim() === "") return undefined;
  const isPreserved = [text, item, item.root].some(
    ({ attributes }) => attributes["xml:space"] === "preserve",
  );
  return { attributes: isPreserved ? ' xml:space="preserve"' : "", content: escapeText(text.text) };
}
