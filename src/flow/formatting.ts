import type { XmlElement } from "../xml/tree.ts";
import type { Meaning } from "./meaning.ts";

const LONGEST_VALUE = 40;

/** Formatting as short facts, such as "b", "jc=center" or "font-weight=bold". */
export function formattingFacts(properties: XmlElement | undefined, meaning: Meaning): string[] {
  if (!properties || meaning.isNoise(properties)) return [];
  const facts = Object.keys(properties.attributes).flatMap((name) => {
    const value = meaning.attributeOf(properties, name);
    if (value === undefined || value.length > LONGEST_VALUE || name === "style:family") return [];
    return `${factName(properties, name.replace(/^.*[:}]/, ""))}=${value}`;
  });
  const children = properties.elements();
  const isFlag = children.length === 0 && Object.keys(properties.attributes).length === 0;
  if (isFlag && !isHolder(properties)) return [properties.localName];
  return [...facts, ...children.flatMap((child) => formattingFacts(child, meaning))];
}

function factName(element: XmlElement, attribute: string): string {
  if (attribute === "val") return element.localName;
  return isHolder(element) ? attribute : `${element.localName} ${attribute}`;
}

/** Whether an element only holds properties, so that its name says nothing. */
function isHolder({ localName }: XmlElement): boolean {
  return /Pr$|properties$|^style$/.test(localName);
}
