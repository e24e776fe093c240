import { words } from "../../../flow/vocabulary.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** Properties that are on when they stand without a value. */
export const SWITCHES = new Set(
  words(`
    b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint vanish webHidden noProof rtl
    keepNext keepLines pageBreakBefore widowControl suppressLineNumbers suppressAutoHyphens contextualSpacing bidi
    cantSplit tblHeader titlePg formProt`).map((name) => `w:${name}`),
);
const COLOUR = /^w:(color|fill|theme(Fill)?(Tint|Shade))$/;
const ALIGNMENTS: Readonly<Record<string, string>> = { start: "left", end: "right" };

/** An attribute's value, in one of the spellings that the standard allows for it. */
export function plainValue({ name, attributes }: XmlElement, attribute: string): string | undefined {
  const value = attributes[attribute];
  if (attribute !== "w:val") return COLOUR.test(attribute) ? value?.toLowerCase() : value;
  if (SWITCHES.has(name)) return /^(0|false|off)$/.test(value ?? "") ? "0" : "1";
  if (name === "w:vMerge") return value === "continue" ? undefined : value;
  if (name === "w:jc") return ALIGNMENTS[value ?? ""] ?? value;
  return name === "w:color" ? value?.toLowerCase() : value;
}
