import { identify, type MatchKey, mergeOrder } from "../../../../align/entities.ts";
import { isComplete, mapThree, type Three, VERSIONS, winnerOf } from "../../../../align/three.ts";
import { Importer, inside } from "../../../../flow/merge/importer.ts";
import type { PackageEditor } from "../../../../flow/package-editor.ts";
import { cached } from "../../../../support/collections.ts";
import { appending, type Edit, insertion, removal, replacement } from "../../../../xml/edits.ts";
import { tagsOf } from "../../../../xml/tags.ts";
import type { XmlElement } from "../../../../xml/tree.ts";
import { isRelationshipAttribute } from "../../../opc/meaning.ts";
import { mainPartOf } from "../../../opc/recognise.ts";
import { isAutomaticBookmark, type Listing, listingsIn } from "../../derived/listings.ts";
import { TypedMeaning } from "../../derived/typed-meaning.ts";
import { lastEditMarks } from "../../meaning.ts";

/** A paragraph of a listing. */
interface Entry {
  readonly paragraph: XmlElement;
  /** The children up to the start of the field's result, and those from its end on. They are no part of the entry. */
  readonly opening: readonly XmlElement[];
  readonly closing: readonly XmlElement[];
  readonly content: readonly XmlElement[];
  readonly text: string;
  readonly key: string;
}

/** An entry cites only styles and bookmarks, and does so by name. */
class EntryImporter extends Importer {
  translate(_element: XmlElement, _name: string, value: string): string {
    return value;
  }

  protected override leavesBehind(element: XmlElement): boolean {
    return isTransientBookmark(element);
  }
}

/** Merges each listing that both sides changed, entry by entry, into all versions. Returns the paragraphs replaced. */
export function agreeOnListings(editors: Three<PackageEditor>): Set<XmlElement> {
  const listings = mapThree(editors, ({ pack }) => listingsIn(pack.xml(mainPartOf(pack))));
  const codeOf: MatchKey<Listing> = ({ field }) => field.instruction;
  const kindOf: MatchKey<Listing> = ({ field }) => `${field.type} ${/\\[ac]\s+\S+/.exec(field.code)?.[0]}`;
  const meanings = mapThree(editors, ({ pack }) => new TypedMeaning(pack));
  const replaced = new Set<XmlElement>();
  for (const listing of identify(listings, { passes: [codeOf, kindOf], added: codeOf })) {
    const entries = mapThree(editors, (_, version) => entriesOf(listing[version], meanings[version]));
    const keys = mapThree(entries, (list) => list.map(({ key }) => key).join());
    if (winnerOf(keys)) continue;
    const plain = VERSIONS.filter((version) => entries[version].every(isDerived));
    const agreed = plain.length === VERSIONS.length ? agreedEntries(entries) : entries.base;
    // A side's listing that holds more stands as it is, against the base's in the other two.
    for (const version of plain.includes("base") && agreed.length > 0 ? plain : []) {
      const own = entries[version];
      const [first] = own;
      if (!first) continue;
      const markup = written(agreed, own);
      for (const { paragraph } of own) {
        editors[version].edit(paragraph, replacement(paragraph, paragraph === first.paragraph ? markup : ""));
        replaced.add(paragraph);
      }
    }
  }
  return replaced;
}

function entriesOf(listing: Listing | undefined, meaning: TypedMeaning): Entry[] {
  if (!listing) return [];
  const { separator, end } = listing.field;
  return listing.entries.map((paragraph) => {
    const children = paragraph.elements().filter(({ name }) => name !== "w:pPr");
    const opening = children.filter(({ start }) => start < (separator?.start ?? 0));
    const closing = children.filter((child) => child.end > end.start && !opening.includes(child));
    const content = children.filter((child) => !opening.includes(child) && !closing.includes(child));
    const text = content
      .flatMap((child) => child.descendantsNamed(["w:t", "w:tab"]))
      .map((part) => part.text || "\t")
      .join("");
    return { paragraph, opening, closing, content, text, key: meaning.keyOf(paragraph) };
  });
}

/** Whether an entry holds nothing that belongs to its version, such as a comment. */
function isDerived({ paragraph, content }: Entry): boolean {
  const elements = [...paragraph.elements("w:pPr"), ...content].flatMap((child) => [
    child,
    ...child.descendants(),
  ]);
  return elements.every(
    (element) =>
      isTransientBookmark(element) ||
      !(
        /^w:(bookmark|comment|footnoteRef|endnoteRef|sectPr)/.test(element.name) ||
        Object.keys(element.attributes).some(isRelationshipAttribute)
      ),
  );
}

const lastEdits = new WeakMap<XmlElement, XmlElement[]>();

function isTransientBookmark(element: XmlElement): boolean {
  if (!element.name.startsWith("w:bookmark")) return false;
  const { root } = element;
  return isAutomaticBookmark(element) || cached(lastEdits, root, () => lastEditMarks(root)).includes(element);
}

/** Where a version has no such listing, or none of its entries is left, one side's entries stand for all. */
function agreedEntries(entries: Three<readonly Entry[]>): readonly Entry[] {
  const merged = VERSIONS.every((version) => entries[version].length > 0) ? mergedEntries(entries) : [];
  return [merged, entries.ours].find(({ length }) => length > 0) ?? entries.theirs;
}

/** Each entry from the side that changed it, or from ours if both did. */
function mergedEntries(entries: Three<readonly Entry[]>): Entry[] {
  const textOf: MatchKey<Entry> = ({ text }) => text;
  const withoutPage: MatchKey<Entry> = ({ text }) => text.replace(/(\t[^\t]*|[\d\s,–-]+)$/, "");
  const titleOf: MatchKey<Entry> = (entry, version) => withoutPage(entry, version)?.replace(/[\d.\s]+/g, "");
  const passes = [textOf, withoutPage, titleOf, { similar: textOf }];
  return mergeOrder(entries, identify(entries, { passes, added: withoutPage })).order.flatMap((entity) => {
    if (!isComplete(entity)) return entity.base ? [] : (entity.ours ?? entity.theirs ?? []);
    const compared = entity.ours.text === entity.theirs.text ? "key" : "text";
    return entity[winnerOf(mapThree(entity, (entry) => entry[compared])) ?? "ours"];
  });
}

/** The entries, between the start and the end that the field has in `own`. */
function written(entries: readonly Entry[], own: readonly Entry[]): string {
  const [first, last] = [own[0] as Entry, own.at(-1) as Entry];
  const markupOf = (elements: readonly XmlElement[]): string => elements.map(({ markup }) => markup).join("");
  const destination = inside(first.paragraph.parent ?? first.paragraph);
  const importer = new EntryImporter();
  return entries
    .map(({ paragraph, opening, closing }, index) => {
      const before = index === 0 ? markupOf(first.opening) : "";
      const after = index === entries.length - 1 ? markupOf(last.closing) : "";
      const { isSelfClosing, contentStart } = tagsOf(paragraph);
      const edits: Edit[] = isSelfClosing
        ? [appending(paragraph, before + after)]
        : [
            insertion(paragraph.child("w:pPr")?.end ?? contentStart, before),
            ...[...opening, ...closing].map(removal),
            appending(paragraph, after),
          ];
      return importer.markupOf(paragraph, destination, edits);
    })
    .join("");
}
