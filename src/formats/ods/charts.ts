// What LibreOffice works out for a chart from its cells, and saves with it.
import type { PackageEditor } from "../../flow/package-editor.ts";
import { removal } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { automaticStyle } from "../odf/styles.ts";

/** For each measure, the setting with which a chart works it out by itself. */
const AUTOMATIC_WITH = new Map([
  ["svg:x", "chart:auto-position"],
  ["svg:y", "chart:auto-position"],
  ["svg:width", "chart:auto-size"],
  ["svg:height", "chart:auto-size"],
]);

/** Whether an element of a chart changes with the cells that the chart shows, and so is no edit of the chart. */
export function followsCells(element: XmlElement): boolean {
  if (element.name === "table:table")
    return element.parent?.name === "chart:chart" && showsCells(element.parent);
  // The last run of plain points is as long as the range makes it.
  return (
    element.name === "chart:data-point" &&
    element.children.length === 0 &&
    Object.keys(element.attributes).every((name) => name === "chart:repeated") &&
    element.parent?.children.findLast((child) => typeof child !== "string") === element
  );
}

/** The same for a position or a size, which moves as soon as a label on an axis gets longer. */
export function isAutomaticLayout(element: XmlElement, attribute: string): boolean {
  const setting = AUTOMATIC_WITH.get(attribute);
  const styled = element.name === "chart:coordinate-region" ? element.parent : element;
  const styleName = styled?.attributes["chart:style-name"];
  if (!setting || !styleName) return false;
  return automaticStyle(element, styleName)?.child("style:chart-properties")?.attributes[setting] === "true";
}

/** LibreOffice shows a chart's stored picture, whatever the cells hold, and draws a new one only if there is none. */
export function dropChartPreviews(editor: PackageEditor): void {
  const root = editor.pack.xml("content.xml");
  const charts = root
    .descendants("draw:object")
    .filter(({ attributes }) => attributes["draw:notify-on-update-of-ranges"]);
  editor.edit(root, charts.flatMap(({ parent }) => parent?.elements("draw:image") ?? []).map(removal));
}

function showsCells(chart: XmlElement): boolean {
  const sources = chart
    .descendants("chart:series")
    .map(({ attributes }) => attributes["chart:values-cell-range-address"]);
  return sources.length > 0 && sources.every((source) => source && !source.startsWith("local-table."));
}
