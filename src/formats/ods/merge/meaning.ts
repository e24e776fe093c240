import type { XmlElement } from "../../../xml/tree.ts";
import { SpreadsheetMeaning } from "../meaning.ts";
import { followsCells, isAutomaticLayout } from "./charts.ts";
import { referenceKind } from "./references.ts";

/** Leaves out the body, which is merged by itself, and what a chart works out from its cells. */
export class MergeMeaning extends SpreadsheetMeaning {
  override isNoise(element: XmlElement): boolean {
    if (element.name === "office:body") return element.source.name === "content.xml";
    return followsCells(element) || super.isNoise(element);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    return isAutomaticLayout(element, name) ? undefined : super.resolve(element, name, value);
  }
}

/** For laying out the sheets, before it is known which changes to references are mere shifts. */
export class LayoutMeaning extends MergeMeaning {
  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    return referenceKind(name) ? undefined : super.resolve(element, name, value);
  }
}
