// Direct formatting is kept in automatic styles. Where both sides changed it, a new style gets both sides' properties.
import {
  isComplete,
  mapSides,
  mapThree,
  type Side,
  type Sides,
  type Three,
  type Version,
  winnerOf,
} from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import type { TextFormats, TextProperty } from "../../../flow/merge/profile.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import { newElement } from "../../../xml/edits.ts";
import { trySpell } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OdfMeaning } from "../meaning.ts";
import { automaticStyle } from "../styles.ts";
import type { OdfImporter } from "./importer.ts";

const PARENT = "style:parent-style-name";
const INCIDENTAL = /^(fo:|style:)(language|country|script|rfc-language-tag)/;
/** Writer repeats a font's properties for Asian and complex scripts. */
const FOR_OTHER_SCRIPTS = /-(asian|complex)$/;

interface Property extends TextProperty {
  /** The child of the style that holds it, or "" for the style itself. */
  readonly group: string;
  /** An attribute's name, or a whole element such as the tab stops. */
  readonly content: string | XmlElement;
  readonly value: string;
  readonly owner: XmlElement;
}

type Properties = ReadonlyMap<string, Property>;

export class OdfFormats implements TextFormats {
  readonly #names = new Map<string, string>();

  constructor(
    private readonly meanings: Three<OdfMeaning>,
    private readonly importer: OdfImporter,
  ) {}

  isFormat({ name }: XmlElement): boolean {
    return name === "text:span";
  }

  propertiesOf(spans: readonly XmlElement[], version: Version): Properties | undefined {
    const properties = new Map<string, Property>();
    for (const span of spans) {
      const own = this.#propertiesNamedBy(span, "text:style-name", version);
      // One style has one parent, and no classes.
      if (!own || (own.has(PARENT) && properties.has(PARENT)) || span.attributes["text:class-names"])
        return undefined;
      for (const [name, property] of own) properties.set(name, property);
    }
    return properties;
  }

