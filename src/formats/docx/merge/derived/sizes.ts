import { identify, type MatchKey } from "../../../../align/entities.ts";
import {
  isComplete,
  mapThree,
  SIDES,
  type Side,
  type Three,
  VERSIONS,
  winnerOf,
} from "../../../../align/three.ts";
import type { PackageEditor } from "../../../../flow/package-editor.ts";
import { attributeEdits } from "../../../../xml/edits.ts";
import type { XmlElement } from "../../../../xml/tree.ts";
import { roundingOf } from "../../../opc/merge/rules.ts";
import { isShapeStyle, isStyleRounding } from "../../derived/sizes.ts";
import { storiesOf } from "../../stories.ts";

const MEASURED = [
  "v:shape",
  "v:rect",
  "v:roundrect",
  "v:oval",
  "v:group",
  "wp:anchor",
  "wp:extent",
  "a:ext",
  "a:off",
];
const MEASURES = ["style", "cx", "cy", "x", "y"];

/** Gives a shape one size in the versions between which it differs only by rounding. A real change of size stays a change. */
export function agreeOnSizes(editors: Three<PackageEditor>): void {
  const shapes = mapThree(editors, ({ pack }) =>
    storiesOf(pack).flatMap((root) => root.descendantsNamed(MEASURED)),
  );
  const kindOf = ({ name, root }: XmlElement): string => `${root.name} ${name}`;
  const placeOf: MatchKey<XmlElement> = (shape) => `${kindOf(shape)} ${shape.ancestor("w:p")?.text}`;
  const sizeOf: MatchKey<XmlElement> = (shape) =>
    kindOf(shape) + MEASURES.map((name) => shape.attributes[name]);
  const entities = identify(shapes, { passes: [placeOf, sizeOf, kindOf], added: () => undefined });
  agreeOnStacking(entities.filter(isComplete), editors);
  for (const shape of entities) {
    const { base } = shape;
    if (!base) continue;
    for (const name of MEASURES) {
      const values = mapThree(editors, (_, version) => shape[version]?.attributes[name]);
      const unresized = VERSIONS.filter((version) => isRounding(base, name, values.base, values[version]));
      const agreed = SIDES.filter((side) => unresized.includes(side))
        .map((side) => values[side])
        .find((value) => value !== values.base);
      for (const version of agreed === undefined ? [] : unresized) {
        const element = shape[version] as XmlElement;
        editors[version].edit(element, attributeEdits(element, { [name]: agreed }));
      }
    }
  }
}

/** A save numbers the layers of floating shapes afresh. Only their order is the author's. */
function agreeOnStacking(shapes: readonly Three<XmlElement>[], editors: Three<PackageEditor>): void {
  const floating = shapes.filter(({ base }) => base.name === "wp:anchor");
  const stacks = mapThree(editors, (_, version) => {
    const heightOf = (shape: Three<XmlElement>): number => Number(shape[version].attributes.relativeHeight);
    return floating.toSorted((left, right) => heightOf(left) - heightOf(right));
  });
  const isRestacked = (side: Side): boolean =>
    stacks[side].some((shape, index) => shape !== stacks.base[index]);
  // A side that kept the order has nothing to lose if the base takes its numbers.
  const inOldOrder = SIDES.findLast((side) => !isRestacked(side));
  if (!inOldOrder) return;
  for (const shape of floating) {
    const [base, ours, theirs] = VERSIONS.map((version) => shape[version].attributes.relativeHeight);
    if (winnerOf({ base, ours, theirs })) continue;
    const { relativeHeight } = shape[inOldOrder].attributes;
    editors.base.edit(shape.base, attributeEdits(shape.base, { relativeHeight }));
  }
}

function isRounding(
  shape: XmlElement,
  name: string,
  from: string | undefined,
  to: string | undefined,
): boolean {
  if (from === undefined || to === undefined) return false;
  if (isShapeStyle(shape, name)) return isStyleRounding(from, to);
  return Math.abs(Number(from) - Number(to)) <= roundingOf(shape.name, name);
}
