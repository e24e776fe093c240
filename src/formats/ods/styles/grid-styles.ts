import { inWords } from "../../../flow/named-settings.ts";
import type { Properties } from "../../../sheet/model.ts";
import { byCodeUnit, cached } from "../../../support/collections.ts";
import { shortDigest } from "../../../support/digest.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { StoredCell } from "../cells.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { STYLE_NAME, VALIDATION, VALIDATIONS } from "../names.ts";
import { CellStyles } from "./cell-styles.ts";
import { lineSettings } from "./line-settings.ts";
import { describeRule } from "./rules.ts";

/** Gives the cells, rows and columns of one workbook keys that are equal where their named properties are. */
export class GridStyles {
  readonly #properties = new Map<string, Properties>([["", {}]]);
  readonly #cellKeys = new Map<string | undefined, string>();
  readonly #lineKeys = new Map<XmlElement | undefined, Map<string, string>>();
  readonly #cellStyles: CellStyles;
  #validations: ReadonlyMap<string | undefined, XmlElement> | undefined;

  constructor(
    private readonly root: XmlElement,
    readonly meaning: SpreadsheetMeaning,
  ) {
    this.#cellStyles = new CellStyles(root, meaning);
  }

  propertiesOf(key: string): Properties {
    return this.#properties.get(key) ?? {};
  }

  keyOfCell(styleName: string | undefined, { extras, span }: Pick<StoredCell, "extras" | "span">): string {
    const spelling = extras || span ? JSON.stringify([styleName, extras, Boolean(span)]) : styleName;
    return this.#cellKeys.get(spelling) ?? this.#learn(spelling, styleName, { extras, span });
  }

  keyOfLine(line: XmlElement): string {
    const { attributes, parent } = line;
    const known = cached(this.#lineKeys, parent, () => new Map());
    const spelling = `${line.name} ${attributes[STYLE_NAME]} ${attributes["table:visibility"]}`;
    return cached(known, spelling, () => this.#keyOf(lineSettings(line, this.meaning)));
  }

  #learn(
    spelling: string | undefined,
    styleName: string | undefined,
    { extras, span }: Pick<StoredCell, "extras" | "span">,
  ): string {
    const properties = { ...this.#cellStyles.propertiesOf(styleName) };
    // How far a merged cell reaches changes with the rows and columns in it, which is no edit.
    if (span) properties.merged = "on";
    for (const [name, value] of Object.entries(extras ?? {})) {
      if (name === VALIDATION) {
        this.#validations ??= validationsIn(this.root);
        const validation = this.#validations.get(value);
        if (validation) properties.validation = describeRule(validation);
      } else if (name !== "xml:id") {
        properties[inWords(name)] = value;
      }
    }
    const key = this.#keyOf(properties);
    this.#cellKeys.set(spelling, key);
    return key;
  }

  #keyOf(properties: Properties): string {
    const entries = Object.entries(properties).sort(([left], [right]) => byCodeUnit(left, right));
    const key = entries.length ? shortDigest(JSON.stringify(entries)) : "";
    cached(this.#properties, key, () => properties);
    return key;
  }
}

export function validationsIn(root: XmlElement): Map<string | undefined, XmlElement> {
  const all = root.child("office:body", "office:spreadsheet", VALIDATIONS)?.elements() ?? [];
  return new Map(all.map((validation) => [validation.attributes["table:name"], validation]));
}
