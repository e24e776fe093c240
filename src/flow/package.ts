import { cached } from "../support/collections.ts";
import type { Consumer, Skipper } from "../xml/builder.ts";
import { prefixOf } from "../xml/namespaces.ts";
import { parseXml } from "../xml/parse.ts";
import { type XmlElement, XmlError } from "../xml/tree.ts";
import type { Archive, Part } from "../zip/archive.ts";

/** An archive whose parts are found by name, and parsed once. */
export class Package {
  /** Without directory entries. */
  readonly parts: readonly Part[];
  readonly #byName: ReadonlyMap<string, Part>;
  readonly #byFoldedName: ReadonlyMap<string, Part>;
  readonly #roots = new Map<Part, XmlElement>();
  readonly #streamed = new Set<Part>();

  constructor(readonly archive: Archive) {
    this.parts = archive.parts.filter(({ kind }) => kind !== "directory");
    this.#byName = new Map(this.parts.map((part) => [part.name, part]));
    this.#byFoldedName = new Map(this.parts.map((part) => [fold(part.name), part]));
  }

  /** Like Office, forgives a difference in letter case or percent-encoding. */
  part(name: string): Part | undefined {
    return this.#byName.get(name) ?? this.#byFoldedName.get(fold(name));
  }

  /** The root element of a part that must be there. */
  xml(name: string): XmlElement {
    const part = this.#require(name);
    return cached(this.#roots, part, () => parseXml(part.name, part.data, { prefixOf }));
  }

  optionalXml(name: string | undefined): XmlElement | undefined {
    return name !== undefined && this.part(name)?.data.length ? this.xml(name) : undefined;
  }

  /** Parses afresh, and returns the tree without the elements that `consume` took. */
  stream(name: string, consume: Consumer, skip?: Skipper): XmlElement {
    const part = this.#require(name);
    const root = parseXml(part.name, part.data, { prefixOf, consume, skip });
    this.#streamed.add(part);
    return root;
  }

  /** Throws an `XmlError` if not. */
  assertWellFormed(name: string): void {
    const part = this.#require(name);
    if (!this.#roots.has(part) && !this.#streamed.has(part)) this.stream(name, () => true);
  }

  /** A package of these parts, which need not parse again those that it shares with this one. */
  withParts(parts: readonly Part[]): Package {
    const successor = new Package({ parts, comment: this.archive.comment });
    for (const part of parts) {
      const root = this.#roots.get(part);
      if (root) successor.#roots.set(part, root);
    }
    return successor;
  }

  #require(name: string): Part {
    const part = this.part(name);
    if (!part) throw new XmlError(`the part ${name} is missing`);
    return part;
  }
}

function fold(name: string): string {
  try {
    return decodeURIComponent(name).toLowerCase();
  } catch {
    return name.toLowerCase();
  }
}
