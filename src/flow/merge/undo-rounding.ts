// A save may move every shape by a hair. That must not count as an edit of a shape, or of the slide or paragraph
// around it, that the other side deleted. So such shapes get back the measures that they have in the base.
import { mapSides, mapThree, otherSide, type Three } from "../../align/three.ts";
import { cached, groupBy } from "../../support/collections.ts";
import { attributeEdits } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Package } from "../package.ts";
import { PackageEditor } from "../package-editor.ts";

/** An attribute that holds a position or a size. */
export interface Measure {
  readonly element: XmlElement;
  readonly name: string;
}

/** How a format spells the places of its shapes. */
export interface Geometry {
  shapesOf(pack: Package): XmlElement[];
  measuresOf(shape: XmlElement): Measure[];
  numbersIn(value: string): number[];
  /** The most that a save changes one of those numbers. */
  readonly rounding: number;
}

interface Placed {
  readonly shape: XmlElement;
  readonly measures: readonly Measure[];
  readonly numbers: readonly number[];
}

export function withRoundingUndone(packs: Three<Package>, geometry: Geometry): Three<Package> {
  const groups = mapThree(packs, (pack) =>
    groupBy(
      geometry.shapesOf(pack).map((shape) => placed(shape, geometry)),
      ({ shape, measures }) => [shape.name, shape.text.trim(), ...measures.map(({ name }) => name)].join(),
    ),
  );
  const texts = new Map<XmlElement, string>();
  const textAround = ({ shape: { parent } }: Placed): string | undefined =>
    parent && cached(texts, parent, () => parent.text.replace(/\s/g, ""));

  const sides = mapSides((side) => {
    const editor = new PackageEditor(packs[side]);
    let hasEdits = false;
    for (const [kind, shapes] of groups[side]) {
      for (const shape of shapes) {
        const isNear = (other: Placed): boolean => isWithin(shape, other, geometry.rounding);
        const near = groups.base.get(kind)?.filter(isNear) ?? [];
        const left = groups[otherSide(side)].get(kind)?.filter(isNear) ?? [];
        if (left.length >= near.length) continue;
        const inSamePlace = near.filter((old) => textAround(old) === textAround(shape));
        const origins = inSamePlace.length ? inSamePlace : near;
        if (origins.some((old) => isWithin(shape, old, 0))) continue;
        shape.measures.forEach(({ element, name }, index) => {
          const value = origins[0]?.measures[index]?.element.attributes[name];
          editor.edit(element, attributeEdits(element, { [name]: value }));
        });
        hasEdits = true;
      }
    }
    return hasEdits ? editor.finish() : packs[side];
  });
  return { base: packs.base, ...sides };
}

function placed(shape: XmlElement, { measuresOf, numbersIn }: Geometry): Placed {
  const measures = measuresOf(shape);
  const numbers = measures.flatMap(({ element, name }) => numbersIn(element.attributes[name] ?? ""));
  return { shape, measures, numbers };
}

function isWithin(left: Placed, right: Placed, limit: number): boolean {
  return left.numbers.every((number, index) => Math.abs(number - (right.numbers[index] ?? NaN)) <= limit);
}
