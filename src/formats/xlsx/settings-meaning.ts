import type { XmlElement } from "../../xml/tree.ts";
import { canonicalValue, OPTIONAL } from "./defaults.ts";
import { USUAL_WIDTH } from "./lines.ts";
import { WorkbookMeaning } from "./meaning.ts";
import { NUMBERED } from "./styles.ts";

/** What a program works out again from the cells, or from a shape's anchor. */
const DERIVED = /^(c:(num|str|multiLvlStr)Cache|a:off|a:ext)$/;

/** Attributes that only tell a program how it spelled or numbered something. */
const INCIDENTAL =
  /^(cellStyle@customBuiltin|comment@shapeId|workbookPr@dateCompatibility|tableStyles@default\w+)$/;
/** What Excel keeps of a sort is only how to fill in its dialog the next time. */
const LAST_SORT = "sortState";
/** In inches, a margin is kept to a fortieth of a millimetre. */
const MARGIN_DIGITS = 3;

/** For comparing settings. A default equals its absence, and lists and numbers that only serve references are left out. */
export class SettingsMeaning extends WorkbookMeaning {
  /** Also leaves out what changes as a side effect of other edits, and so must never conflict. */
  isLenient = false;

  override isNoise(element: XmlElement): boolean {
    const { name, parent } = element;
    if (name === "authors" || (parent?.name === "styleSheet" && NUMBERED.has(name))) return true;
    if (this.isLenient && name === "x:Anchor") return this.#repeatsControl(parent?.parent);
    if (this.isLenient && name === LAST_SORT) return true;
    if (name === "charset" || name === "family" || isSwitchedOff(element)) return true;
    const isDerived = DERIVED.test(name) && (name.startsWith("c:") || isTopShapeFrame(parent));
    return (this.isLenient && isDerived) || super.isNoise(element);
  }

  override keyWith(element: XmlElement, keyOfChild: (child: XmlElement) => string): string {
    const key = super.keyWith(element, keyOfChild);
    return OPTIONAL.has(element.name) && key === `${element.name}[]()` ? "" : key;
  }

  override attributeOf(element: XmlElement, name: string): string | undefined {
    const isIgnored = this.isLenient && this.#isSideEffect(element, name, element.attributes[name] ?? "");
    return isIgnored ? undefined : super.attributeOf(element, name);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    if (name === "count" || name === "cacheId") return undefined;
    if (name === "authorId") return authorOf(element);
    if (INCIDENTAL.test(`${element.name}@${name}`)) return undefined;
    if (element.name === "pageMargins") return Number(value).toFixed(MARGIN_DIGITS);
    // Excel ignores a colour's opacity, which openpyxl gives as 00 and the others as FF.
    if (name === "rgb") return value.slice(-"RRGGBB".length).toUpperCase();
    const plain = canonicalValue(element.name, name, value);
    return plain && super.resolve(element, name, plain);
  }

  /** Each machine saves its own printer, language and default width. */
  #isSideEffect(element: XmlElement, name: string, value: string): boolean {
    if (name === "defaultColWidth") return Math.abs(Number(value) - USUAL_WIDTH) < 1;
    if (name === "style") return this.#repeatsControl(element);
    return name === "lang" || (name === "r:id" && element.name === "pageSetup");
  }

  /** Since Excel 2010 the sheet itself says where a form control stands, and the VML only repeats it. */
  #repeatsControl(shape: XmlElement | undefined): boolean {
    const type = shape?.child("x:ClientData")?.attributes.ObjectType ?? "Note";
    return type !== "Note" && this.pack.parts.some(({ name }) => name.includes("ctrlProp"));
  }
}

export function authorsOf(comments: XmlElement): string[] {
  return (comments.child("authors")?.elements() ?? []).map(({ text }) => text);
}

export function authorOf(comment: XmlElement): string | undefined {
  return comment.root.child("authors")?.elements()[Number(comment.attributes.authorId)]?.text;
}

/** LibreOffice says of a font that it is not bold. In a conditional format that does mean something. */
function isSwitchedOff({ name, attributes: { val }, parent }: XmlElement): boolean {
  const isOff = /^(b|i|strike|outline|shadow|u)$/.test(name) && /^(0|false|none)$/.test(val ?? "");
  return isOff && parent?.parent?.name !== "dxf";
}

function isTopShapeFrame(frame: XmlElement | undefined): boolean {
  return frame?.localName === "xfrm" && frame.parent?.parent?.parent?.name === "xdr:twoCellAnchor";
}
