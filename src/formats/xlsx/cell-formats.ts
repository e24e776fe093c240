// Cell formats as named properties, for the diff and the merge. styles.ts has the exact digests for the text view.
import type { Meaning } from "../../flow/meaning.ts";
import type { Properties } from "../../sheet/model.ts";
import { cached } from "../../support/collections.ts";
import { digestOf, shortDigest } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isTrue } from "../opc/flag.ts";
import { BLACK, Colours } from "./colours.ts";
import { comparableFormat } from "./number-format.ts";

/** The property of each child of `font`, in the order that Excel writes. */
export const FONT_PROPERTIES: Properties = {
  b: "bold",
  i: "italic",
  strike: "strikethrough",
  condense: "condensed",
  extend: "extended",
  outline: "outline",
  shadow: "shadow",
  u: "underline",
  vertAlign: "text position",
  sz: "font size",
  color: "font colour",
  name: "font",
  family: "font",
  charset: "font",
  scheme: "font",
};

/** The property of each child of `border`, in the order of CT_Border. Strict OOXML says start and end. */
export const BORDER_PROPERTIES: Properties = {
  start: "left border",
  end: "right border",
  left: "left border",
  right: "right border",
  top: "top border",
  bottom: "bottom border",
  diagonal: "diagonal border",
};

/** For two children of `xf`, the property and the default of each attribute. */
export const SETTING_PROPERTIES: Readonly<
  Record<string, Readonly<Record<string, readonly [string, string]>>>
> = {
  alignment: {
    horizontal: ["alignment", "general"],
    vertical: ["vertical alignment", "bottom"],
    textRotation: ["rotation", "0"],
    wrapText: ["wrap", "off"],
    indent: ["indent", "0"],
    relativeIndent: ["relative indent", "0"],
    justifyLastLine: ["justify last line", "off"],
    shrinkToFit: ["shrink to fit", "off"],
    readingOrder: ["reading order", "0"],
  },
  protection: { locked: ["locked", "on"], hidden: ["formula hidden", "off"] },
};

/** By `builtinId`. Their names differ by language, and LibreOffice saves the last two as "*unknown*". */
const BUILT_IN_STYLES: Readonly<Record<number, string>> = {
  0: "",
  3: "Comma",
  4: "Currency",
  5: "Percent",
  6: "Comma [0]",
  7: "Currency [0]",
  8: "Hyperlink",
  9: "Followed Hyperlink",
};

export interface ComparableFormat {
  /** Equal in all workbooks for formats that look the same. */
  readonly look: string;
  /** The look, or "" for that of the workbook's default format. */
  readonly key: string;
  /** Those in which it differs from the workbook's default format. */
  readonly properties: Properties;
}

/** A workbook's cell formats as named values, whichever program spelled them. */
export class CellFormats {
  readonly #formats = new Map<string, ComparableFormat>();
  readonly #lists = new Map<string, XmlElement[]>();
  readonly #colours: Colours;
  readonly #default: Properties;

  constructor(
    private readonly root: XmlElement | undefined,
    theme: XmlElement | undefined,
    private readonly meaning: Meaning,
  ) {
    this.#colours = new Colours(root, theme);
    this.#default = this.#propertiesOf(this.#list("cellXfs")[0]);
  }

  at(index = "0"): ComparableFormat {
    return this.#formats.get(index) ?? this.#read(index);
  }

  #read(index: string): ComparableFormat {
    const own = this.#propertiesOf(this.#list("cellXfs")[Number(index)]);
    const differing = Object.keys({ ...this.#default, ...own }).filter(
      (name) => own[name] !== this.#default[name],
    );
    const look = digestOf(JSON.stringify(Object.entries(own).sort()));
    const properties = Object.fromEntries(differing.map((name) => [name, own[name] ?? "none"]));
    const format = { look, key: differing.length ? look : "", properties };
    this.#formats.set(index, format);
    return format;
  }

