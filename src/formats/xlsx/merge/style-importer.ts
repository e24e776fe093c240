import { mapThree, otherSide, type Side, type Three, type Version } from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { appending, attributeEdits, newElement, replacement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import type { OfficeMerge } from "../../opc/merge/office-merge.ts";
import type { CellFormats } from "../cell-formats.ts";
import { WorkbookMeaning } from "../meaning.ts";
import { listIndexedBy } from "../styles.ts";
import { AppendedList } from "./appended-list.ts";
import { combineFormats, type FormatSource } from "./combine-formats.ts";
import { CHILD_ORDER, inOrder } from "./schema.ts";

/** Excel keeps lower ids for its built-in number formats. */
const FIRST_CUSTOM_FORMAT = 164;

/** Gives the styles that theirs refers to a place in our lists, where no entry ever changes its position. */
export class StyleImporter {
  readonly #roots: Three<XmlElement | undefined>;
  readonly #formats: Three<CellFormats>;
  /** The positions of the formats that were made of both sides'. */
  readonly #combined = new Map<string, string>();
  readonly #entries = new Map<string, XmlElement[]>();
  readonly #lists = new Map<string, AppendedList>();
  /** By list, the new markup of entries of ours. */
  readonly #replaced = new Map<string, Map<number, string>>();
  readonly #formatIds: Map<string | undefined, string>;
  readonly #styleNames: Three<Map<number, string | undefined>>;
  #lastFormatId: number;
  /** Where our first font went, if theirs has taken its place. */
  #movedFont: string | undefined;

  constructor(private readonly merge: OfficeMerge) {
    this.#roots = mapThree(merge.packs, (pack) => pack.optionalXml(collectionPart(pack, "styles")));
    this.#formats = mapThree(merge.packs, (pack) => new WorkbookMeaning(pack).formats);
    const formats = this.#entriesOf("numFmts", "ours").map(({ attributes }) => attributes);
    this.#formatIds = new Map(formats.map(({ formatCode, numFmtId = "" }) => [formatCode, numFmtId]));
    this.#lastFormatId = (this.#roots.ours?.descendants("numFmt") ?? []).reduce(
      (last, { attributes }) => Math.max(last, Number(attributes.numFmtId) || 0),
      FIRST_CUSTOM_FORMAT - 1,
    );
    this.#styleNames = mapThree(this.#roots, (_, version) => {
      const named = this.#entriesOf("cellStyles", version).toReversed();
      return new Map(named.map((style) => [Number(style.attributes.xfId), styleNameOf(style)]));
    });
  }

  /** Merges the default style, which every unformatted cell has. Call it before anything is imported. */
  mergeDefault(): void {
    const keys = mapThree(this.#roots, (_, version) => this.#keyAt("cellXfs", 0, version));
    const [style, font] = ["cellXfs", "fonts"].map((list) => this.#entriesOf(list, "theirs")[0]);
    if (!style || this.merge.conflicts.choose("the default cell style", keys) === "ours") return;
    // Excel measures columns by the first font.
    const ourFont = this.#entriesOf("fonts", "ours")[0];
    if (font && ourFont && this.#keyAt("fonts", 0, "ours") !== this.#keyAt("fonts", 0, "theirs")) {
      this.#replace("fonts", 0, font);
      this.#movedFont = String(this.#listOf("fonts").append(ourFont.markup));
    }
    this.#replace("cellXfs", 0, style);
  }

  /** Undefined if the attribute does not refer to a style. */
  translate(element: XmlElement, name: string, value: string): string | undefined {
    if (name === "numFmtId") return this.#formatId(element, value);
    const list = listIndexedBy(element, name);
    if (list === "cellXfs") return this.cellStyle(value);
    if (list !== "cellStyleXfs") return list && this.#positionOf(list, Number(value));
    const position = this.#positionOf(list, Number(value));
    // A named style is imported only where theirs has defined it anew.
    const definition = this.#entriesOf(list, "theirs")[Number(value)];
    const isOurs = Number(position) < this.#entriesOf(list, "ours").length;
    if (element.name === "cellStyle" && definition && isOurs)
      this.#replace(list, Number(position), definition);
    return position;
  }

  cellStyle(index = "0"): string {
    return this.#formats.theirs.at(index).key === "" ? "0" : this.#positionOf("cellXfs", Number(index));
  }

  /** The position of a format of `side` that has some properties from one of the other side. */
  combined(
    side: Side,
    own: string | undefined,
    other: string | undefined,
    properties: readonly string[],
  ): string {
    const root = this.#roots.ours;
    if (!root) return "0";
    const add = (list: string, markup: string): string => this.#listOf(list).positionOf(markup, () => markup);
    return cached(this.#combined, [side, own, other, ...properties].join(), () => {
      const [main, second] = [this.#sourceOf(side, own), this.#sourceOf(otherSide(side), other)];
      return add("cellXfs", combineFormats(main, second, properties, { root, add }));
    });
  }

  commit(editor: PackageEditor): void {
    const root = editor.pack.optionalXml(this.#roots.ours?.source.name);
    if (!root) return;
    const missing: string[] = [];
    for (const name of CHILD_ORDER.get("styleSheet") ?? []) {
      const [holder, list] = [root.child(name), this.#lists.get(name)];
      holder?.elements().forEach((entry, position) => {
        const markup = this.#replaced.get(name)?.get(position);
        if (markup) editor.edit(entry, replacement(entry, markup));
        else if (this.#movedFont && entry.attributes.fontId === "0")
          editor.edit(entry, attributeEdits(entry, { fontId: this.#movedFont }));
      });
      if (!list?.added.length) continue;
      const [count, markup] = [{ count: String(list.length) }, list.added.join("")];
      if (holder) editor.edit(holder, [...attributeEdits(holder, count), appending(holder, markup)]);
      else if (root.elements().length)
        editor.edit(root, inOrder(root, name, newElement(root, name, count, markup)));
      else missing.push(newElement(root, name, count, markup));
    }
    if (missing.length) editor.edit(root, appending(root, missing.join("")));
  }

  #sourceOf(side: Side, index = "0"): FormatSource {
    const xf = this.#entriesOf("cellXfs", side)[Number(index)];
    return {
      xf,
      font: this.#entriesOf("fonts", side)[Number(xf?.attributes.fontId ?? 0)],
      border: this.#entriesOf("borders", side)[Number(xf?.attributes.borderId ?? 0)],
      markupOf: (element) => (side === "ours" ? element.markup : this.#import(element)),
      attribute: (name) => {
        const value = xf?.attributes[name];
        if (!xf || value === undefined) return undefined;
        if (side === "theirs") return this.translate(xf, name, value) ?? value;
        return name === "fontId" && value === "0" ? (this.#movedFont ?? value) : value;
      },
    };
  }

  #positionOf(list: string, index: number): string {
    const entry = this.#entriesOf(list, "theirs")[index];
    if (!entry) return "0";
    const key = this.#keyAt(list, index, "theirs");
    if (list === "fonts" && this.#movedFont && key === this.#keyAt(list, 0, "theirs")) return "0";
    return this.#listOf(list).positionOf(key ?? "", () => this.#import(entry));
  }

  #replace(list: string, position: number, entry: XmlElement): void {
    const markup = this.#import(entry);
    if (position >= this.#entriesOf(list, "ours").length) this.#listOf(list).append(markup);
    else cached(this.#replaced, list, () => new Map()).set(position, markup);
    if (list !== "cellStyleXfs") this.#listOf(list).forget(this.#keyAt(list, position, "ours") ?? "");
  }

  #formatId(element: XmlElement, id: string): string {
    const definition =
      element.name === "numFmt"
        ? element
        : this.#entriesOf("numFmts", "theirs").find(({ attributes }) => attributes.numFmtId === id);
    const { ours } = this.#roots;
    if (!definition || !ours || (definition === element && Number(id) < FIRST_CUSTOM_FORMAT)) return id;
    const { formatCode } = definition.attributes;
    return cached(this.#formatIds, formatCode, () => {
      const numFmtId = String(++this.#lastFormatId);
      this.#listOf("numFmts").append(newElement(ours, "numFmt", { numFmtId, formatCode }));
      return numFmtId;
    });
  }

  #import(entry: XmlElement): string {
    return this.merge.importer.markupOf(entry, inside(this.#roots.ours ?? entry));
  }

  #listOf(name: string): AppendedList {
    return cached(this.#lists, name, () => {
      const entries = this.#entriesOf(name, "ours");
      return new AppendedList(entries.map((_, index) => this.#keyAt(name, index, "ours") ?? ""));
    });
  }

  /** A named style is known by its name, whatever its definition. */
  #keyAt(list: string, index: number, version: Version): string | undefined {
    const entry = this.#entriesOf(list, version)[index];
    if (!entry) return undefined;
    if (list === "cellXfs") return this.#formats[version].at(String(index)).look;
    const name = list === "cellStyleXfs" ? this.#styleNames[version].get(index) : undefined;
    return name ?? this.merge.meanings[version].keyOf(entry);
  }

  #entriesOf(list: string, version: Version): XmlElement[] {
    return cached(
      this.#entries,
      `${version} ${list}`,
      () => this.#roots[version]?.child(list)?.elements() ?? [],
    );
  }
}

/** The default style has another name in each language. */
export function styleNameOf({ attributes: { builtinId, name } }: XmlElement): string {
  return builtinId === "0" ? "default" : `named ${name}`;
}
