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
import type { Properties } from "../../sheet/model.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { imageLabel } from "../common/image-label.ts";
import { equationText } from "./equation.ts";
import { isTrue } from "./flag.ts";
import type { OfficeMeaning } from "./meaning.ts";
import { officeNaming } from "./naming.ts";
import { DRAWING_PROPERTIES, WORD_PROPERTIES } from "./property-names.ts";

const denseLists = new WeakMap<XmlElement, boolean>();

/** How DrawingML reads: the shapes, pictures, tables and charts of all three Office applications. */
export class DrawingProfile implements FlowProfile {
  readonly naming: Naming;
  readonly #properties = new Map<object, Map<string, Properties>>();

  /** With `chartsShowCells`, a chart's values come from the document's own cells, as in a workbook. */
  constructor(
    readonly meaning: OfficeMeaning,
    private readonly chartsShowCells = false,
  ) {
    this.naming = {
      ...officeNaming(meaning),
      // A series has these in its line.
      skips: (element) => /^c:(pt|ptCount)$/.test(element.name) && isDense(element.parent),
    };
  }

  roleOf(paragraph: XmlElement): ParagraphRole | undefined {
    const properties = paragraph.child("a:pPr");
    const level = Math.min(Math.max(Number(properties?.attributes.lvl) || 0, 0), 8);
    if (properties?.child("a:buAutoNum")) return { kind: "item", level, bullet: "1. " };
    const isItem = properties?.child("a:buChar") || (level > 0 && !properties?.child("a:buNone"));
    return isItem ? { kind: "item", level, bullet: "- " } : undefined;
  }

  marksOf(wrapper: XmlElement): Marks {
    const properties = wrapper.child("a:rPr");
    if (!properties) return {};
    const isOn = (name: string): boolean => isTrue(properties.attributes[name]);
    const click = properties.child("a:hlinkClick");
    const link = click && this.meaning.linkOf(click);
    return { bold: isOn("b"), italic: isOn("i"), link: link?.isExternal ? link.target : undefined };
  }

  propertiesOf(element: XmlElement): Properties {
    const holder = element.elements().find(({ name }) => this.meaning.vocabulary.properties.has(name));
    if (!holder) return {};
    const names = element.name.startsWith("w:") ? WORD_PROPERTIES : DRAWING_PROPERTIES;
    // The same properties recur in every link and field. Each part has namespaces of its own.
    const known = cached(this.#properties, holder.namespaces, () => new Map());
    return cached(known, holder.markup, () => namedProperties(holder, this.meaning, names));
  }

  inlineTextOf(element: XmlElement): string | undefined {
    if (element.name === "a:br") return LINE_BREAK;
    if (element.name === "a:fld") return withRole("field", element.attributes.type ?? "");
    const isEquation = ["m:oMath", "m:oMathPara", "a14:m"].includes(element.name);
    return isEquation ? `$${equationText(element)}$` : undefined;
  }

  displayOf(element: XmlElement): Display | undefined {
    if (element.name.endsWith("Pr")) return "opaque";
    switch (element.name) {
      case "a:tr":
        return "row";
      case "a:tc":
        return "cell";
      case "c:chart":
        return element.attributes["r:id"] ? this.#linked(element, "r:id", "chart") : undefined;
      case "c:userShapes":
        return element.attributes["r:id"] ? this.#linked(element, "r:id", "chart shapes") : undefined;
      case "c:ser": {
        const isTyped =
          !this.chartsShowCells ||
          element.descendantsNamed(["c:numLit", "c:strLit"]).length > 0 ||
          element.child("c:tx", "c:v");
        const derived = isTyped ? undefined : "chart values refreshed";
        return { kind: "shape", text: `${tag("series")} ${seriesText(element)}`, derived };
      }
      case "dgm:relIds":
        return this.#linked(element, "r:dm", "diagram");
      case "v:imagedata":
        return this.#picture(element, element.parent?.attributes.alt ?? "");
      case "v:textpath":
        return element.attributes.string
          ? { kind: "shape", text: tag("word art", element.attributes.string) }
          : undefined;
      case "dgm:t":
        return isBlank(element) ? "opaque" : undefined;
      default:
        return this.#shape(element);
    }
  }

  /** Each application has these in a namespace of its own. */
  #shape(element: XmlElement): Display | undefined {
    switch (element.localName) {
      case "pic": {
        const described = element.ancestor("wp:inline") ?? element.ancestor("wp:anchor");
        const { descr = "" } = (described?.child("wp:docPr") ?? identityOf(element))?.attributes ?? {};
        return this.#picture(element.descendants("a:blip")[0], descr);
      }
      case "sp":
      case "cxnSp":
      case "graphicFrame":
        return { kind: "shape", text: tag("shape", identityOf(element)?.attributes.name) };
      case "grpSp":
        return { kind: "shape", text: tag("group", identityOf(element)?.attributes.name) };
      case "txBody":
        return isBlank(element) ? "opaque" : undefined;
      default:
        return undefined;
    }
  }

  #picture(reference: XmlElement | undefined, description: string): Label {
    const links = ["r:embed", "r:id", "o:relid", "r:link"].map(
      (name) => reference && this.meaning.linkOf(reference, name),
    );
    const link = links.find(Boolean);
    return imageLabel(
      description,
      link?.isExternal === false ? this.meaning.pack.part(link.target) : link?.target,
    );
  }

  #linked(element: XmlElement, attribute: string, kind: string): Label {
    const link = this.meaning.linkOf(element, attribute);
    const content = link?.isExternal === false ? this.meaning.pack.optionalXml(link.target) : undefined;
    return { kind: "shape", text: tag(kind), content };
  }
}

/** The element that holds a shape's id, name and description. */
export function identityOf(shape: XmlElement): XmlElement | undefined {
  const nonVisual = shape.elements().find(({ localName }) => localName.startsWith("nv"));
  return nonVisual?.elements().find(({ localName }) => localName === "cNvPr");
}

/** Whether a list of a series' values has no gaps, and no formats of single values. */
function isDense(list: XmlElement | undefined): boolean {
  const isPlain = ({ attributes }: XmlElement, index: number): boolean =>
    attributes.idx === String(index) && attributes.formatCode === undefined;
  return (
    list?.ancestor("c:ser") !== undefined &&
    cached(denseLists, list, () => list.elements("c:pt").every(isPlain))
  );
}

function isBlank(body: XmlElement): boolean {
  return body.elements("a:p").length <= 1 && body.text.trim() === "";
}

/** The name, categories and values that the chart has cached. */
function seriesText(series: XmlElement): string {
  const lists = series.elements().map((child) =>
    child
      .descendants("c:v")
      .map(({ text }) => text)
      .join(", "),
  );
  return lists.filter(Boolean).join(": ");
}
