import type { Geometry } from "../../../flow/merge/undo-drift.ts";
import { driftOf } from "../../opc/merge/rules.ts";
import { onSlides } from "./deck.ts";

export const GEOMETRY: Geometry = {
  shapesOf: (pack) => onSlides(pack, ["p:sp", "p:pic", "p:cxnSp", "p:graphicFrame", "p:grpSp"]),
  measuresOf(shape) {
    const frame =
      shape.child("p:xfrm") ?? (shape.child("p:spPr") ?? shape.child("p:grpSpPr"))?.child("a:xfrm");
    return (frame?.elements() ?? []).flatMap((element) =>
      Object.keys(element.attributes)
        .sort()
        .map((name) => ({ element, name })),
    );
  },
  numbersIn: (value) => [Number(value)],
  drift: driftOf("a:off", "x"),
};
