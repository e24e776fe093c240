// Cross-references and links within a document, and the bookmarks, captions and notes that they lead to.
import { mapThree, otherSide, SIDES, type Three, winnerOf } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { groupBy } from "../../../support/collections.ts";
import { newContent } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { BOOKMARKS, INDEX_BODY, REFERENCE_FIELDS } from "../derived.ts";

/** By element, the attribute that holds the name by which it is cited. */
export const TARGET_NAMES = new Map([
  ...[...BOOKMARKS, "text:reference-mark", "text:reference-mark-start"].map(
    (name) => [name, "text:name"] as const,
  ),
  ["text:sequence", "text:ref-name"],
  ["text:note", "text:id"],
]);

export function nameOfTarget({ name, attributes }: XmlElement): string | undefined {
  return attributes[TARGET_NAMES.get(name) ?? ""];
}

export function citationsIn(pack: Package): XmlElement[] {
  return pack.xml("content.xml").descendantsNamed([...REFERENCE_FIELDS, "text:a"]);
}

export function citedName({ attributes }: XmlElement): string | undefined {
  return attributes["text:ref-name"] ?? /^#(.+)/.exec(attributes["xlink:href"] ?? "")?.[1];
}

/** What a side made a new reference to, and the other side lacks. That counts as an edit, against a deletion. */
export function newlyCited(packs: Three<Package>): Set<XmlElement> {
  const citations = mapThree(packs, (pack) =>
    groupBy(
      citationsIn(pack).filter((citation) => !citation.ancestor(INDEX_BODY)),
      citedName,
    ),
  );
  const targetsIn = (pack: Package): XmlElement[] =>
    pack
      .xml("content.xml")
      .descendantsNamed([...TARGET_NAMES.keys()])
      .filter((target) => nameOfTarget(target) && !target.ancestor("text:tracked-changes"));
  const targets = mapThree(packs, (pack) => groupBy(targetsIn(pack), nameOfTarget));
  return new Set(
    SIDES.flatMap((side) =>
      [...citations[side]].flatMap(([name, { length }]) => {
        const isNew = length > (citations.base.get(name)?.length ?? 0);
        return isNew && !targets[otherSide(side)].has(name) ? (targets[side].get(name) ?? []) : [];
      }),
    ),
  );
}

/** Brings the cached texts of captions' numbers and of cross-references up to date, as far as they follow from the text. */
export function refreshFields(editor: PackageEditor, packs: Three<Package>): void {
  const numbers = renumberCaptions(editor, packs);
  const kindOf = (field: XmlElement): string =>
    `${citedName(field)} ${field.attributes["text:reference-format"]}`;
  const fieldsOf = (pack: Package): XmlElement[] =>
    pack.xml("content.xml").descendantsNamed(REFERENCE_FIELDS);
  const cached = mapThree(
    packs,
    (pack) => new Map(fieldsOf(pack).map((field) => [kindOf(field), field.text])),
  );
  for (const field of fieldsOf(editor.pack)) {
    const texts = mapThree(cached, (byKind) => byKind.get(kindOf(field)) ?? cached.base.get(kindOf(field)));
    let text = texts.base === field.text ? (texts[winnerOf(texts) ?? "ours"] ?? field.text) : field.text;
    const number = field.name === "text:sequence-ref" && numbers.get(citedName(field));
    const showsNumber = /^(value|category-and-value|text)$/.test(
      field.attributes["text:reference-format"] ?? "",
    );
    if (number && showsNumber) text = text.replace(/\d+/, number);
    if (text !== field.text) editor.edit(field, newContent(field, escapeText(text)));
  }
}

/** Only a series that counts 1, 2, 3 on both sides. Returns the numbers by the captions' names. */
function renumberCaptions(editor: PackageEditor, packs: Three<Package>): Map<string | undefined, string> {
  const seriesIn = (pack: Package): Map<string | undefined, XmlElement[]> =>
    groupBy(
      pack
        .xml("content.xml")
        .descendants("text:sequence")
        .filter((field) => !field.ancestor("text:tracked-changes")),
      ({ attributes }) => attributes["text:name"],
    );
  const sides = SIDES.map((side) => seriesIn(packs[side]));
  const numbers = new Map<string | undefined, string>();
  for (const [series, fields] of seriesIn(editor.pack)) {
    const countsUp = sides.every((own) =>
      (own.get(series) ?? []).every(({ text }, index) => text === `${index + 1}`),
    );
    if (!countsUp) continue;
    fields.forEach((field, index) => {
      numbers.set(nameOfTarget(field), `${index + 1}`);
      if (field.text !== `${index + 1}`) editor.edit(field, newContent(field, `${index + 1}`));
    });
  }
  return numbers;
}
