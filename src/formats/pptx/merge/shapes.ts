// The shapes of a slide, and the animations and connectors that refer to them by the id in `p:cNvPr`.
import type { MatchKey } from "../../../align/entities.ts";
import { allOf } from "../../../align/entities.ts";
import type { Three } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import { words } from "../../../flow/vocabulary.ts";
import { type Edit, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { ShapeProfile } from "../../slides/merge/shapes.ts";

export const SHAPE_HOLDERS = new Set(["p:spTree", "p:grpSp"]);
const SHAPES = new Set(words("p:sp p:pic p:cxnSp p:graphicFrame p:grpSp p:contentPart mc:AlternateContent"));
const CONNECTOR_ENDS = new Set(["a:stCxn", "a:endCxn"]);
const ANIMATION_TARGETS = new Set(words("p:spTgt p14:bmkTgt p:bldP p:bldDgm p:bldGraphic p:bldOleChart"));
const TIMING_LISTS = new Set(words("p:tnLst p:childTnLst p:subTnLst p:bldLst"));

/** The attribute by which this element refers to a shape. */
export function citingAttribute({ name }: XmlElement): string | undefined {
  if (CONNECTOR_ENDS.has(name)) return "id";
  return ANIMATION_TARGETS.has(name) ? "spid" : undefined;
}

function citationsOf(element: XmlElement): string[] {
  const id = element.attributes[citingAttribute(element) ?? ""];
  return id === undefined ? [] : [id];
}

function headOf(shape: XmlElement): XmlElement | undefined {
  return SHAPES.has(shape.name) ? shape.descendants("p:cNvPr")[0] : undefined;
}

export function shapeProfile(meanings: Three<Meaning>): ShapeProfile {
  const idOf = (shape: XmlElement): string | undefined => headOf(shape)?.attributes.id;
  const keyOf: MatchKey<XmlElement> = (shape, version) => meanings[version].keyOf(shape);
  const textOf: MatchKey<XmlElement> = (shape, version) =>
    (SHAPES.has(shape.name) && meanings[version].textOf(shape)) || undefined;
  const kindOf: MatchKey<XmlElement> = ({ name }) => name;
  const nameOf: MatchKey<XmlElement> = (shape) => headOf(shape)?.attributes.name || undefined;
  const roleOf: MatchKey<XmlElement> = (shape) => {
    if (!SHAPES.has(shape.name)) return shape.name;
    const placeholder = shape.child("p:nvSpPr", "p:nvPr", "p:ph")?.attributes;
    return placeholder && `${placeholder.type} ${placeholder.idx}`;
  };
  const fingerprintOf = allOf(kindOf, idOf, nameOf);
  return {
    identification: {
      passes: [
        ...[allOf(idOf, keyOf), keyOf, fingerprintOf, allOf(nameOf, textOf), roleOf],
        { similar: textOf },
        allOf(kindOf, nameOf),
      ],
      added: keyOf,
    },
    membersOf: (holder, version) => {
      if (!holder.parent) return holder.child("p:cSld")?.elements("p:spTree") ?? [];
      if (!SHAPE_HOLDERS.has(holder.name)) return [];
      return holder.elements().filter((child) => !meanings[version].isNoise(child));
    },
    idOf,
    citationsOf,
    fingerprintOf,
  };
}

export function shapeIdsIn(root: XmlElement): string[] {
  return root.descendants("p:cNvPr").map(({ attributes }) => attributes.id ?? "");
}

/** The connector ends and animation targets whose shape is gone. */
export function danglingIn(root: XmlElement): XmlElement[] {
  const ids = new Set(shapeIdsIn(root));
  return root.descendants().filter((element) => citationsOf(element).some((id) => !ids.has(id)));
}

/** Frees these connector ends, and removes these animations with each time node that they leave empty. */
export function droppingDangling(dangling: readonly XmlElement[]): Edit[] {
  const dead = new Set<XmlElement>();
  function remove(inner: XmlElement): void {
    let node = inner;
    while (node.parent && node.name !== "p:timing" && !TIMING_LISTS.has(node.parent.name)) node = node.parent;
    const list = node.parent;
    if (!list) return;
    dead.add(node);
    if (node.name === "p:timing" || !list.elements().every((child) => dead.has(child))) return;
    if (list.name === "p:bldLst" || list.name === "p:subTnLst") dead.add(list);
    else remove(list);
  }
  for (const element of dangling) {
    if (CONNECTOR_ENDS.has(element.name)) dead.add(element);
    else remove(element);
  }
  return [...dead].map(removal);
}
