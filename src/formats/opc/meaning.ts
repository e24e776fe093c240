// What counts as a change in any Office package. Each application extends `OfficeMeaning`.
import { Meaning } from "../../flow/meaning.ts";
import type { Package } from "../../flow/package.ts";
import type { Vocabulary } from "../../flow/vocabulary.ts";
import { cached } from "../../support/collections.ts";
import { digestOf } from "../../support/digest.ts";
import { looksLikeXml } from "../../xml/encoding.ts";
import { type XmlElement, XmlError } from "../../xml/tree.ts";
import { contentDigest } from "../common/content-digest.ts";
import { graphOf, type PartGraph, type Relationship } from "./relationships.ts";
import { NOISE_KINDS, propertyLabel, STANDALONE_KINDS } from "./vocabulary.ts";

/** Kinds that mean nothing unless the XML refers to them, or that come and go with the content that needs them. */
const CONTENT_BOUND_KINDS = /^(hyperlink|image|sharedStrings|(foot|end)notes|comments.*|people|notesSlide)$/;

const PROPERTY_LISTS = new Set(["cp:coreProperties", "ep:Properties"]);

export function isRelationshipAttribute(name: string): boolean {
  return name.startsWith("r:") || name === "o:relid";
}

/** Meaning in an Office package, where a relationship id stands for its target. */
export class OfficeMeaning extends Meaning {
  readonly graph: PartGraph;
  /** The parts that the outline shows, or that some key stands for. The others get a line of their own. */
  readonly covered = new Set<string>();
  readonly #partKeys = new Map<string, string>();
  readonly #referredTo = new Set<Relationship>();

  constructor(
    readonly pack: Package,
    vocabulary: Vocabulary,
  ) {
    super(vocabulary);
    this.graph = graphOf(pack);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    const link = isRelationshipAttribute(name) ? this.linkOf(element, name) : undefined;
    if (!link) return value;
    if (link.isExternal) return link.target;
    if (STANDALONE_KINDS.has(link.kind)) return this.labelOf(link.target);
    this.covered.add(link.target);
    return this.partKey(link.target);
  }

  override isNoise(element: XmlElement): boolean {
    // These fields are filled in afresh whenever a slide is drawn.
    if (element.name === "a:t") return /^(slidenum|datetime)/.test(element.parent?.attributes.type ?? "");
    if (element.parent && PROPERTY_LISTS.has(element.parent.name)) return !propertyLabel(element);
    if (element.name === "mc:Fallback") return repeatsItsChoice(element);
    // An extension that holds only ids comes and goes with the version of Office.
    if (element.attributes.uri !== undefined && element.localName === "ext") {
      return element.elements().every((child) => this.isNoise(child));
    }
    return super.isNoise(element);
  }

  /** The relationship that an attribute names. */
  linkOf(element: XmlElement, attribute = "r:id"): Relationship | undefined {
    const link = this.graph.find(element.source.name, element.attributes[attribute]);
    if (link) this.#referredTo.add(link);
    return link;
  }

  /** The root of a part that the caller is about to show. */
  open(name: string): XmlElement {
    const root = this.pack.xml(name);
    this.covered.add(root.source.name);
    return root;
  }

  /** A name for a part that survives renumbering. */
  labelOf(name: string): string {
    return name.replace(/\d+(?=\.\w+$)/, "");
  }

  /** Stands for a part's content, and for all that the content refers to. */
  partKey(name: string): string {
    return cached(this.#partKeys, name, () => {
      // Parts may refer to each other in a circle.
      this.#partKeys.set(name, "cycle");
      return digestOf(this.following(() => this.#contentKey(name)) + this.implicitLinksOf(name));
    });
  }

  /** Stands for the relationships that a part's XML does not mention. Ask once its XML has been keyed. */
  implicitLinksOf(name: string): string {
    const links = this.graph.from(name).filter((link) => {
      return (
        !this.#referredTo.has(link) && !NOISE_KINDS.has(link.kind) && !CONTENT_BOUND_KINDS.test(link.kind)
      );
    });
    const keyOfLink = ({ kind, target, isExternal }: Relationship): string =>
      `${kind}>${isExternal ? target : this.labelOf(target)}`;
    return links.map(keyOfLink).sort().join();
  }

  #contentKey(name: string): string {
    const data = this.pack.part(name)?.data;
    if (!data) return "missing";
    try {
      if (looksLikeXml(data)) return this.keyOf(this.pack.xml(name));
    } catch (error) {
      // Office itself writes VML that is not well-formed.
      if (!(error instanceof XmlError)) throw error;
    }
    return contentDigest(data);
  }
}

/** Office regenerates a fallback from its choice, so it matters only if it says something else. */
function repeatsItsChoice(fallback: XmlElement): boolean {
  const textOf = (element: XmlElement | undefined): string =>
    (element?.descendants() ?? []).map((inner) => (inner.localName === "t" ? inner.text : "")).join("");
  const choice = fallback.parent?.child("mc:Choice");
  const text = textOf(fallback).trim();
  return Boolean(choice?.elements().length) && (text === "" || text === textOf(choice).trim());
}
