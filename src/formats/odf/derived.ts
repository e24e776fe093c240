// What LibreOffice works out by itself. Nobody typed it, so a change in it is no edit.
import type { XmlElement } from "../../xml/tree.ts";
import { automaticStyle } from "./styles.ts";

/** Whether an attribute is the height of a frame that grows with its text or its table. */
export function followsFromText(frame: XmlElement, attribute: string): boolean {
  if (attribute !== "svg:height") return false;
  const { "draw:style-name": plain, "presentation:style-name": placeholder } = frame.attributes;
  const style = automaticStyle(frame, plain ?? placeholder ?? "")?.child("style:graphic-properties");
  return style?.attributes["draw:auto-grow-height"] === "true" || frame.child("table:table") !== undefined;
}
