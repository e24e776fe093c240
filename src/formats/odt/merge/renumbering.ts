// Writer numbers captions, notes and imported list styles afresh in each version, so one name may mean two things.
// Before the merge, the base and theirs are given the names that the same things have in ours.
import { type Entity, type Identification, identify, type MatchKey } from "../../../align/entities.ts";
import { isComplete, mapThree, type Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { attributeEdits, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OdfMeaning } from "../../odf/meaning.ts";
import { MAIN_PARTS } from "../../odf/merge/links.ts";
import { isStyleReference } from "../../odf/styles.ts";

interface Numbered {
  /** The attribute that holds the name. */
  readonly attribute: string;
  holdersIn(pack: Package): XmlElement[];
  /** What stays the same when the number changes. */
  contentOf(holder: XmlElement, meaning: OdfMeaning): string;
  cites(element: XmlElement, attribute: string): boolean;
  /** A style that changed is another style, and the old one stays for whatever the other side gave it to. */
  readonly isStyle?: boolean;
}

const CAPTIONS: Numbered = {
  attribute: "text:ref-name",
  holdersIn: (pack) => pack.xml("content.xml").descendants("text:sequence"),
  contentOf(field, meaning) {
    const inlines = meaning.inlinesOf(field.ancestor("text:p") ?? field);
    return inlines.map(({ content }) => (typeof content === "string" ? content : "")).join("");
  },
  cites: ({ name }, attribute) => name === "text:sequence-ref" && attribute === "text:ref-name",
};

const NOTES: Numbered = {
  attribute: "text:id",
  holdersIn: (pack) => pack.xml("content.xml").descendants("text:note"),
  contentOf: (note, meaning) => meaning.textOf(note),
  cites: ({ name }, attribute) => name === "text:note-ref" && attribute === "text:ref-name",
};

function importedStyles(pattern: RegExp): Numbered {
  return {
    attribute: "style:name",
    holdersIn: (pack) =>
      (pack.optionalXml("styles.xml")?.child("office:styles")?.elements() ?? []).filter(({ attributes }) =>
        pattern.test(attributes["style:name"] ?? ""),
      ),
    contentOf: (style, meaning) =>
      style
        .elements()
        .map((child) => meaning.keyOf(child))
        .join(""),
    cites: (_, attribute) => isStyleReference(attribute) || attribute === "style:parent-style-name",
    isStyle: true,
  };
}

export function withCommonNames(packs: Three<Package>): Three<Package> {
  const citesNotes = Object.values(packs).some((pack) =>
    pack.xml("content.xml").source.text.includes("note-ref"),
  );
  // Lists cite the styles of their labels, so those come first.
  const styles = [/^(ListLabel_20_\d+|WW8Num\d+z\d+)$/, /^WW8?Num\d+$/].map(importedStyles);
  return [...styles, CAPTIONS, ...(citesNotes ? [NOTES] : [])].reduce(renamed, packs);
}

function renamed(packs: Three<Package>, kind: Numbered): Three<Package> {
  const nameOf = (holder: XmlElement | undefined): string | undefined => holder?.attributes[kind.attribute];
  const holders = mapThree(packs, (pack) => kind.holdersIn(pack).filter(nameOf));
  const entities = identify(holders, identificationOf(kind, packs));
  const fresh = new FreshIds(holders.ours.flatMap((holder) => nameOf(holder) ?? []));
  const commonNames = new Map<Entity<XmlElement>, string>();
  for (const entity of entities)
    commonNames.set(entity, nameOf(entity.ours) ?? fresh.take(nameOf(entity.theirs ?? entity.base) ?? ""));

  return mapThree(packs, (pack, version) => {
    const changes = [...commonNames].flatMap(([entity, name]) => {
      const holder = entity[version];
      return holder && nameOf(holder) !== name ? { holder, name } : [];
    });
    const hasStyles = kind.isStyle && version === "base";
    const forgotten = entities.flatMap((entity) => (hasStyles && !isComplete(entity) && entity.base) || []);
    if (changes.length + forgotten.length === 0) return pack;
    const names = new Map(changes.map(({ holder, name }) => [nameOf(holder), name]));
    return revised(pack, (editor) => {
      for (const style of forgotten) editor.edit(style, removal(style));
      for (const { holder, name } of changes) {
        const shown = holder.attributes["style:display-name"] && name.replaceAll("_20_", " ");
        editor.edit(holder, attributeEdits(holder, { [kind.attribute]: name, "style:display-name": shown }));
      }
      for (const element of MAIN_PARTS.flatMap((part) => pack.optionalXml(part)?.descendants() ?? []))
        for (const [attribute, value] of Object.entries(element.attributes))
          if (names.has(value) && kind.cites(element, attribute))
            editor.edit(element, attributeEdits(element, { [attribute]: names.get(value) }));
    });
  });
}

function identificationOf(kind: Numbered, packs: Three<Package>): Identification<XmlElement> {
  const meanings = mapThree(packs, (pack) => new OdfMeaning(pack));
  const contentOf: MatchKey<XmlElement> = (holder, version) => kind.contentOf(holder, meanings[version]);
  const withName: MatchKey<XmlElement> = (holder, version) =>
    `${holder.attributes[kind.attribute]} ${contentOf(holder, version)}`;
  return {
    passes: [withName, contentOf, ...(kind.isStyle ? [] : [{ similar: contentOf }])],
    added: contentOf,
  };
}
