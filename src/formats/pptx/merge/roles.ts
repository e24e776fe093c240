import type { BlockRole } from "../../../flow/merge/profile.ts";
import type { XmlElement } from "../../../xml/tree.ts";

const BULLETS = new Set(["a:buChar", "a:buAutoNum", "a:buBlip"]);

export function roleOf(element: XmlElement): BlockRole | undefined {
  if (element.name === "a:tr") return { kind: "row" };
  return element.name === "a:p" && isBullet(element) ? { kind: "item" } : undefined;
}

/** A slide's body placeholder is a list, with bullets from its master. A placeholder with no type is one. */
function isBullet(paragraph: XmlElement): boolean {
  if (
    paragraph
      .child("a:pPr")
      ?.elements()
      .some(({ name }) => BULLETS.has(name))
  )
    return true;
  const placeholder = paragraph.parent?.parent?.child("p:nvSpPr", "p:nvPr", "p:ph");
  if (!placeholder || paragraph.root.name !== "p:sld") return false;
  return /^(body|obj)$/.test(placeholder.attributes.type ?? "obj");
}
