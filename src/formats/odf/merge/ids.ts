// An `xml:id` must be unique in its part, but each version makes up its own.

import { identify, type MatchKey } from "../../../align/entities.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { makeUnique, repeatsOf } from "../../../flow/merge/unique-ids.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { attributeEdits, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { ID_REFERENCES, type OdfMeaning } from "../meaning.ts";

export const ID_ATTRIBUTES = ["xml:id", "text:id", "draw:id"];
const COMMENT_NAME = "office:name";
/** By this, a reply names the comment that it answers. */
export const PARENT_COMMENT = "loext:parent-name";

export function idOf({ name, attributes }: XmlElement): string | undefined {
  if (name === "office:annotation") return attributes[COMMENT_NAME];
  return ID_ATTRIBUTES.map((attribute) => attributes[attribute]).find(Boolean);
}

export function refersToId(element: XmlElement, attribute: string): boolean {
  const isCommentEnd = element.name === "office:annotation-end" && attribute === COMMENT_NAME;
  return (
    isCommentEnd ||
    attribute === "text:change-id" ||
    attribute === PARENT_COMMENT ||
    ID_REFERENCES.has(attribute)
  );
}

/** Gives lists, shapes, comments and tracked changes of theirs the ids that they have in ours, or else free ones. */
export class ElementIds {
  readonly #byPart = new Map<string, ReadonlyMap<string | undefined, string>>();

  constructor(private readonly meanings: Three<OdfMeaning>) {}

  translate(element: XmlElement, attribute: string, value: string): string {
    const isOwnId =
      ID_ATTRIBUTES.includes(attribute) ||
      (element.name === "office:annotation" && attribute === COMMENT_NAME);
    if (!isOwnId && !refersToId(element, attribute)) return value;
    const part = element.source.name;
    return cached(this.#byPart, part, () => this.#pair(part)).get(value) ?? value;
  }

  #pair(part: string): Map<string | undefined, string> {
    const holders = mapThree(
      this.meanings,
      ({ pack }) => pack.optionalXml(part)?.descendants().filter(idOf) ?? [],
    );
    const withName =
      (matchKey: MatchKey<XmlElement>): MatchKey<XmlElement> =>
      (element, version) =>
        `${element.name} ${matchKey(element, version)}`;
    const keyOf: MatchKey<XmlElement> = (element, version) => this.meanings[version].keyOf(element);
    const textOf: MatchKey<XmlElement> = (element, version) => this.meanings[version].textOf(element);
    const entities = identify(holders, {
      passes: [keyOf, { similar: textOf }, withName(idOf)],
      added: keyOf,
    });
    const fresh = new FreshIds(holders.ours.map((element) => idOf(element) ?? ""));
    return new Map(
      entities.flatMap(({ ours, theirs }) =>
        theirs ? [[idOf(theirs), (ours && idOf(ours)) ?? fresh.take(idOf(theirs) ?? "")]] : [],
      ),
    );
  }
}

/** Makes the ids among the elements of a merged part unique, and takes out references to those that are gone. */
export function mendIds(editor: PackageEditor, elements: readonly XmlElement[]): void {
  const named = (name: string): XmlElement[] => elements.filter((element) => element.name === name);
  for (const attribute of ID_ATTRIBUTES) makeUnique(editor, elements, attribute);
  makeUnique(editor, named("office:annotation"), COMMENT_NAME);

  const ids = new Set(elements.map(idOf));
  const dangling = (name: string, attribute: string): XmlElement[] =>
    named(name).filter(({ attributes }) => !ids.has(attributes[attribute]));
  const strayEnds = [
    ...repeatsOf(named("office:annotation-end"), COMMENT_NAME),
    ...dangling("office:annotation-end", COMMENT_NAME),
  ];
  for (const end of strayEnds) editor.edit(end, removal(end));
  for (const reply of dangling("office:annotation", PARENT_COMMENT))
    editor.edit(reply, attributeEdits(reply, { [PARENT_COMMENT]: undefined }));
  // With no list to name, a list can still continue the one before it.
  const continuing = { "text:continue-list": undefined, "text:continue-numbering": "true" };
  for (const list of dangling("text:list", "text:continue-list"))
    editor.edit(list, attributeEdits(list, continuing));
}
