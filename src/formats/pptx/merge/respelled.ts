import { otherSide, type Side, type Three } from "../../../align/three.ts";
import { type Item, matchWithMoves, PARAGRAPH } from "../../../flow/match-blocks.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import type { Shapes } from "../../slides/merge/shapes.ts";

/**
 * The paragraphs and shapes of a slide that the other side deleted, and in which `side` has the words and pictures of
 * the base. Each is given with its version in the base.
 */
export function deletedButRespelled(
  slides: Three<XmlElement>,
  side: Side,
  shapes: Shapes,
  meanings: Three<OfficeMeaning>,
): [XmlElement, XmlElement][] {
  const other = otherSide(side);
  const visibleIn = (shape: XmlElement, meaning: OfficeMeaning): string =>
    [
      meaning.textOf(shape),
      ...shape.descendants("a:blip").map((blip) => meaning.attributeOf(blip, "r:embed")),
    ].join();

  return slides.base
    .descendantsNamed(["p:sp", "p:cxnSp", "p:pic"])
    .flatMap((base): [XmlElement, XmlElement][] => {
      const entity = shapes.entityOf(base);
      const [own, onOtherSide] = [entity?.[side], entity?.[other]];
      if (!own) return [];
      if (!onOtherSide) {
        const isAsItWas =
          visibleIn(own, meanings[side]) === visibleIn(base, meanings.base) &&
          !shapes.isNewlyCited(own, side);
        return isAsItWas ? [[own, base]] : [];
      }
      const [before, after] = [paragraphsOf(base, meanings.base), paragraphsOf(own, meanings[side])];
      const [kept, left] = [
        matchWithMoves(before, after),
        matchWithMoves(before, paragraphsOf(onOtherSide, meanings[other])),
      ];
      return before.flatMap(({ element, key }, index): [XmlElement, XmlElement][] => {
        const version = after[kept[index] ?? -1];
        return left[index] === -1 && version?.key === key ? [[version.element, element]] : [];
      });
    });
}

function paragraphsOf(shape: XmlElement, meaning: OfficeMeaning): (Item & { element: XmlElement })[] {
  return shape.descendants("a:p").map((element) => {
    const key = meaning.textOf(element);
    return { element, kind: PARAGRAPH, key, text: () => key };
  });
}
