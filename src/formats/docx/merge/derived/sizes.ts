import { identify, type Trait } from "../../../../align/entities.ts";
import { mapThree, SIDES, type Three, VERSIONS } from "../../../../align/three.ts";
import type { Draft } from "../../../../flow/draft.ts";
import { attributeEdits } from "../../../../xml/edits.ts";
import type { XmlElement } from "../../../../xml/tree.ts";
import { driftOf } from "../../../opc/merge/rules.ts";
import { isShapeStyle, isStyleDrift } from "../../derived/sizes.ts";
import { storiesOf } from "../../stories.ts";

const MEASURED = ["v:shape", "v:rect", "v:roundrect", "v:oval", "v:group", "wp:extent", "a:ext", "a:off"];
const MEASURES = ["style", "cx", "cy", "x", "y"];

/** Gives a shape one size in the versions between which it only drifted. A real change of size stays a change. */
export function agreeOnSizes(drafts: Three<Draft>): void {
  const shapes = mapThree(drafts, ({ pack }) =>
    storiesOf(pack).flatMap((root) => root.descendantsNamed(MEASURED)),
  );
  const kindOf = ({ name, root }: XmlElement): string => `${root.name} ${name}`;
  const placeOf: Trait<XmlElement> = (shape) => `${kindOf(shape)} ${shape.ancestor("w:p")?.text}`;
  const sizeOf: Trait<XmlElement> = (shape) => kindOf(shape) + MEASURES.map((name) => shape.attributes[name]);
  for (const shape of identify(shapes, { passes: [placeOf, sizeOf, kindOf], added: () => undefined })) {
    const { base } = shape;
    if (!base) continue;
    for (const name of MEASURES) {
      const values = mapThree(drafts, (_, version) => shape[version]?.attributes[name]);
      const steady = VERSIONS.filter((version) => isDrift(base, name, values.base, values[version]));
      const agreed = SIDES.filter((side) => steady.includes(side))
        .map((side) => values[side])
        .find((value) => value !== values.base);
      for (const version of agreed === undefined ? [] : steady) {
        const element = shape[version] as XmlElement;
        drafts[version].edit(element, attributeEdits(element, { [name]: agreed }));
      }
    }
  }
}

function isDrift(shape: XmlElement, name: string, from: string | undefined, to: string | undefined): boolean {
  if (from === undefined || to === undefined) return false;
  if (isShapeStyle(shape, name)) return isStyleDrift(from, to);
  return Math.abs(Number(from) - Number(to)) <= driftOf(shape.name, name);
}
