import { posix } from "node:path";
import { Meaning } from "../../flow/meaning.ts";
import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { vocabularyOf } from "../../flow/vocabulary.ts";
import { groupBy } from "../../support/collections.ts";
import { digestIfAny } from "../../support/digest.ts";
import { looksLikeXml } from "../../xml/encoding.ts";
import { type XmlElement, XmlError } from "../../xml/tree.ts";
import type { Part } from "../../zip/archive.ts";
import { contentDigest } from "../common/content-digest.ts";
import { otherPartsSection } from "../common/other-parts.ts";
import type { Reading } from "../format.ts";
import { ChapterReader } from "./chapter.ts";
import { parseXhtml } from "./xhtml.ts";

const CONTAINER = "META-INF/container.xml";

class EpubMeaning extends Meaning {
  constructor() {
    super(vocabularyOf());
  }

  override isNoise({ attributes }: XmlElement): boolean {
    // EPUB 3 requires the time of the last change, so every save rewrites it.
    return attributes.property === "dcterms:modified";
  }
}

export function read(pack: Package): Reading {
  const meaning = new EpubMeaning();
  const rootFile = named(pack.xml(CONTAINER), "rootfile")[0]?.attributes["full-path"];
  if (!rootFile) throw new XmlError(`${CONTAINER} names no package file`);
  const book = pack.xml(rootFile);
  const shown = new Set([pack.part(rootFile), pack.part("mimetype")]);
  const chapters = spineOf(pack, book).map((part) => readChapter(pack, part, meaning, shown));

  const isProperty = ({ name }: XmlElement): boolean => name.startsWith("dc:");
  const keyOfRest = (element: XmlElement): string => {
    if (isProperty(element)) return meaning.attributesOf(element).join();
    return meaning.isNoise(element) ? "" : meaning.keyWith(element, keyOfRest);
  };
  const others = pack.parts
    .filter((part) => !shown.has(part))
    .map(({ name, data }) => ({ label: name, key: contentDigest(data) }));
  const properties = [...groupBy(book.descendants().filter(isProperty), ({ localName }) => localName)];
  return {
    properties: Object.fromEntries(
      properties.map(([label, elements]) => [label, elements.map(({ text }) => text.trim()).join(", ")]),
    ),
    sections: [...chapters, otherPartsSection([...others, { label: rootFile, key: keyOfRest(book) }])],
  };
}

/** The chapters in reading order, each once. An encrypted one is left to its digest. */
function spineOf(pack: Package, book: XmlElement): Part[] {
  const addresses = new Map(named(book, "item").map(({ attributes }) => [attributes.id, attributes.href]));
  const parts = named(book, "itemref").flatMap(
    ({ attributes }) => partAt(pack, book.source.name, addresses.get(attributes.idref) ?? "") ?? [],
  );
  return [...new Set(parts)].filter(({ data }) => looksLikeXml(data));
}

/** Adds the chapter and its pictures to `shown`. */
function readChapter(pack: Package, part: Part, meaning: Meaning, shown: Set<Part | undefined>): Section {
  const root = parseXhtml(part);
  const body = root.elements().find(({ localName }) => localName === "body") ?? root;
  const reader = new ChapterReader(meaning, (address) => {
    const picture = partAt(pack, part.name, address);
    shown.add(picture);
    return picture;
  });
  const { blocks, rest } = reader.read(body);
  const head =
    body === root ? "" : meaning.keyWith(root, (child) => (child === body ? "" : meaning.keyOf(child)));
  shown.add(part);
  return { kind: "body", title: "Chapter", name: part.name, digest: digestIfAny(head + rest), blocks };
}

function partAt(pack: Package, owner: string, address: string): Part | undefined {
  return pack.part(posix.resolve("/", posix.dirname(owner), address.replace(/#.*/s, "")).slice(1));
}

function named(root: XmlElement, name: string): XmlElement[] {
  return root.descendants().filter(({ localName }) => localName === name);
}
