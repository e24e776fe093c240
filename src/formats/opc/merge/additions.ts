import { posix } from "node:path";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { extensionOf } from "../../../support/paths.ts";
import { appending, newElement } from "../../../xml/edits.ts";
import { escapeAttribute } from "../../../xml/escape.ts";
import { CONTENT_TYPES, graphOf, relationshipsPartOf } from "../relationships.ts";

const EMPTY_RELATIONSHIPS = [
  '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\r\n<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">',
  "</Relationships>",
];

export interface NewLink {
  /** The id to use if it is free. */
  readonly id: string;
  readonly type: string;
  /** A part's name, or an external address. */
  readonly target: string;
  readonly isExternal: boolean;
}

/** Adds parts and relationships to an Office package, under free names and with their content types. */
export class Additions {
  readonly #names: FreshIds;
  readonly #contentTypes = new Map<string, string>();
  readonly #links = new Map<string, { ids: FreshIds; added: NewLink[] }>();

  constructor(readonly editor: PackageEditor) {
    this.#names = new FreshIds(editor.pack.parts.map(({ name }) => name));
  }

  /** Returns the name under which the caller must `put` the part. */
  reservePart(wanted: string, contentType: string): string {
    const name = this.#names.take(wanted);
    this.#contentTypes.set(name, contentType);
    return name;
  }

  /** Returns the id. */
  link(owner: string, link: NewLink): string {
    const { ids, added } = cached(this.#links, owner, () => ({
      ids: new FreshIds(
        graphOf(this.editor.pack)
          .from(owner)
          .map(({ id }) => id),
      ),
      added: [],
    }));
    const id = ids.take(link.id);
    added.push({ ...link, id });
    return id;
  }

  /** Writes the relationships and content types into the editor. */
  commit(): void {
    const { pack } = this.editor;
    for (const [owner, { added }] of this.#links) {
      const name = relationshipsPartOf(owner);
      const root = pack.optionalXml(name);
      const attributes = added.map((link) => attributesOf(owner, link));
      if (root)
        this.editor.edit(
          root,
          appending(root, attributes.map((some) => newElement(root, "Relationship", some)).join("")),
        );
      else this.editor.put(name, EMPTY_RELATIONSHIPS.join(attributes.map(bareRelationship).join("")));
    }
    this.#declareContentTypes();
  }

  #declareContentTypes(): void {
    const root = this.editor.pack.xml(CONTENT_TYPES);
    const defaults = new Map(
      root
        .elements("Default")
        .map(({ attributes }) => [attributes.Extension?.toLowerCase(), attributes.ContentType]),
    );
    const overrides = new Set(
      root.elements("Override").map(({ attributes }) => attributes.PartName?.toLowerCase()),
    );
    const needed = [...this.#contentTypes];
    if (this.#links.size && !defaults.has("rels"))
      needed.push([".rels", "application/vnd.openxmlformats-package.relationships+xml"]);
    const entries = needed.map(([name, ContentType]) => {
      const Extension = extensionOf(name);
      const isDeclared = defaults.get(Extension) === ContentType || overrides.has(`/${name.toLowerCase()}`);
      if (!ContentType || isDeclared) return "";
      // An extension has one `Default` at most, and parts of many types end in xml or bin.
      if (defaults.has(Extension) || /^(xml|bin|)$/.test(Extension))
        return newElement(root, "Override", { PartName: `/${name}`, ContentType });
      defaults.set(Extension, ContentType);
      return newElement(root, "Default", { Extension, ContentType });
    });
    if (entries.some(Boolean)) this.editor.edit(root, appending(root, entries.join("")));
  }
}

function attributesOf(
  owner: string,
  { id, type, target, isExternal }: NewLink,
): Record<string, string | undefined> {
  const address = isExternal
    ? target
    : posix.relative(`/${posix.dirname(owner)}`, `/${target}`).replaceAll(" ", "%20");
  return {
    Id: id,
    Type: type,
    Target: address,
    TargetMode: isExternal && !target.startsWith("#") ? "External" : undefined,
  };
}

function bareRelationship(attributes: Record<string, string | undefined>): string {
  const spelled = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? "" : ` ${name}="${escapeAttribute(value)}"`,
  );
  return `<Relationship${spelled.join("")}/>`;
}
