import { mapSides, otherSide, type Side, type Sides } from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import { groupBy } from "../../../support/collections.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OdfImporter } from "../../odf/merge/importer.ts";
import { CONTENT } from "../names.ts";
import type { CellStyles, StyleSetting } from "../styles/cell-styles.ts";
import { PROTECTION, protectionValue } from "../styles/properties.ts";

const STYLE = "style:style";
const CELL_PROPERTIES = "style:table-cell-properties";
/** In the schema's order. */
const HOLDERS = [CELL_PROPERTIES, "style:paragraph-properties", "style:text-properties"];
const PROTECTING = ["locked", "formula hidden"];

export interface Combination {
  readonly names: Sides<string | undefined>;
  /** It gives all but the `taken` properties. */
  readonly side: Side;
  readonly taken: readonly string[];
}

type ChosenSetting = Pick<StyleSetting, "holder" | "attribute"> & { readonly value: string | undefined };

/** Adds an automatic style with properties of both sides' styles, and returns its name. */
export function combineStyles(
  combination: Combination,
  styles: Sides<CellStyles>,
  importer: OdfImporter,
): string {
  const { names, side, taken } = combination;
  const giverOf = (property: string): Side => (taken.includes(property) ? otherSide(side) : side);
  const settingsFrom = (giver: Side, root: XmlElement): ChosenSetting[] =>
    styles[giver]
      .settingsOf(names[giver])
      .filter(({ property }) => giverOf(property) === giver)
      .map((setting) => ({ ...setting, value: valueInResult(setting, giver, root, importer) }));

  return importer.addStyle(CONTENT, "ce1", (name, root) => {
    const chosenSettings = [...settingsFrom("ours", root), ...settingsFrom("theirs", root)];
    if (PROTECTING.some((property) => taken.includes(property))) {
      const all = mapSides((giver) => styles[giver].propertiesOf(names[giver]));
      const chosen = Object.fromEntries(
        PROTECTING.map((property) => [property, all[giverOf(property)][property]]),
      );
      chosenSettings.push({ holder: CELL_PROPERTIES, attribute: PROTECTION, value: protectionValue(chosen) });
    }
    const byHolder = groupBy(chosenSettings, ({ holder }) => holder);
    const write = (holder: string, own: Record<string, string> = {}, leading = ""): string => {
      const all = byHolder.get(holder) ?? [];
      const attributes = all.flatMap(({ attribute, value }) => (attribute ? [[attribute, value]] : []));
      const children = all.map(({ attribute, value }) => (attribute ? "" : value));
      return newElement(
        root,
        holder,
        { ...own, ...Object.fromEntries(attributes) },
        leading + children.join(""),
      );
    };
    const holders = [...new Set([...HOLDERS, ...byHolder.keys()])].filter(
      (holder) => holder !== STYLE && byHolder.has(holder),
    );
    return write(
      STYLE,
      { "style:name": name, "style:family": "table-cell" },
      holders.map((holder) => write(holder)).join(""),
    );
  });
}

/** An attribute's value, or an element's markup. */
function valueInResult(
  { element, attribute, value }: StyleSetting,
  side: Side,
  root: XmlElement,
  importer: OdfImporter,
): string | undefined {
  if (side === "ours") return attribute ? value : element.markup;
  return attribute
    ? importer.translate(element, attribute, value, CONTENT)
    : importer.markupOf(element, inside(root));
}
