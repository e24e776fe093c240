// LibreOffice writes out much that Word leaves to styles and defaults. This finds the properties that say nothing new.
import type { Package } from "../../../flow/package.ts";
import { words } from "../../../flow/vocabulary.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import { valueAt, WordStyles } from "../styles.ts";
import { plainValue, SWITCHES } from "./values.ts";

/** What the standard assumes where nothing is set, besides that switches are off. */
const DEFAULTS = new Map(
  words(`
    w:jc@w:val=left w:widowControl@w:val=1 w:color@w:val=auto w:kern@w:val=0 w:u@w:val=none w:position@w:val=0
    w:vertAlign@w:val=baseline w:ind@w:left=0 w:ind@w:right=0 w:ind@w:start=0 w:ind@w:end=0 w:ind@w:hanging=0
    w:ind@w:firstLine=0 w:spacing@w:before=0 w:spacing@w:after=0 w:spacing@w:line=240 w:spacing@w:lineRule=auto
    w:spacing@w:val=0 w:type@w:val=nextPage w:pgNumType@w:fmt=decimal w:textDirection@w:val=lrTb
    w:sz@w:val=20 w:szCs@w:val=20 w:vAlign@w:val=top w:ilvl@w:val=0`).map(
    (entry) => entry.split("=") as [string, string],
  ),
);
/** Word inherits each attribute of these by itself. Any other property replaces the inherited one whole. */
const BY_ATTRIBUTE = new Set(words("w:spacing w:ind w:lang w:rFonts"));
/** Set in a character style and in a paragraph style, these cancel out. */
const TOGGLES = new Set(words("w:b w:bCs w:i w:iCs w:caps w:smallCaps w:strike w:vanish"));

export function isSavedByLibreOffice(pack: Package): boolean {
  const application = pack.optionalXml(collectionPart(pack, "extendedProperties"))?.child("ep:Application");
  if (application?.text) return /Libre|OpenOffice|Collabora/.test(application.text);
  // Word never writes empty run properties.
  return pack.xml(mainPartOf(pack)).source.text.includes("<w:r><w:rPr></w:rPr>");
}

/** What the paragraphs and runs of a document inherit. */
export class Inheritance {
  readonly styles: WordStyles;
  readonly #defaults: readonly XmlElement[];
  readonly #defaultStyle: string | undefined;

  constructor(pack: Package) {
    const graph = graphOf(pack);
    const styles = graph.companion("styles");
    this.styles = new WordStyles(styles, graph.companion("numbering"));
    this.#defaults = styles?.child("w:docDefaults")?.elements() ?? [];
    this.#defaultStyle = styles
      ?.elements("w:style")
      .find(
        ({ attributes }) =>
          attributes["w:type"] === "paragraph" && /1|true|on/.test(attributes["w:default"] ?? ""),
      )?.attributes["w:styleId"];
  }

