import type { ParagraphRole } from "../../flow/flow-profile.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** `w:outlineLvl` counts headings from 0 to 8. */
const BODY_TEXT_LEVEL = 9;
/** Each style pays for its whole chain, and real ones have a handful of links. */
const LONGEST_CHAIN = 32;

/** The `w:val` at the end of a path of children. */
export function valueAt(
  element: XmlElement | undefined,
  name: string,
  ...deeper: string[]
): string | undefined {
  return element?.child(name, ...deeper)?.attributes["w:val"];
}

/** The elements of one name under a root, by an attribute. */
export function indexBy(
  root: XmlElement | undefined,
  name: string,
  attribute: string,
): Map<string, XmlElement> {
  return new Map(root?.elements(name).map((element) => [element.attributes[attribute] ?? "", element]));
}

/** What styles and numbering make of a paragraph or a run. */
export class WordStyles {
  readonly #styles: ReadonlyMap<string, XmlElement>;
  readonly #lists: ReadonlyMap<string, XmlElement>;
  readonly #listDefinitions: ReadonlyMap<string, XmlElement>;
  readonly #roles = new Map<string, ParagraphRole | null>();
  readonly #chains = new Map<string, XmlElement[]>();

  constructor(styles: XmlElement | undefined, numbering: XmlElement | undefined) {
    this.#styles = indexBy(styles, "w:style", "w:styleId");
    this.#lists = indexBy(numbering, "w:num", "w:numId");
    this.#listDefinitions = indexBy(numbering, "w:abstractNum", "w:abstractNumId");
  }

  roleOf(paragraph: XmlElement): ParagraphRole | undefined {
    const properties = paragraph.child("w:pPr")?.markup ?? "";
    return cached(this.#roles, properties, () => this.#freshRole(paragraph) ?? null) ?? undefined;
  }

  #freshRole(paragraph: XmlElement): ParagraphRole | undefined {
    const styles = this.chainOf(valueAt(paragraph, "w:pPr", "w:pStyle"));
    const inherited = (...path: string[]): string | undefined =>
      [paragraph, ...styles]
        .map((holder) => valueAt(holder, "w:pPr", ...path))
        .find((value) => value !== undefined);

    const named = /^(?:heading ?([1-9])|title)$/i.exec(
      valueAt(styles[0], "w:name") ?? valueAt(paragraph, "w:pPr", "w:pStyle") ?? "",
    );
    const outlineLevel = named
      ? Number(named[1] ?? 1) - 1
      : Number(inherited("w:outlineLvl") ?? BODY_TEXT_LEVEL);
    if (outlineLevel >= 0 && outlineLevel < BODY_TEXT_LEVEL)
      return { kind: "heading", level: outlineLevel + 1 };

    const list = inherited("w:numPr", "w:numId") ?? "0";
    // A `w:numId` of 0 takes away the numbering that a style would give.
    if (list === "0") return undefined;
    const level = Math.min(Math.max(Number(inherited("w:numPr", "w:ilvl")) || 0, 0), 8);
    return { kind: "item", level, bullet: this.#isNumbered(list, level) ? "1. " : "- " };
  }

  /** Whether a run has a property such as `w:b`, itself or through its character style. */
  isOn(run: XmlElement, property: string): boolean {
    const holders = [run, ...this.chainOf(valueAt(run, "w:rPr", "w:rStyle"))];
    const setting = holders.map((holder) => holder.child("w:rPr", property)).find(Boolean);
    return setting !== undefined && !/^(0|false|off)$/.test(setting.attributes["w:val"] ?? "");
  }

  #isNumbered(list: string, level: number): boolean {
    const definition = this.#listDefinitions.get(valueAt(this.#lists.get(list), "w:abstractNumId") ?? "");
    const format = valueAt(indexBy(definition, "w:lvl", "w:ilvl").get(String(level)), "w:numFmt");
    return format !== undefined && format !== "bullet" && format !== "none";
  }

  /** A style, then those that it is based on. */
  chainOf(id = ""): XmlElement[] {
    return cached(this.#chains, id, () => {
      const chain = new Set<XmlElement>();
      let style = this.#styles.get(id);
      while (style && !chain.has(style) && chain.size < LONGEST_CHAIN) {
        chain.add(style);
        style = this.#styles.get(valueAt(style, "w:basedOn") ?? "");
      }
      return [...chain];
    });
  }
}
