import { posix } from "node:path";
import type { Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { Importer, inside } from "../../../flow/merge/importer.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { appending, attributeEdits, insertion, newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OdfMeaning } from "../meaning.ts";
import { automaticStyle, isStyleReference } from "../styles.ts";
import { ElementIds } from "./ids.ts";

const STYLES = "office:automatic-styles";
const FONTS = "office:font-face-decls";

/** Imports markup of theirs with the automatic styles, fonts, pictures and objects that it uses. */
export class OdfImporter extends Importer {
  /** The name in the result of each part of theirs that was brought over. */
  readonly importedParts = new Map<string, string>();
  readonly #styleNames = new Map<XmlElement, string>();
  readonly #tables = new Map<string, PartTables>();
  readonly #addresses = new Map<string, string>();
  readonly #paths: FreshIds;
  readonly #ids: ElementIds;

  constructor(
    private readonly meanings: Three<OdfMeaning>,
    private readonly editor: PackageEditor,
  ) {
    super();
    this.#paths = new FreshIds(editor.pack.parts.flatMap(({ name }) => [name, posix.dirname(name)]));
    this.#ids = new ElementIds(meanings);
  }

  override translate(element: XmlElement, name: string, value: string, part: string): string | undefined {
    if (name === "xlink:href") return this.#importTarget(element, value);
    if (name.startsWith("style:font-name")) return this.#importFont(element, value, part);
    if (name.endsWith(":class-names"))
      return value.replace(/\S+/g, (style) => this.#importStyle(element, style, part));
    return isStyleReference(name)
      ? this.#importStyle(element, value, part)
      : this.#ids.translate(element, name, value);
  }

  /** Adds an automatic style of our own making to a part, and returns its name. */
  addStyle(part: string, wanted: string, markupFor: (name: string, root: XmlElement) => string): string {
    const tables = this.#tablesOf(part);
    const name = tables.styleNames.take(wanted);
    tables.newStyles.push(markupFor(name, tables.root));
    return name;
  }

  /** Writes the styles and fonts that were imported into the editor. */
  commit(): void {
    for (const { root, newFonts, newStyles } of this.#tables.values()) {
      this.#append(root, FONTS, [...newFonts.values()].join(""), ["office:styles", STYLES]);
      this.#append(root, STYLES, newStyles.join(""), []);
    }
  }

  #append(root: XmlElement, name: string, markup: string, followers: readonly string[]): void {
    if (!markup) return;
    const holder = root.child(name);
    const next = root
      .elements()
      .find((child) => [...followers, "office:master-styles", "office:body"].includes(child.name));
    if (holder) this.editor.edit(root, appending(holder, markup));
    else if (next) this.editor.edit(root, insertion(next.start, newElement(root, name, {}, markup)));
  }

  #importStyle(user: XmlElement, name: string, part: string): string {
    const style = automaticStyle(user, name);
    if (!style) return name;
    return cached(this.#styleNames, style, () => {
      const tables = this.#tablesOf(part);
      const twin = tables.stylesByKey.get(this.meanings.theirs.keyOf(style));
      if (twin) return twin;
      return this.addStyle(part, name, (fresh, root) => {
        this.#styleNames.set(style, fresh);
        return this.markupOf(style, inside(root), attributeEdits(style, { "style:name": fresh }));
      });
    });
  }

  #importFont(user: XmlElement, name: string, part: string): string {
    const { root, newFonts } = this.#tablesOf(part);
    const declaredIn = (document: XmlElement): XmlElement | undefined =>
      document
        .child(FONTS)
        ?.elements()
        .find(({ attributes }) => attributes["style:name"] === name);
    const font = newFonts.has(name) || declaredIn(root) ? undefined : declaredIn(user.root);
    if (font) newFonts.set(name, this.markupOf(font, inside(root)));
    return name;
  }

  #importTarget(link: XmlElement, address: string): string {
    const parts = this.meanings.theirs.partsLinkedBy(link);
    if (parts.length === 0) return address;
    return cached(this.#addresses, address, () => {
      const path = posix.normalize(address).replace(/\/$/, "");
      const isThere = parts.every(({ name, data }) => this.editor.pack.part(name)?.data.equals(data));
      const newPath = isThere ? path : this.#paths.take(path);
      for (const { name, data } of isThere ? [] : parts) {
        this.importedParts.set(name, newPath + name.slice(path.length));
        this.editor.put(newPath + name.slice(path.length), data);
      }
      return newPath === path ? address : (address.startsWith("./") ? "./" : "") + newPath;
    });
  }

  #tablesOf(part: string): PartTables {
    return cached(this.#tables, part, () => {
      const { pack } = this.editor;
      const root = pack.xml(part);
      const styles = root.child(STYLES)?.elements() ?? [];
      const named = pack.optionalXml("styles.xml")?.child("office:styles")?.elements() ?? [];
      const nameOf = ({ attributes }: XmlElement): string => attributes["style:name"] ?? "";
      return {
        root,
        stylesByKey: new Map(styles.map((style) => [this.meanings.ours.keyOf(style), nameOf(style)])),
        styleNames: new FreshIds([...styles, ...named].map(nameOf)),
        newStyles: [],
        newFonts: new Map(),
      };
    });
  }
}

interface PartTables {
  readonly root: XmlElement;
  readonly stylesByKey: ReadonlyMap<string, string>;
  readonly styleNames: FreshIds;
  readonly newStyles: string[];
  readonly newFonts: Map<string, string>;
}
