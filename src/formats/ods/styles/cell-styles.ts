import { inWords } from "../../../flow/named-settings.ts";
import type { Properties } from "../../../sheet/model.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import { XmlElement } from "../../../xml/tree.ts";
import { inPoints } from "../../odf/lengths.ts";
import { automaticStyle } from "../../odf/styles.ts";
import type { SpreadsheetMeaning } from "../meaning.ts";
import { numberFormatOf } from "./number-format.ts";
import {
  CONDITIONAL_FORMAT,
  DATA_STYLE,
  DEFAULTS,
  isImplied,
  PARENT_STYLE,
  PROTECTION,
  propertyOf,
  protectionProperties,
  WORDS,
} from "./properties.ts";
import { describeRule } from "./rules.ts";

const STYLE = "style:style";
/** Each sets all four edges. */
const SHORTHANDS = new Set(["fo:border", "fo:padding", "style:border-line-width"]);
const EDGES = ["top", "bottom", "left", "right"];
const OTHER_SCRIPT = /-(asian|complex)$/;
const LONGEST_CHAIN = 100;

/** One thing that a cell style says: an attribute of `element`, or else all of that element. */
export interface StyleSetting {
  readonly property: string;
  /** The name of the style itself, or of the child of it that has the setting. */
  readonly holder: string;
  readonly element: XmlElement;
  readonly attribute: string | undefined;
  readonly value: string;
}

/** The cell styles that one content.xml can name, as named properties. */
export class CellStyles {
  readonly #inherited = new Map<string | undefined, ReadonlyMap<string, string>>();

  constructor(
    private readonly root: XmlElement,
    private readonly meaning: SpreadsheetMeaning,
  ) {}

  /** A named style counts as an automatic one that adds nothing to it. */
  settingsOf(name: string | undefined): StyleSetting[] {
    const { root } = this;
    const automatic = name === undefined ? undefined : automaticStyle(root, name);
    const parent = { [PARENT_STYLE]: name ?? "Default" };
    return settingsIn(automatic ?? new XmlElement(STYLE, parent, root, root.source, 0, root.namespaces));
  }

  /** Without what it would have anyway, from its named style or by default. */
  propertiesOf(name: string | undefined): Properties {
    const settings = this.settingsOf(name);
    const own = (wanted: string): string | undefined =>
      settings.find(({ attribute }) => attribute === wanted)?.value;
    const inherited = this.#inheritedFrom(own(PARENT_STYLE) ?? "Default");
    const properties = protectionProperties(own(PROTECTION) ?? inherited.get(PROTECTION));
    const stated = settings.filter((setting) => {
      const { attribute } = setting;
      if (attribute === undefined) return true;
      if (attribute === PROTECTION || isImplied(attribute)) return false;
      return (
        this.#spell(setting) !==
        (inherited.get(attribute) ?? DEFAULTS.get(attribute.replace(OTHER_SCRIPT, "")))
      );
    });
    for (const [property, group] of groupBy(stated, (setting) => setting.property))
      properties[property] = this.#spellGroup(property, group);
    return properties;
  }

  /** Asian and complex scripts go unsaid where they are set like the rest. */
  #spellGroup(property: string, group: readonly StyleSetting[]): string {
    const words = WORDS.get(property);
    const spelled = group.map((setting) => {
      const value = this.#spell(setting);
      return { script: OTHER_SCRIPT.exec(setting.attribute ?? "")?.[1], value: words?.get(value) ?? value };
    });
    const common = new Set(spelled.flatMap(({ script, value }) => (script ? [] : value)));
    const others = spelled.flatMap(({ script, value }) =>
      script && !common.has(value) ? `${script} ${value}` : [],
    );
    return [...common, ...new Set(others)].join(property === CONDITIONAL_FORMAT ? "; " : ", ");
  }

  #spell({ element, attribute, value }: StyleSetting): string {
    if (attribute === undefined)
      return element.name === "style:map" ? describeRule(element) : this.meaning.keyOf(element);
    if (attribute === DATA_STYLE) return numberFormatOf(element, value, this.meaning);
    if (attribute === PARENT_STYLE) return value.replaceAll("_20_", " ");
    if (attribute.includes(":font-name")) return familyOf(element, value);
    if (attribute.includes(":font-family")) return value.replaceAll("'", "");
    return inPoints(value).replace(/#[\da-f]{6}/gi, (colour) => colour.toUpperCase());
  }

  /** What each attribute is in a named style. */
  #inheritedFrom(name: string): ReadonlyMap<string, string> {
    return cached(this.#inherited, name, () => {
      const named = this.meaning.pack.optionalXml("styles.xml")?.child("office:styles");
      const styles =
        named?.elements().filter(({ attributes }) => attributes["style:family"] === "table-cell") ?? [];
      const byName = new Map(styles.map((style) => [style.attributes["style:name"], style]));
      const chain: XmlElement[] = [];
      for (let style = byName.get(name); style && chain.length < LONGEST_CHAIN; ) {
        chain.unshift(style);
        style = byName.get(style.attributes[PARENT_STYLE] ?? "");
      }
      const all = [byName.get(undefined) ?? [], chain].flat().flatMap(settingsIn);
      const values = new Map<string, string>();
      for (const setting of all)
        if (setting.attribute && setting.attribute !== PARENT_STYLE)
          values.set(setting.attribute, this.#spell(setting));
      return values;
    });
  }
}

function settingsIn(style: XmlElement): StyleSetting[] {
  const whole = (holder: string, element: XmlElement): StyleSetting => {
    const property = element.name === "style:map" ? CONDITIONAL_FORMAT : inWords(element.name);
    return { property, holder, element, attribute: undefined, value: "" };
  };
  const inChildren = style
    .elements()
    .flatMap((child) =>
      child.name.endsWith("-properties")
        ? [...attributesIn(child), ...child.elements().map((inner) => whole(child.name, inner))]
        : whole(style.name, child),
    );
  return [...attributesIn(style), ...inChildren];
}

/** In order of their names, and with a shorthand spelled out for each edge that has no value of its own. */
function attributesIn(element: XmlElement): StyleSetting[] {
  const { attributes, name: holder } = element;
  const values = new Map<string, string>();
  for (const [name, value] of Object.entries(attributes)) {
    if (SHORTHANDS.has(name))
      for (const edge of EDGES) values.set(`${name}-${edge}`, attributes[`${name}-${edge}`] ?? value);
    else if (name !== "style:name" && name !== "style:family") values.set(name, value);
  }
  return [...values.keys()].sort().map((attribute) => ({
    property: propertyOf(holder, attribute),
    holder,
    element,
    attribute,
    value: values.get(attribute) ?? "",
  }));
}

/** A save numbers the declarations of one font afresh. */
function familyOf(user: XmlElement, name: string): string {
  const faces = user.root.child("office:font-face-decls")?.elements() ?? [];
  const face = faces.find(({ attributes }) => attributes["style:name"] === name);
  return (face?.attributes["svg:font-family"] ?? name).replaceAll("'", "");
}
