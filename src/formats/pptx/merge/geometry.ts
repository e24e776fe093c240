import type { Geometry } from "../../../flow/merge/undo-rounding.ts";
import { roundingOf } from "../../opc/merge/rules.ts";
import { graphOf } from "../../opc/relationships.ts";

const SHAPES = ["p:sp", "p:pic", "p:cxnSp", "p:graphicFrame", "p:grpSp"];

export const GEOMETRY: Geometry = {
  shapesOf: (pack) =>
    pack.parts
      .filter(({ name }) => /\.(slide|notesSlide|slideLayout)\+xml$/.test(graphOf(pack).contentType(name)))
      .flatMap(({ name }) => pack.xml(name).descendantsNamed(SHAPES)),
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
  rounding: roundingOf("a:off", "x"),
};
