// What counts as a change in any OpenDocument package. Each application extends `OdfMeaning`.
import { posix } from "node:path";
import { Meaning } from "../../flow/meaning.ts";
import type { Package } from "../../flow/package.ts";
import { cached } from "../../support/collections.ts";
import { digestOf } from "../../support/digest.ts";
import { UserError } from "../../support/errors.ts";
import { looksLikeXml } from "../../xml/encoding.ts";
import { type XmlElement, XmlError } from "../../xml/tree.ts";
import type { Part } from "../../zip/archive.ts";
import { contentDigest } from "../common/content-digest.ts";
import { stackingOf, Z_INDEX } from "./stacking.ts";
import {
  automaticStyle,
  isStyleReference,
  statesDefaultDirection,
  stylesIn,
  WRITING_MODE,
} from "./styles.ts";
import { BOOKKEEPING_PARTS, ODF, propertyLabel } from "./vocabulary.ts";

/** Attributes whose value is another element's id, which every save makes up afresh. */
export const ID_REFERENCES = new Set([
  "text:continue-list",
  "draw:start-shape",
  "draw:end-shape",
  "smil:targetElement",
]);
const LIVE_FIELDS = new Set(["text:page-number", "text:page-count", "text:date", "text:time"]);
/** A longer run of spaces stays an element, so that its count costs nothing. */
const MAX_SPACES = 1000;
const MAX_SPACES_IN_ALL = 32_000_000;

/** Meaning in an OpenDocument package, where automatic style names and picture names stand for their content. */
export class OdfMeaning extends Meaning {
  /** The parts that the outline shows, or that some key stands for. The others get a line of their own. */
  readonly covered = new Set<string>();
  readonly #styleKeys = new Map<XmlElement, string>();
  readonly #partKeys = new Map<Part, string>();
  #spacesWritten = 0;

  constructor(readonly pack: Package) {
    super(ODF);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    if (name === "style:name" && element.parent?.name === "office:automatic-styles") return undefined;
    // "Standard" is LibreOffice's default paragraph style.
    if (name === "text:style-name" && value === "Standard") return undefined;
    if (name === WRITING_MODE && statesDefaultDirection(element)) return undefined;
    if (name === Z_INDEX) return stackingOf(element);
    if (ID_REFERENCES.has(name)) return "id";
    if (name === "xlink:href") return this.#targetKey(element) ?? value;
    const style = this.styleBehind(element, name, value);
    return style ? this.following(() => this.#styleKey(style)) || undefined : value;
  }

  /** OpenDocument keeps direct formatting in automatic styles, which the user never sees. */
  override styleBehind(
    element: XmlElement,
    attribute: string,
    value = element.attributes[attribute] ?? "",
  ): XmlElement | undefined {
    return isStyleReference(attribute) ? automaticStyle(element, value) : undefined;
  }

  override keyWith(element: XmlElement, keyOfChild: (child: XmlElement) => string): string {
    if (!isLiveField(element)) return super.keyWith(element, keyOfChild);
    const settings = this.attributesOf(element).filter((fact) => !/^text:(date|time)-value=/.test(fact));
    return `${element.name}[${settings.join(" ")}]`;
  }

  override isNoise(element: XmlElement): boolean {
    // A note's number follows from its place, unless someone typed a mark.
    if (element.name === "text:note-citation") return element.attributes["text:label"] === undefined;
    return element.parent?.name === "office:meta" ? !propertyLabel(element) : super.isNoise(element);
  }

  override charactersOf({ name, attributes }: XmlElement): string | undefined {
    if (name === "text:tab") return "\t";
    const count = name === "text:s" ? Number(attributes["text:c"] ?? 1) : 0;
    if (!(count >= 1 && count <= MAX_SPACES)) return undefined;
    this.#spacesWritten += count;
    if (this.#spacesWritten > MAX_SPACES_IN_ALL) throw new UserError("it repeats spaces millions of times");
    return " ".repeat(count);
  }

  /** The root of a part that the caller is about to show. */
  open(name: string): XmlElement {
    this.covered.add(name);
    return this.pack.xml(name);
  }

  /** The automatic or named style that `user` means by `name`. */
  styleOf(user: XmlElement, name: string | undefined): XmlElement | undefined {
    if (name === undefined) return undefined;
    const named = this.pack.optionalXml("styles.xml")?.child("office:styles");
    return automaticStyle(user, name) ?? (named && stylesIn(named).get(name));
  }

  /** The picture, or the parts of the embedded object, that an element's `xlink:href` names. */
  partsLinkedBy({ attributes, source }: XmlElement): Part[] {
    const address = attributes["xlink:href"];
    if (!address || /^(\w+:|#|\.\.)/.test(address)) return [];
    const path = posix.join(posix.dirname(source.name), address).replace(/\/$/, "");
    const part = this.pack.part(path);
    return part ? [part] : this.pack.parts.filter(({ name }) => name.startsWith(`${path}/`));
  }

  partKey(part: Part): string {
    return cached(this.#partKeys, part, () => {
      this.#partKeys.set(part, "cycle");
      try {
        if (looksLikeXml(part.data)) return digestOf(this.keyOf(this.pack.xml(part.name)));
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
      }
      return contentDigest(part.data);
    });
  }

  #targetKey(element: XmlElement): string | undefined {
    if (/^(\.\/)?ObjectReplacements\//.test(element.attributes["xlink:href"] ?? "")) return "preview";
    const parts = this.partsLinkedBy(element).filter(({ name }) => !BOOKKEEPING_PARTS.test(name));
    for (const { name } of parts) this.covered.add(name);
    const keys = parts.map((part) => this.following(() => this.partKey(part)));
    return keys.length ? keys.sort().join() : undefined;
  }

  /** A style that only adds revision ids to its parent means the same as that parent. */
  #styleKey(style: XmlElement): string {
    return cached(this.#styleKeys, style, () => {
      this.#styleKeys.set(style, "cycle");
      const addsNothing =
        style.name === "style:style" &&
        style.elements().every((child) => this.keyOf(child) === "") &&
        this.attributesOf(style).every((fact) => /^style:(family|parent-style-name)=/.test(fact));
      if (!addsNothing) return this.keyWith(style, (child) => this.keyOf(child));
      return (style.attributes["style:parent-style-name"] ?? "").replace(/^Standard$/, "");
    });
  }
}

/** Whether a field is filled in afresh whenever the page is drawn. */
export function isLiveField({ name, attributes }: XmlElement): boolean {
  return LIVE_FIELDS.has(name) && attributes["text:fixed"] !== "true";
}
