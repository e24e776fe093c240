import { cached } from "../support/collections.ts";
import { applyEdits, type Edit } from "../xml/edits.ts";
import { encodeXml } from "../xml/encoding.ts";
import type { XmlElement, XmlSource } from "../xml/tree.ts";
import { filePart, type Part } from "../zip/archive.ts";
import type { Package } from "./package.ts";

/** Gathers changes to a package. The package itself, and so every offset into it, stays as it is until `finish`. */
export class PackageEditor {
  readonly #edits = new Map<string, { source: XmlSource; edits: Edit[] }>();
  readonly #contents = new Map<string, Buffer>();
  readonly #removed = new Set<string>();

  constructor(readonly pack: Package) {}

  /** The first argument is any element of the part. */
  edit({ source }: XmlElement, edits: Edit | readonly Edit[]): void {
    const known = cached(this.#edits, source.name, () => ({ source, edits: [] })).edits;
    for (const edit of "start" in edits ? [edits] : edits) known.push(edit);
  }

  /** Adds a part, or replaces all of one. */
  put(name: string, content: Buffer | string): void {
    this.#contents.set(name, typeof content === "string" ? Buffer.from(content) : content);
    this.#removed.delete(name);
  }

  remove(name: string): void {
    this.#removed.add(name);
  }

  finish(): Package {
    const { archive } = this.pack;
    const added = [...this.#contents].filter(([name]) => this.pack.part(name)?.name !== name);
    const parts = [
      ...archive.parts.map((part) => this.#finished(part)),
      ...added.map(([name, data]) => filePart(name, data)),
    ];
    return this.pack.withParts(parts.filter(({ name }) => !this.#removed.has(name)));
  }

  #finished(part: Part): Part {
    const [data, changes] = [this.#contents.get(part.name), this.#edits.get(part.name)];
    if (data) return { ...part, data };
    if (!changes?.edits.length) return part;
    return { ...part, data: encodeXml(changes.source, applyEdits(changes.source.text, changes.edits)) };
  }
}

/** The package after `change`. */
export function revised(pack: Package, change: (editor: PackageEditor) => void): Package {
  const editor = new PackageEditor(pack);
  change(editor);
  return editor.finish();
}
