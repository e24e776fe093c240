import {
  type Display,
  type FlowProfile,
  type Label,
  type ParagraphRole,
  tag,
} from "../../flow/flow-profile.ts";
import { namedProperties } from "../../flow/formatting.ts";
import type { Marks } from "../../flow/inline-text.ts";
import { LINE_BREAK, withRole } from "../../flow/inline-text.ts";
import type { Naming } from "../../flow/named-settings.ts";
import { words } from "../../flow/vocabulary.ts";
import type { Properties } from "../../sheet/model.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { imageLabel } from "../common/image-label.ts";
import { isLiveField, type OdfMeaning } from "./meaning.ts";
import { odfNaming } from "./naming.ts";
import { ODF_PROPERTIES } from "./property-names.ts";
import { automaticStyle } from "./styles.ts";
import { changeMarkText } from "./tracked-changes.ts";

const SHAPES = new Set(
  words(`
    custom-shape rect ellipse circle line polyline polygon regular-polygon path connector caption measure control g
  `).map((name) => `draw:${name}`),
);
const DISPLAYS = new Map<string, Display>([
  ["table:table-row", "row"],
  ["table:table-cell", "cell"],
  ["table:covered-table-cell", "cell"],
  ["text:list", "group"],
  ["text:list-item", "group"],
  ["text:list-header", "group"],
]);

/** How OpenDocument text reads, in a document, a slide or a shape. */
export class OdfProfile implements FlowProfile {
  readonly naming: Naming;

  constructor(readonly meaning: OdfMeaning) {
    this.naming = odfNaming(meaning);
  }

  roleOf(paragraph: XmlElement): ParagraphRole | undefined {
    if (paragraph.name === "text:h") {
      return {
        kind: "heading",
        level: Math.min(Math.max(Number(paragraph.attributes["text:outline-level"]) || 1, 1), 10),
      };
    }
    const lists: XmlElement[] = [];
    for (let outer = paragraph.parent; outer?.name.startsWith("text:list"); outer = outer.parent) {
      if (outer.name === "text:list") lists.push(outer);
    }
    if (lists.length === 0) return undefined;
    const startsItem =
      paragraph.parent?.name === "text:list-item" && paragraph.parent.elements()[0] === paragraph;
    return { kind: "item", level: lists.length - 1, bullet: startsItem ? this.#bulletOf(lists) : "  " };
  }

  marksOf(wrapper: XmlElement): Marks {
    if (wrapper.name === "text:a") return { link: wrapper.attributes["xlink:href"] };
    const style = this.meaning.styleOf(wrapper, wrapper.attributes["text:style-name"]);
    const { "fo:font-weight": weight, "fo:font-style": slant } =
      style?.child("style:text-properties")?.attributes ?? {};
    return { ...(weight && { bold: weight === "bold" }), ...(slant && { italic: slant === "italic" }) };
  }

  propertiesOf(element: XmlElement): Properties {
    const name = element.attributes["text:style-name"];
    const automatic = automaticStyle(element, name ?? "");
    return automatic || !name ? namedProperties(automatic, this.meaning, ODF_PROPERTIES) : { style: name };
  }

  inlineTextOf(element: XmlElement): string | undefined {
    if (element.name === "text:line-break") return LINE_BREAK;
    if (element.name === "text:note") return "[^]";
    if (element.name.startsWith("text:change")) return changeMarkText(element);
    if (isLiveField(element)) return withRole("field", element.localName);
    // Fields, ruby, content controls and foreign elements hold the text that they show.
    const holdsText = /^(text:|loext:|presentation:|\{|[^:]*$)/.test(element.name);
    return holdsText ? element.text : undefined;
  }

  displayOf(element: XmlElement): Display | undefined {
    const { name, localName, attributes } = element;
    const author = (): string | undefined => element.descendants("dc:creator")[0]?.text;
    switch (name) {
      case "table:table":
        return { kind: "shape", text: tag("table") };
      case "text:section":
        return { kind: "shape", text: tag("section", attributes["text:name"]) };
      case "text:note":
        return { kind: "note", text: tag(attributes["text:note-class"] ?? "note"), leads: true };
      case "office:annotation":
      case "officeooo:annotation":
        return { kind: "note", text: tag("comment", author()), leads: true, isComment: true };
      case "text:changed-region":
        return {
          kind: "note",
          text: tag(`tracked ${element.elements()[0]?.localName}`, author()),
          leads: true,
        };
      case "text:p":
        return isBlankCaption(element) ? "opaque" : undefined;
      case "draw:frame":
        return this.#frame(element);
      default:
        return SHAPES.has(name)
          ? { kind: "shape", text: tag("shape", attributes["draw:name"] ?? localName) }
          : DISPLAYS.get(name);
    }
  }

  #frame(frame: XmlElement): Label {
    const [object, image] = [frame.child("draw:object"), frame.child("draw:image")];
    if (object) return this.#object(object);
    if (!image || frame.child("table:table")) {
      return {
        kind: "shape",
        text: tag(frame.attributes["presentation:class"] ?? "text box", frame.attributes["draw:name"]),
      };
    }
    const description = (frame.child("svg:title") ?? frame.child("svg:desc"))?.text ?? "";
    const address = image.attributes["xlink:href"];
    if (address?.includes("ObjectReplacements/")) return { kind: "shape", text: tag("object", description) };
    return imageLabel(description, this.meaning.partsLinkedBy(image)[0] ?? address);
  }

  #object(object: XmlElement): Label {
    const part = this.meaning.partsLinkedBy(object).find(({ name }) => name.endsWith("/content.xml"));
    const content = object.child("math:math") ?? this.meaning.pack.optionalXml(part?.name);
    if (content?.name !== "math:math") return { kind: "shape", text: tag("object"), content };
    const source = content.descendants("math:annotation")[0] ?? content;
    return { kind: "shape", text: `$${source.text.trim().replace(/\s+/g, " ")}$` };
  }

  /** `lists` runs from the innermost to the outermost, which names the style. */
  #bulletOf(lists: readonly XmlElement[]): string {
    const styled = lists.find(({ attributes }) => attributes["text:style-name"]);
    const style = styled && this.meaning.styleOf(styled, styled.attributes["text:style-name"]);
    const level = style
      ?.elements()
      .find(({ attributes }) => attributes["text:level"] === String(lists.length));
    return level?.name === "text:list-level-style-number" ? "1. " : "- ";
  }
}

/** Every shape and picture has a paragraph, even with nothing to say. */
function isBlankCaption({ children, parent }: XmlElement): boolean {
  return (
    children.length === 0 &&
    parent?.name.startsWith("draw:") === true &&
    parent.elements("text:p").length === 1
  );
}
