// Which page or shape of one version is which of another. Neither has an id that outlasts a save.
import type { Identification, MatchKey } from "../../../align/entities.ts";
import { allOf } from "../../../align/entities.ts";
import type { Three } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { ID_REFERENCES } from "../../odf/meaning.ts";
import { idOf } from "../../odf/merge/ids.ts";
import type { ShapeProfile } from "../../slides/merge/shapes.ts";

export const SHAPE_HOLDERS = new Set(["draw:page", "draw:g", "presentation:notes"]);

/** A value with each id of a shape in it replaced, or undefined if the attribute holds none. */
export function withCitations(
  name: string,
  value: string,
  replace: (id: string) => string,
): string | undefined {
  if (name === "smil:begin" || name === "smil:end")
    return value.replace(/[a-z_][\w-]*(?=\.[a-z])/gi, replace);
  const cites = (ID_REFERENCES.has(name) && name !== "text:continue-list") || name === "draw:nav-order";
  return cites ? value.replace(/\S+/g, replace) : undefined;
}

export function titleOf(page: XmlElement, meaning: Meaning): string {
  const title = page.elements().find(({ attributes }) => attributes["presentation:class"] === "title");
  return title ? meaning.textOf(title).trim() : "";
}

/** A page that the user has not named is known only by its content. */
export function pageIdentification(meanings: Three<Meaning>): Identification<XmlElement> {
  const keyOf: MatchKey<XmlElement> = (page, version) => meanings[version].keyOf(page);
  const textOf: MatchKey<XmlElement> = (page, version) => meanings[version].textOf(page) || undefined;
  const title: MatchKey<XmlElement> = (page, version) => titleOf(page, meanings[version]) || undefined;
  const givenName: MatchKey<XmlElement> = (page, version) => meanings[version].attributeOf(page, "draw:name");
  const nameOf: MatchKey<XmlElement> = ({ attributes }) => attributes["draw:name"] ?? "";
  return {
    passes: [
      allOf(nameOf, keyOf),
      keyOf,
      givenName,
      textOf,
      { similar: textOf },
      allOf(nameOf, title),
      title,
      nameOf,
    ],
    added: keyOf,
  };
}

export function shapeProfile(meanings: Three<Meaning>): ShapeProfile {
  const keyOf: MatchKey<XmlElement> = (shape, version) => meanings[version].keyOf(shape);
  const kindOf: MatchKey<XmlElement> = ({ name }) => name;
  const textOf: MatchKey<XmlElement> = (shape, version) =>
    (isShape(shape) || shape.name === "text:p" ? meanings[version].textOf(shape) : "") || undefined;
  const attribute =
    (name: string): MatchKey<XmlElement> =>
    ({ attributes }) =>
      attributes[name];
  const roleOf: MatchKey<XmlElement> = (shape) =>
    isShape(shape) ? shape.attributes["presentation:class"] : shape.name;
  const contentOf: MatchKey<XmlElement> = (shape, version) =>
    shape
      .elements()
      .map((child) => keyOf(child, version))
      .join("");
  const corner = allOf(kindOf, attribute("svg:x"), attribute("svg:y"));
  const size = allOf(kindOf, attribute("svg:width"), attribute("svg:height"));
  const lookOf: MatchKey<XmlElement> = (shape, version) =>
    meanings[version].attributeOf(shape, "draw:style-name") ?? "";
  return {
    identification: {
      passes: [
        ...[keyOf, allOf(kindOf, attribute("draw:name")), allOf(kindOf, textOf), allOf(corner, size)],
        ...[allOf(roleOf, corner), { similar: textOf }, roleOf, allOf(size, contentOf), corner],
        allOf(kindOf, lookOf, contentOf),
        (shape) => (shape.name === "draw:g" ? shape.name : undefined),
      ],
      // A page has one notes page and one timeline, so two new ones count as versions of one.
      added: (member, version) => (isShape(member) ? keyOf(member, version) : member.name),
    },
    // An animation may have a single paragraph for its target.
    membersOf: (holder, version) => {
      if (SHAPE_HOLDERS.has(holder.name))
        return holder.elements().filter((child) => !meanings[version].isNoise(child));
      return isShape(holder) ? holder.descendants("text:p") : [];
    },
    idOf,
    citationsOf,
    fingerprintOf: (shape, version) =>
      isShape(shape) ? (textOf(shape, version) ?? size(shape, version)) : undefined,
  };
}

export function citationsOf({ attributes }: XmlElement): string[] {
  const ids: string[] = [];
  for (const [name, value] of Object.entries(attributes))
    withCitations(name, value, (id) => String(ids.push(id)));
  return ids;
}

function isShape({ name }: XmlElement): boolean {
  return /^(draw|dr3d):/.test(name) && name !== "draw:page-thumbnail";
}
