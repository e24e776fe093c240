// The words and units in which a diff names the settings of OpenDocument's shapes, tables, charts and styles.
import { inCentimetres } from "../../flow/details.ts";
import { type Naming, wordless } from "../../flow/named-settings.ts";
import { lengthsIn } from "./lengths.ts";
import type { OdfMeaning } from "./meaning.ts";
import { automaticStyle, isStyleReference } from "./styles.ts";

/** Their names add nothing to those of what they hold. */
const WRAPPER =
  /^office:(document-\w+|body|text|chart|presentation|(master-)?styles)$|-properties$|(style|page-layout)-name$/;
const TERMS = new Map([
  ["svg:x", "position x"],
  ["svg:y", "position y"],
  ["style:parent-style-name", "style"],
  ["style:column-width", "width"],
  ["style:rel-column-width", "relative width"],
  ["table:table-cell", "cell"],
  ["table:table-column", "column"],
  ["text:bookmark-start", "bookmark"],
  ["xlink:href", "target"],
]);
const MEASURE = /^svg:([xy][12]?|width|height)$|^style:(column-width|width|row-height)$|^table:end-[xy]$/;

export function odfNaming(meaning: OdfMeaning): Naming {
  return {
    termFor: (name) => TERMS.get(name) ?? (WRAPPER.test(name) ? "" : undefined),
    identityOf({ name, attributes }) {
      const own = name.startsWith("text:bookmark")
        ? attributes["text:name"]
        : (attributes["style:display-name"] ?? attributes["style:name"] ?? attributes["style:family"]);
      return own && `“${own}”`;
    },
    targetOf: (element, name) =>
      isStyleReference(name) ? automaticStyle(element, element.attributes[name] ?? "") : undefined,
    attributeValueOf(element, name) {
      const [millimetres] = MEASURE.test(name) ? lengthsIn(element.attributes[name] ?? "") : [];
      return millimetres === undefined ? undefined : inCentimetres(millimetres / 10);
    },
    wholeValueOf: (element) =>
      element.name.startsWith("text:bookmark") ? wordless(meaning.keyOf(element)) : undefined,
  };
}
