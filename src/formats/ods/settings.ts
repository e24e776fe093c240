// The settings of a spreadsheet and its sheets, as named values for a diff.
import { type Naming, namedSettings } from "../../flow/named-settings.ts";
import type { Properties } from "../../sheet/model.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { referenceKind } from "./formula.ts";
import { isSheet, type SpreadsheetMeaning, spreadsheetIn } from "./meaning.ts";
import { describeSetting, inA1 } from "./styles/rules.ts";

/** The outline shows these in its cells and lines. */
const SHOWN = /^table:(named-expressions|shapes|table-(header-)?(row|column)(s|-group)?)$/;
/** Their names add nothing to those of what they hold. */
const WRAPPER =
  /^(calcext:conditional-formats|table:(database-ranges|content-validations|data-pilot-tables|style-name))$/;
const SCOPE = "calcext:target-range-address";

const quoted = (attribute: string, value: string): string => `\`${inA1(attribute, value)}\``;

const NAMING: Naming = {
  termFor: (name) => (WRAPPER.test(name) ? "" : undefined),
  identityOf({ name, attributes }) {
    if (attributes[SCOPE]) return `on ${quoted(SCOPE, attributes[SCOPE])}`;
    const isNumbered = name === "table:content-validation" || attributes["table:name"]?.startsWith("__");
    return attributes["table:name"] && !isNumbered ? `“${attributes["table:name"]}”` : undefined;
  },
  attributeValueOf: ({ attributes }, name) => referenceKind(name) && quoted(name, attributes[name] ?? ""),
  wholeValueOf: (element) =>
    element.attributes[SCOPE] &&
    element
      .elements()
      .map((rule) => describeSetting(rule, quoted))
      .join("; "),
};

export function sheetSettings(table: XmlElement, meaning: SpreadsheetMeaning): Properties {
  const {
    "table:protected": protection,
    "table:print-ranges": printed,
    "table:style-name": style,
  } = table.attributes;
  const look = meaning.styleOf(table, style);
  const pageStyle = look?.attributes["style:master-page-name"];
  const elements = [...table.elements().filter(({ name }) => !SHOWN.test(name)), ...(look?.elements() ?? [])];
  const { "table properties display": _, ...named } = namedSettings(elements, meaning, NAMING);
  return {
    ...named,
    ...(protection === "true" && { protection: "on" }),
    ...(table.attributes["table:print"] === "false" && { printing: "off" }),
    ...(printed && { "print range": quoted("table:print-ranges", printed) }),
    ...(pageStyle && { "page style": pageStyle }),
  };
}

export function workbookSettings(root: XmlElement, meaning: SpreadsheetMeaning): Properties {
  const spreadsheet = spreadsheetIn(root);
  const elements = spreadsheet.elements().filter((element) => !isSheet(element) && !SHOWN.test(element.name));
  return {
    ...namedSettings([...root.elements("office:scripts"), ...elements], meaning, NAMING),
    ...(spreadsheet.attributes["table:structure-protected"] === "true" && { protection: "on" }),
  };
}
