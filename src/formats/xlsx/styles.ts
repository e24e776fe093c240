// Resolves the indexes into styles.xml (CT_Stylesheet), so that what uses a style is compared by what the style
// says.
import type { Meaning } from "../../flow/meaning.ts";
import { cached } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";
import { type XmlElement, XmlError } from "../../xml/tree.ts";
import { builtInFormat } from "./number-format.ts";

/** The list in which each attribute is an index. */
const LISTS: Readonly<Record<string, string>> = {
  fontId: "fonts",
  fillId: "fills",
  borderId: "borders",
  xfId: "cellStyleXfs",
};
/** A cell's style refers to a named style, which refers to a font. */
const LONGEST_CHAIN = 3;
/** Lists whose entries count where they are used. */
export const NUMBERED = new Set([...Object.values(LISTS), "cellXfs", "numFmts", "dxfs"]);

/** The list of styles in which an attribute is an index, if any. */
export function listIndexedBy({ name: owner, parent }: XmlElement, attribute: string): string | undefined {
  // A named style has no parent, and following one could lead in a circle.
  if (attribute === "xfId" && parent?.name !== "cellXfs" && owner !== "cellStyle") return undefined;
  if (/dxfId$/i.test(attribute)) return "dxfs";
  if ((owner === "row" && attribute === "s") || (owner === "col" && attribute === "style")) return "cellXfs";
  const isReferrer = ["xf", "cellStyle", "phoneticPr"].includes(owner);
  return isReferrer && Object.hasOwn(LISTS, attribute) ? LISTS[attribute] : undefined;
}

export interface CellStyle {
  /** "" for the workbook's default style. */
  readonly digest: string;
  readonly numberFormat: string;
}

/** A workbook's styles by meaning, since every save may number them afresh. */
export class Styles {
  readonly #lists = new Map<string, XmlElement[]>();
  readonly #cellStyles = new Map<string, CellStyle>();
  readonly #formatCodes: ReadonlyMap<string | undefined, string | undefined>;
  #chainLength = 0;

  constructor(
    private readonly root: XmlElement | undefined,
    private readonly meaning: Meaning,
  ) {
    this.#formatCodes = new Map(
      root
        ?.child("numFmts")
        ?.elements()
        .map(({ attributes }) => [attributes.numFmtId, attributes.formatCode]),
    );
  }

  cellStyle(index = "0"): CellStyle {
    return cached(this.#cellStyles, index, () => {
      const key = this.#keyAt("cellXfs", index);
      return {
        digest: key === this.#keyAt("cellXfs", "0") ? "" : shortDigest(key),
        numberFormat: this.#formatCode(this.#entry("cellXfs", index)?.attributes.numFmtId ?? "0"),
      };
    });
  }

  /** What an attribute stands for, if it is an index into the styles. */
  resolve(element: XmlElement, attribute: string, value: string): string | undefined {
    if (attribute === "numFmtId")
      return element.name === "numFmt" ? "" : (this.#formatCodes.get(value) ?? value);
    const list = listIndexedBy(element, attribute);
    if (list === "cellXfs") return this.cellStyle(value).digest;
    if (list) return this.#keyAt(list, value);
    return attribute === "xfId" ? "" : undefined;
  }

  /** Stands for the default style, the named styles and all else that no cell's digest covers. */
  remainder(): string {
    const keyOfChild = (child: XmlElement): string =>
      NUMBERED.has(child.name) ? "" : this.meaning.keyOf(child);
    return this.root ? this.#keyAt("cellXfs", "0") + this.meaning.keyWith(this.root, keyOfChild) : "";
  }

  #formatCode(id: string): string {
    return this.#formatCodes.get(id) ?? builtInFormat(Number(id));
  }

  #keyAt(list: string, index: string): string {
    const entry = this.#entry(list, index);
    if (!entry) return `missing ${index}`;
    if (this.#chainLength === LONGEST_CHAIN)
      throw new XmlError(
        `the styles in ${entry.source.name} refer to each other in a circle or a long chain`,
      );
    this.#chainLength++;
    try {
      return this.meaning.keyOf(entry);
    } finally {
      this.#chainLength--;
    }
  }

  #entry(list: string, index: string): XmlElement | undefined {
    return cached(this.#lists, list, () => this.root?.child(list)?.elements() ?? [])[Number(index)];
  }
}