  blend(spans: Sides<readonly XmlElement[]>, fromTheirs: ReadonlySet<string>, paragraph: XmlElement): string {
    const properties = mapSides((side) => this.propertiesOf(spans[side], side) ?? new Map());
    const name = this.#styleWith(
      properties,
      (each) => (fromTheirs.has(each) ? "theirs" : "ours"),
      "text",
      paragraph,
    );
    return newElement(paragraph, "text:span", { "text:style-name": name });
  }

  /** The style of a paragraph, cell or shape that both sides restyled. `decide` is asked about all clashes at once. */
  blendStyles(
    elements: Three<XmlElement>,
    attribute: string,
    decide: (values: Sides<string>) => Side,
  ): { value: string | undefined } | undefined {
    const properties = mapThree(elements, (element, version) =>
      this.#propertiesNamedBy(element, attribute, version),
    );
    const style = (side: Side): XmlElement | undefined =>
      this.meanings[side].styleOf(elements[side], elements[side].attributes[attribute]);
    const family = (style("ours") ?? style("theirs"))?.attributes["style:family"];
    if (!family || !isComplete<Properties>(properties)) return undefined;
    const winnerFor = (name: string): Side | undefined =>
      winnerOf(mapThree(properties, (own) => own.get(name)?.key)) ??
      (INCIDENTAL.test(name) ? "ours" : undefined);
    const clashes = namesIn(properties).filter((name) => !winnerFor(name));
    const describe = (side: Side): string => {
      const labels = clashes.map(
        (name) => properties[side].get(name)?.label ?? `not ${properties.base.get(name)?.label}`,
      );
      return `(${[...new Set(labels)].join(", ")})`;
    };
    const winner = clashes.length ? decide(mapSides(describe)) : "ours";
    return { value: this.#styleWith(properties, (name) => winnerFor(name) ?? winner, family, elements.ours) };
  }

  /** Undefined if they cannot all be written into a style of ours. */
  #propertiesNamedBy(user: XmlElement, attribute: string, version: Version): Properties | undefined {
    const meaning = this.meanings[version];
    const value = user.attributes[attribute];
    if (value === undefined || value === "Standard") return new Map();
    const style = automaticStyle(user, value);
    if (!style) return new Map([[PARENT, attributeProperty("", user, PARENT, value, value)]]);
    if (style.name !== "style:style") return undefined;

    const properties = new Map<string, Property>();
    for (const owner of [style, ...style.elements()]) {
      const group = owner === style ? "" : owner.name;
      if (group && !group.endsWith("-properties")) return undefined;
      for (const [name, own] of Object.entries(owner.attributes)) {
        const key = meaning.attributeOf(owner, name);
        if (key === undefined || name === "style:family" || (name === PARENT && own === "Standard")) continue;
        properties.set(group ? `${name} ${group}` : name, attributeProperty(group, owner, name, own, key));
      }
      for (const content of group ? owner.elements() : []) {
        const label = content.localName.replaceAll("-", " ");
        properties.set(`${content.name} ${group}`, {
          group,
          owner,
          content,
          value: "",
          key: meaning.keyOf(content),
          label,
        });
      }
    }
    const root = this.meanings.ours.pack.optionalXml(user.source.name);
    const canSpell = ({ group, content }: Property): boolean =>
      [group, content].every(
        (name) => typeof name !== "string" || !name || (root && trySpell(root, name, true)),
      );
    return [...properties.values()].every(canSpell) ? properties : undefined;
  }

  /** The name of a style that has each property as the side given for it has it. */
  #styleWith(
    properties: Sides<Properties>,
    sideOf: (name: string) => Side,
    family: string,
    { root, source }: XmlElement,
  ): string | undefined {
    const chosen = namesIn(properties).flatMap((name) => {
      const property = properties[sideOf(name)].get(name);
      return property ? { ...property, side: sideOf(name) } : [];
    });
    if (chosen.every(({ content }) => content === PARENT)) return chosen[0]?.value;
    const groups = new Map(
      [...groupBy(chosen, ({ group }) => group)].sort(([left], [right]) => rankOf(left) - rankOf(right)),
    );
    const attributesIn = (group: string): Record<string, string | undefined> =>
      Object.fromEntries(
        (groups.get(group) ?? []).flatMap(({ content, owner, value, side }) => {
          if (typeof content !== "string") return [];
          return [
            [content, side === "ours" ? value : this.importer.translate(owner, content, value, source.name)],
          ];
        }),
      );
    const childrenIn = (group: string): string[] =>
      (groups.get(group) ?? []).map(({ content, side }) => {
        if (typeof content === "string") return "";
        return side === "ours" ? content.markup : this.importer.markupOf(content, inside(root));
      });
    const content = [...groups.keys()]
      .filter(Boolean)
      .map((group) => newElement(root, group, attributesIn(group), childrenIn(group).join("")))
      .join("");
    const parent =
      family === "paragraph" && this.meanings.ours.styleOf(root, "Standard") ? "Standard" : undefined;
    const attributes = { "style:family": family, [PARENT]: parent, ...attributesIn("") };
    return cached(this.#names, JSON.stringify([source.name, attributes, content]), () =>
      this.importer.addStyle(source.name, "Merged1", (name) =>
        newElement(root, "style:style", { "style:name": name, ...attributes }, content),
      ),
    );
  }
}

function attributeProperty(
  group: string,
  owner: XmlElement,
  name: string,
  value: string,
  key: string,
): Property {
  const term = name === PARENT ? "style" : name.replace(/^.*[:}]/, "").replace(FOR_OTHER_SCRIPTS, "");
  const label = `${term.replaceAll("-", " ")} ${value.replaceAll("_20_", " ")}`;
  return { group, owner, content: name, value, key, label, isIncidental: INCIDENTAL.test(name) };
}

function namesIn({ ours, theirs }: Sides<Properties>): string[] {
  return [...new Set([...ours.keys(), ...theirs.keys()])];
}

/** The schema wants the properties of paragraphs after the family's own, and those of text last. */
function rankOf(group: string): number {
  return ["style:paragraph-properties", "style:text-properties"].indexOf(group);
}