  #propertiesOf(xf: XmlElement | undefined): Properties {
    if (!xf) return {};
    const { numFmtId = "0", fontId = 0, fillId = 0, borderId = 0, xfId = "0", pivotButton } = xf.attributes;
    const code = this.#list("numFmts").find(({ attributes }) => attributes.numFmtId === numFmtId);
    const extensions = xf.child("extLst");
    const values = {
      "number format": comparableFormat(Number(numFmtId), code?.attributes.formatCode),
      ...this.#font(this.#list("fonts")[Number(fontId)]),
      fill: this.#fill(this.#list("fills")[Number(fillId)]),
      ...this.#borders(this.#list("borders")[Number(borderId)]),
      ...settingsOf(xf),
      style: this.#styleName(xfId),
      "pivot button": isTrue(pivotButton) ? "on" : undefined,
      extensions: extensions && shortDigest(this.meaning.keyOf(extensions)),
    };
    return Object.fromEntries(
      Object.entries(values).flatMap(([name, value]) => (value ? [[name, value]] : [])),
    );
  }

  /** A font's family, character set and scheme only help to find it, and programs fill them in differently. */
  #font(font: XmlElement | undefined): Record<string, string | undefined> {
    const values: Record<string, string | undefined> = {};
    for (const child of font?.elements() ?? []) {
      const [property, { val }] = [FONT_PROPERTIES[child.name] ?? child.localName, child.attributes];
      if (property === "font") values.font = font?.child("name")?.attributes.val;
      else if (property === "font colour") values[property] = unless(BLACK, this.#colours.of(child));
      else if (property === "font size") values[property] = String(Number(val));
      else if (property === "underline") values[property] = unless("none", unless("single", val) ?? "on");
      else if (property === "text position") values[property] = unless("baseline", val);
      else values[property] = isTrue(val ?? "1") ? "on" : undefined;
    }
    return values;
  }

  #fill(fill: XmlElement | undefined): string | undefined {
    const [gradient, pattern] = [fill?.child("gradientFill"), fill?.child("patternFill")];
    if (gradient) {
      const stops = gradient.descendants("color").map((colour) => this.#colours.of(colour));
      return `gradient ${stops.join(" to ")} (${shortDigest(this.meaning.keyOf(gradient))})`;
    }
    const { patternType = "none" } = pattern?.attributes ?? {};
    if (patternType === "none") return undefined;
    const [front = BLACK, back = "#FFFFFF"] = ["fgColor", "bgColor"].map((name) =>
      this.#colours.of(pattern?.child(name)),
    );
    return patternType === "solid" ? front : `${patternType} ${front} on ${back}`;
  }

  #borders(border: XmlElement | undefined): Properties {
    const values: Record<string, string> = {};
    const directions = ["Up", "Down"].filter((direction) =>
      isTrue(border?.attributes[`diagonal${direction}`]),
    );
    for (const edge of border?.elements() ?? []) {
      const style = unless("none", edge.attributes.style);
      if (!style || (edge.name === "diagonal" && directions.length === 0)) continue;
      const colour = unless(BLACK, this.#colours.of(edge.child("color")));
      const facts = [style, colour, edge.name === "diagonal" && directions.join(" and ").toLowerCase()];
      values[BORDER_PROPERTIES[edge.name] ?? `${edge.localName} border`] = facts.filter(Boolean).join(" ");
    }
    return values;
  }

  /** LibreOffice puts two words before the names of Excel's own styles. */
  #styleName(xfId: string): string | undefined {
    const style = this.#list("cellStyles").find(({ attributes }) => attributes.xfId === xfId);
    const { builtinId, name } = style?.attributes ?? {};
    return BUILT_IN_STYLES[Number(builtinId)] ?? name?.replace(/^Excel Built-in /, "");
  }

  #list(name: string): XmlElement[] {
    return cached(this.#lists, name, () =>
      (this.root?.child(name)?.elements() ?? []).map(withoutAlternatives),
    );
  }
}

/** Hancom Office wraps entries of the lists, with its own extensions in the first choice. */
function withoutAlternatives(entry: XmlElement): XmlElement {
  return entry.child("mc:Fallback")?.elements()[0] ?? entry;
}

function settingsOf(xf: XmlElement): Record<string, string | undefined> {
  const values: Record<string, string | undefined> = {};
  for (const [child, settings] of Object.entries(SETTING_PROPERTIES)) {
    for (const [attribute, [property, usual]] of Object.entries(settings)) {
      const spelled = xf.child(child)?.attributes[attribute];
      if (spelled === undefined) continue;
      const isFlag = usual === "on" || usual === "off";
      const flag = isTrue(spelled) ? "on" : "off";
      values[property] = unless(usual, isFlag ? flag : spelled);
    }
  }
  return values;
}

function unless(usual: string, value: string | undefined): string | undefined {
  return value === usual ? undefined : value;
}
