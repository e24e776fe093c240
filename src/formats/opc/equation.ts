// Office Math (OMML), as text for the outline.
import type { XmlElement } from "../../xml/tree.ts";

/** An Office equation on one line, such as `(a+b)/(2)`. */
export function equationText(element: XmlElement | undefined): string {
  if (!element) return "";
  const part = (name: string): string => equationText(element.child(name));
  const script = (sign: string, name: string): string => (part(name) ? `${sign}(${part(name)})` : "");
  const setting = (name: string): string | undefined =>
    element.child(`${element.name}Pr`, name)?.attributes["m:val"];
  switch (element.name) {
    case "m:t":
    case "w:t":
      return element.text;
    case "m:f":
      return `(${part("m:num")})/(${part("m:den")})`;
    case "m:sSub":
    case "m:sSup":
    case "m:sSubSup":
      return part("m:e") + script("_", "m:sub") + script("^", "m:sup");
    case "m:nary":
      return `${setting("m:chr") ?? "∫"}${script("_", "m:sub")}${script("^", "m:sup")} ${part("m:e")}`;
    case "m:rad":
      return `√${script("^", "m:deg")}(${part("m:e")})`;
    case "m:func":
      return `${part("m:fName")} ${part("m:e")}`;
    case "m:d":
      return (setting("m:begChr") ?? "(") + joined(element, ", ") + (setting("m:endChr") ?? ")");
    case "m:m":
    case "m:eqArr":
      return joined(element, "; ");
    case "m:mr":
      return joined(element, ", ");
    default:
      return joined(element, "");
  }
}

function joined(element: XmlElement, separator: string): string {
  return element.elements().map(equationText).filter(Boolean).join(separator);
}