  /** The properties in a part that can go without any change to how it looks. */
  restatedIn(root: XmlElement): XmlElement[] {
    const answers = new Map<string, boolean[]>();
    return root.descendantsNamed(["w:pPr", "w:rPr", "w:sectPr"]).flatMap((holder) => {
      if (holder.parent?.name.endsWith("Change")) return [];
      const paragraph = holder.ancestor("w:p");
      const situation = `${this.styleOf(paragraph)} ${tableStyleOf(holder)} ${holder.parent?.name} ${holder.markup}`;
      const isRestated = cached(answers, situation, () =>
        holder.elements().map((property) => this.#isRestated(property, holder)),
      );
      return holder.elements().filter((_, index) => isRestated[index]);
    });
  }

  /** All settings of a property that apply to a paragraph or a run, the one that wins first. */
  settingsIn(element: XmlElement, name: string): XmlElement[] {
    const isRun = element.name === "w:r";
    const sources = [
      element,
      ...this.styles.chainOf(valueAt(element, "w:rPr", "w:rStyle")),
      ...this.styles.chainOf(this.styleOf(isRun ? element.ancestor("w:p") : element)),
      ...this.styles.chainOf(tableStyleOf(element)),
      ...this.#defaults,
    ];
    return sources.flatMap((source) => source.child(isRun ? "w:rPr" : "w:pPr", name) ?? []);
  }

  /** The value in force of a `property@attribute`. */
  valueIn(element: XmlElement, format: string): string | undefined {
    const [name = "", attribute = ""] = format.split("@");
    const values = this.settingsIn(element, name).map((set) => plainValue(set, attribute));
    return values.find((value) => value !== undefined) ?? assumed(name, attribute);
  }

  styleOf(paragraph: XmlElement | undefined): string | undefined {
    return valueAt(paragraph, "w:pPr", "w:pStyle") ?? this.#defaultStyle;
  }

  #isRestated(property: XmlElement, holder: XmlElement): boolean {
    const { name } = property;
    if (name === "w:pStyle") return property.attributes["w:val"] === this.#defaultStyle;
    if (holder.name === "w:sectPr") return restates(property, []);
    const settingsIn = (sources: readonly XmlElement[]): XmlElement[] =>
      sources.flatMap((source) => source.child(holder.name, name) ?? []);
    const characterStyles = this.styles.chainOf(valueAt(holder, "w:rStyle"));
    if (TOGGLES.has(name) && settingsIn(characterStyles).length) return false;
    const paragraphStyles = this.styles.chainOf(this.styleOf(holder.ancestor("w:p")));
    // A list's level also sets indents, and a table's style may set anything, by row and column.
    const isListed = [holder, ...paragraphStyles.map((style) => style.child("w:pPr"))].some((set) =>
      set?.child("w:numPr"),
    );
    if (name === "w:ind" && isListed) return false;
    const tableStyles = this.styles.chainOf(tableStyleOf(holder));
    if (
      tableStyles.some((style) => style.descendants(name).some(({ parent }) => parent?.name === holder.name))
    )
      return false;
    return restates(property, settingsIn([...characterStyles, ...paragraphStyles, ...this.#defaults]));
  }
}

function assumed(name: string, attribute: string): string | undefined {
  return DEFAULTS.get(`${name}@${attribute}`) ?? (SWITCHES.has(name) ? "0" : undefined);
}

function tableStyleOf(element: XmlElement): string | undefined {
  return valueAt(element.ancestor("w:tbl"), "w:tblPr", "w:tblStyle");
}

/** `inherited` are the settings of the same property in the styles, nearest first. */
function restates(property: XmlElement, inherited: readonly XmlElement[]): boolean {
  const { name } = property;
  if (name === "w:numPr") {
    const partOf = (set: XmlElement | undefined, part: string): string => valueAt(set, part) ?? "0";
    return (
      property.elements().every((part) => /^w:(numId|ilvl)$/.test(part.name)) &&
      ["w:numId", "w:ilvl"].every((part) => partOf(property, part) === partOf(inherited[0], part)) &&
      // Word ranks the indents of a list that a paragraph names itself above those of the paragraph's style.
      !inherited[0]?.parent?.child("w:ind")
    );
  }
  if (property.elements().length) return false;
  const sources = BY_ATTRIBUTE.has(name) ? inherited : inherited.slice(0, 1);
  // A font of the theme outranks a named one, so naming the same font again does change something.
  const isThemed = (set: XmlElement, attribute: string): boolean =>
    attribute !== "w:eastAsia" && `${attribute}Theme` in set.attributes;
  const compared = SWITCHES.has(name)
    ? ["w:val"]
    : [property, ...(BY_ATTRIBUTE.has(name) ? [] : sources)].flatMap(({ attributes }) =>
        Object.keys(attributes),
      );
  return (
    compared.length > 0 &&
    compared.every((attribute) => {
      if (sources.some((set) => isThemed(set, attribute)) && !isThemed(property, attribute)) return false;
      const value = sources.map((set) => plainValue(set, attribute)).find((found) => found !== undefined);
      return plainValue(property, attribute) === (value ?? assumed(name, attribute));
    })
  );
}
