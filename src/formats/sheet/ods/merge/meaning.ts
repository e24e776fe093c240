import type { XmlElement } from "../../../../xml/tree.ts";
import { SpreadsheetMeaning } from "../meaning.ts";
import { referenceKind } from "./references.ts";

/** Leaves out the body, which is merged by itself, and a chart's copy of the cells that it shows. */
export class MergeMeaning extends SpreadsheetMeaning {
  override isNoise(element: XmlElement): boolean {
    if (element.name === "office:body") return element.source.name === "content.xml";
    return isChartCache(element) || super.isNoise(element);
  }
}

/** For laying out the sheets, before it is known which changes to references are mere shifts. */
export class LayoutMeaning extends MergeMeaning {
  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    return referenceKind(name) ? undefined : super.resolve(element, name, value);
  }
}

function isChartCache({ name, parent }: XmlElement): boolean {
  if (name !== "table:table" || parent?.name !== "chart:chart") return false;
  const sources = parent
    .descendants("chart:series")
    .map(({ attributes }) => attributes["chart:values-cell-range-address"]);
  return sources.length > 0 && sources.every((source) => source && !source.startsWith("local-table."));
}
