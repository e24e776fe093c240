import { identify, type MatchKey } from "../../../align/entities.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { cached } from "../../../support/collections.ts";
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
