import { Importer } from "../../../flow/merge/importer.ts";
import { partWithSameBytes } from "../../../flow/merge/same-part.ts";
import type { Package } from "../../../flow/package.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import { encodeXml, looksLikeXml } from "../../../xml/encoding.ts";
import { type XmlElement, XmlError } from "../../../xml/tree.ts";
import type { Part } from "../../../zip/archive.ts";
import { isRelationshipAttribute } from "../meaning.ts";
import { graphOf, type Relationship } from "../relationships.ts";
import { NOISE_KINDS } from "../vocabulary.ts";
import type { Additions } from "./additions.ts";
import { drawingIdsIn } from "./mentions.ts";
import type { PartEntities } from "./parts.ts";

/** Many places may share one part of these kinds. A chart, say, belongs to one. */
const SHAREABLE_KINDS = /^(image|hdphoto|media|audio|video)$/;

export interface ImportRules {
  /** The value of an attribute other than a relationship id. */
  translate(element: XmlElement, name: string, value: string): string | undefined;
  leavesBehind(element: XmlElement): boolean;
}

/** Imports markup of theirs with the relationships that it uses, and the parts that those lead to. */
export class OfficeImporter extends Importer {
  readonly #importedParts = new Map<string, string>();
  readonly #importedLinks = new Map<string, Map<Relationship, string>>();
  readonly #ourLinks = new Map<string, Map<string, Relationship[]>>();

  constructor(
    private readonly theirs: Package,
    private readonly parts: PartEntities,
    private readonly additions: Additions,
    private readonly rules: ImportRules,
  ) {
    super();
  }

  override translate(element: XmlElement, name: string, value: string, part: string): string | undefined {
    const link = isRelationshipAttribute(name)
      ? graphOf(this.theirs).find(element.source.name, value)
      : undefined;
    return link ? this.importLink(link, part) : this.rules.translate(element, name, value);
  }

  protected override leavesBehind(element: XmlElement): boolean {
    return this.rules.leavesBehind(element);
  }

  /** Gives `owner`, a part of the result, a relationship like this one of theirs, and returns its id. */
  importLink(link: Relationship, owner: string): string {
    return cached(
      cached(this.#importedLinks, owner, () => new Map()),
      link,
      () => {
        const { id, kind, isExternal, element } = link;
        const target = isExternal ? link.target : this.#targetFor(link, owner);
        const existing = this.#ourLinksOf(owner)
          .get(target)
          ?.find((own) => own.kind === kind);
        return (
          existing?.id ??
          this.additions.link(owner, { id, type: element.attributes.Type ?? "", target, isExternal })
        );
      },
    );
  }

  /** Adds a part of theirs to the result under a free name, even if ours has a version of it. */
  copyPart(
    part: Part,
    keepsLink: (link: Relationship) => boolean = () => true,
    onNamed?: (name: string) => void,
  ): string {
    const graph = graphOf(this.theirs);
    const name = this.additions.reservePart(part.name, graph.contentType(part.name));
    onNamed?.(name);
    // The new part has no links yet, so each keeps its id, which a part that we cannot read depends on.
    for (const link of graph.from(part.name))
      if (!NOISE_KINDS.has(link.kind) && keepsLink(link)) this.importLink(link, name);
    this.additions.editor.put(name, this.#contentOf(part, name));
    return name;
  }

  /** Gives a part of ours the content of a part of theirs. */
  replacePart(ourName: string, theirName: string): void {
    const part = this.theirs.part(theirName);
    if (part) this.additions.editor.put(ourName, this.#contentOf(part, ourName));
  }

  /** By target. */
  #ourLinksOf(owner: string): Map<string, Relationship[]> {
    return cached(this.#ourLinks, owner, () =>
      groupBy(graphOf(this.additions.editor.pack).from(owner), ({ target }) => target),
    );
  }

  #targetFor(link: Relationship, owner: string): string {
    const part = this.theirs.part(link.target);
    const known = this.parts.of(link.target, "theirs")?.ours ?? this.#importedParts.get(link.target);
    if (known !== undefined || !part) return known ?? link.target;
    const twin = SHAREABLE_KINDS.test(link.kind)
      ? partWithSameBytes(part, this.additions.editor.pack)
      : undefined;
    if (twin) return twin.name;
    const copied = link.kind === "diagramData" ? this.#withDrawing(part, link, owner) : part;
    return this.copyPart(copied, undefined, (name) => this.#importedParts.set(link.target, name));
  }

  #withDrawing(data: Part, link: Relationship, owner: string): Part {
    const [id] = drawingIdsIn(data);
    const drawingLink = graphOf(this.theirs).find(link.owner, id);
    if (!drawingLink) return data;
    const text = data.data
      .toString("latin1")
      .replace(`relId="${id}"`, () => `relId="${this.importLink(drawingLink, owner)}"`);
    return { ...data, data: Buffer.from(text, "latin1") };
  }

  #contentOf(part: Part, name: string): Buffer {
    if (!looksLikeXml(part.data) || this.theirs.part(part.name) !== part) return part.data;
    try {
      const root = this.theirs.xml(part.name);
      const { text } = root.source;
      const markup = this.markupOf(root, { part: name, namespaces: root.namespaces });
      return encodeXml(root.source, text.slice(0, root.start) + markup + text.slice(root.end));
    } catch (error) {
      if (error instanceof XmlError) return part.data;
      throw error;
    }
  }
}
