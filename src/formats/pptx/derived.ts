// What PowerPoint and Impress work out by themselves. Nobody typed it, so a change in it is no edit.
import type { XmlElement } from "../../xml/tree.ts";

/** Whether an attribute follows from how much text there is: a shrunk font, or the height of a box that grows. */
export function followsFromText(element: XmlElement, attribute: string): boolean {
  if (element.name === "a:normAutofit") return true;
  if (element.name !== "a:ext" || attribute !== "cy") return false;
  const holder = element.parent?.parent;
  const grows =
    holder?.parent?.child("p:txBody", "a:bodyPr", "a:spAutoFit") ??
    holder?.child("a:graphic", "a:graphicData", "a:tbl");
  return grows !== undefined;
}
