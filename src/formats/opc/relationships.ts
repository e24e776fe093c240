// This folder has what Word, Excel and PowerPoint share: the Open Packaging Conventions (ECMA-376 Part 2), and
// DrawingML. A package is a graph of parts. Each part lists its relationships in `_rels/NAME.rels` beside it, and
// `[Content_Types].xml` says what each part is. The code says "link" for a relationship.
// The way in is `graphOf`. A reader goes on to meaning.ts, a tidier to tidy.ts, and a merger to
// merge/office-merge.ts.
import { posix } from "node:path";
import type { Package } from "../../flow/package.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";

export const CONTENT_TYPES = "[Content_Types].xml";
/** The owner of the package's own relationships. */
export const PACKAGE_ROOT = "";

export interface Relationship {
  readonly owner: string;
  readonly id: string;
  /** The last word of the type, which Strict and Transitional OOXML share. */
  readonly kind: string;
  /** A part's name as the zip spells it, or an external address. */
  readonly target: string;
  readonly isExternal: boolean;
  readonly element: XmlElement;
}

/** The graph of an Office package: which part points to which, and what each part is. */
export class PartGraph {
  readonly #relationships = new Map<string, ReadonlyMap<string, Relationship>>();
  #contentTypes: ReadonlyMap<string, string> | undefined;

  constructor(readonly pack: Package) {}

  from(owner: string): Relationship[] {
    return [...this.#byId(owner).values()];
  }

  find(owner: string, id: string | undefined): Relationship | undefined {
    return id === undefined ? undefined : this.#byId(owner).get(id);
  }

  /** The names of the existing parts that `owner` points to with this kind of relationship. */
  targets(owner: string, kind: string): string[] {
    const matches = this.from(owner).filter((link) => link.kind === kind && !link.isExternal);
    return matches.map(({ target }) => target).filter((target) => this.pack.part(target));
  }

  get mainPart(): string | undefined {
    return this.targets(PACKAGE_ROOT, "officeDocument")[0];
  }

  /** The root of the part that the main part points to with this kind of relationship, such as its styles. */
  companion(kind: string): XmlElement | undefined {
    return this.pack.optionalXml(this.targets(this.mainPart ?? PACKAGE_ROOT, kind)[0]);
  }

  /** An `Override` for the part wins over the `Default` for its extension. Both match in any case. */
  contentType(name: string): string {
    this.#contentTypes ??= readContentTypes(this.pack);
    const folded = name.toLowerCase();
    return this.#contentTypes.get(`/${folded}`) ?? this.#contentTypes.get(folded.replace(/^.*\./, "")) ?? "";
  }

  #byId(owner: string): ReadonlyMap<string, Relationship> {
    return cached(this.#relationships, owner, () => {
      const elements = this.pack.optionalXml(relationshipsPartOf(owner))?.elements("Relationship") ?? [];
      return new Map(elements.map((element) => this.#read(owner, element)).map((link) => [link.id, link]));
    });
  }

  #read(owner: string, element: XmlElement): Relationship {
    const { Id: id = "", Type: type = "", Target: address = "", TargetMode: mode } = element.attributes;
    const isExternal = mode === "External" || address.startsWith("#");
    // A target is relative to the folder of its owner, unless it starts with a slash.
    const path = posix.resolve("/", posix.dirname(owner), address.replaceAll("\\", "/")).slice(1);
    const target = isExternal ? address : (this.pack.part(path)?.name ?? path);
    const kind = type.replace(/^.*\//, "").replace("-properties", "Properties");
    return { owner, id, kind, target, isExternal, element };
  }
}

export function relationshipsPartOf(owner: string): string {
  return posix.join(posix.dirname(owner), "_rels", `${posix.basename(owner)}.rels`);
}

const graphs = new WeakMap<Package, PartGraph>();

export function graphOf(pack: Package): PartGraph {
  return cached(graphs, pack, () => new PartGraph(pack));
}

/** By lower-case extension, or by lower-case part name with its leading slash. */
function readContentTypes(pack: Package): Map<string, string> {
  const entries = pack.optionalXml(CONTENT_TYPES)?.elements() ?? [];
  return new Map(
    entries.map(({ attributes: { PartName, Extension = "", ContentType = "" } }) => [
      (PartName ?? Extension).toLowerCase(),
      ContentType,
    ]),
  );
}
