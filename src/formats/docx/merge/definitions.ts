// The entries that the text cites by id, and how each kind is paired across versions that number it differently.
import type { Identification, MatchKey } from "../../../align/entities.ts";
import { isComplete, mapThree, type Three, type Version } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import { type DefinitionKind, DefinitionList } from "../../../flow/merge/definitions.ts";
import type { Package } from "../../../flow/package.ts";
import { words } from "../../../flow/vocabulary.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { isSavedByLibreOffice } from "../derived/restated.ts";
import { valueAt } from "../styles.ts";
import { usersOf } from "./list-users.ts";

export interface WordDefinitionKind extends DefinitionKind {
  /** The kind of the part that holds the entries. */
  readonly part: string;
}

const valuesOf = (names: string): string[] => words(names).map((name) => `w:${name}@w:val`);
const idsOf = (names: string): string[] => words(names).map((name) => `w:${name}@w:id`);

/** An entry cites only those of its own kind and of the kinds before it, but for styles and lists. */
export const DEFINITION_KINDS: readonly WordDefinitionKind[] = [
  {
    part: "styles",
    entry: "w:style",
    id: "w:styleId",
    citedBy: valuesOf(
      "pStyle rStyle tblStyle basedOn next link styleLink numStyleLink defaultTableStyle clickAndTypeStyle",
    ),
  },
  { part: "numbering", entry: "w:abstractNum", id: "w:abstractNumId", citedBy: valuesOf("abstractNumId") },
  { part: "numbering", entry: "w:num", id: "w:numId", citedBy: valuesOf("numId") },
  { part: "footnotes", entry: "w:footnote", id: "w:id", citedBy: idsOf("footnoteReference") },
  { part: "endnotes", entry: "w:endnote", id: "w:id", citedBy: idsOf("endnoteReference") },
  {
    part: "comments",
    entry: "w:comment",
    id: "w:id",
    citedBy: idsOf("commentReference commentRangeStart commentRangeEnd"),
  },
];

/** Whether an entry means nothing without its citation. */
export function isNoteKind({ entry }: DefinitionKind): boolean {
  return ["w:footnote", "w:endnote", "w:comment"].includes(entry);
}

/** Undefined if no version has the part. `meanings` must know the definition lists that come before this one. */
export function openDefinitions(
  kind: WordDefinitionKind,
  packs: Three<Package>,
  meanings: Three<Meaning>,
): DefinitionList | undefined {
  const roots = mapThree(packs, (pack) => pack.optionalXml(collectionPart(pack, kind.part)));
  if (!isComplete(roots)) return undefined;
  const keyOf = (entry: XmlElement, version: Version): string => {
    const meaning = meanings[version];
    const facts = meaning.attributesOf(entry).filter((fact) => !fact.startsWith(`${kind.id}=`));
    const childKeys = entry.elements().map((child) => meaning.keyOf(child));
    return facts.join() + childKeys.join("");
  };
  return new DefinitionList(kind, roots, identificationOf(kind, keyOf, packs, meanings), keyOf);
}

function identificationOf(
  kind: WordDefinitionKind,
  keyOf: MatchKey<XmlElement>,
  packs: Three<Package>,
  meanings: Three<Meaning>,
): Identification<XmlElement> {
  const idOf: MatchKey<XmlElement> = ({ attributes }) => attributes[kind.id];
  const withKey =
    (matchKey: MatchKey<XmlElement>): MatchKey<XmlElement> =>
    (entry, version) =>
      `${matchKey(entry, version)} ${keyOf(entry, version)}`;
  if (kind.entry === "w:style") {
    const nameOf: MatchKey<XmlElement> = (style) =>
      (valueAt(style, "w:name") ?? style.attributes[kind.id])?.toLowerCase();
    return { passes: [nameOf, idOf], added: nameOf };
  }
  if (!isNoteKind(kind)) {
    const serialOf: MatchKey<XmlElement> = (list) => valueAt(list, "w:nsid");
    const userAt =
      (index: number): MatchKey<XmlElement> =>
      (list, version) =>
        usersOf(list, packs[version]).at(index);
    const allUsers: MatchKey<XmlElement> = (list, version) => usersOf(list, packs[version]).join(" ");
    // LibreOffice numbers lists afresh in each save and gives them no serial, so there an id says nothing.
    const keepsIds = !Object.values(packs).some(isSavedByLibreOffice);
    const lastingId: MatchKey<XmlElement> = (list, version) =>
      keepsIds && !serialOf(list, version) ? idOf(list, version) : undefined;
    const byUse = [userAt(0), userAt(-1), { similar: allUsers }];
    return {
      passes: keepsIds
        ? [serialOf, withKey(idOf), withKey(allUsers), keyOf, lastingId]
        : [serialOf, withKey(allUsers), ...byUse, withKey(idOf), keyOf],
      // Two new lists that look alike still count separately.
      added: withKey((list, version) => serialOf(list, version) ?? allUsers(list, version)),
    };
  }

  const citers = mapThree(packs, (pack) => citingParagraphs(pack, kind));
  const contextOf: MatchKey<XmlElement> = (note, version) => {
    const paragraph = citers[version].get(idOf(note, version));
    return paragraph ? meanings[version].textOf(paragraph) : note.attributes["w:type"];
  };
  const textOf: MatchKey<XmlElement> = (note, version) => meanings[version].textOf(note);
  return {
    passes: [withKey(contextOf), keyOf, { similar: textOf }, contextOf, { similar: contextOf }],
    added: withKey(contextOf),
  };
}

function citingParagraphs(
  pack: Package,
  { entry }: WordDefinitionKind,
): Map<string | undefined, XmlElement | undefined> {
  const citations = pack.xml(mainPartOf(pack)).descendants(`${entry}Reference`);
  return new Map(citations.map((citation) => [citation.attributes["w:id"], citation.ancestor("w:p")]));
}
