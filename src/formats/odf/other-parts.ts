// What every OpenDocument outline has besides its content: the document's properties, and the section of other parts.
import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { otherPartsSection, partDetails } from "../common/other-parts.ts";
import type { OdfMeaning } from "./meaning.ts";
import { odfNaming } from "./naming.ts";
import { BOOKKEEPING_PARTS, NOISE_PARTS, propertyLabel } from "./vocabulary.ts";

const SHOWN_IN_SECTIONS = /^(style:(header|footer)(-left|-first)?|draw:page|table:table)$/;

export function readProperties(pack: Package): Record<string, string> {
  const properties = new Map<string, string>();
  for (const element of pack.optionalXml("meta.xml")?.child("office:meta")?.elements() ?? []) {
    const [label, value] = [propertyLabel(element), element.text.trim()];
    if (label && value)
      properties.set(label, properties.has(label) ? `${properties.get(label)}, ${value}` : value);
  }
  return Object.fromEntries(properties);
}

/**
 * A digest of each part that nothing else in the outline stands for. Call it last. `remainders` gives, by name, the
 * keys of what was left over of parts that are shown.
 */
export function otherParts(meaning: OdfMeaning, remainders: Readonly<Record<string, string>> = {}): Section {
  const isListed = (name: string): boolean =>
    !meaning.covered.has(name) && !NOISE_PARTS.test(name) && !BOOKKEEPING_PARTS.test(name);
  // Keying one part covers those that it refers to, so all are keyed before any is listed.
  const keyed = meaning.pack.parts
    .filter(({ name }) => isListed(name))
    .map((part) => ({ label: part.name, key: meaning.partKey(part) }));
  const parts = [
    ...keyed.filter(({ label }) => isListed(label)),
    ...Object.entries(remainders).map(([label, key]) => ({ label, key })),
  ];
  const naming = {
    ...odfNaming(meaning),
    skips: ({ name }: XmlElement): boolean => SHOWN_IN_SECTIONS.test(name),
  };
  return otherPartsSection(
    parts.map(({ label, key }) => ({
      label,
      key,
      details: () => partDetails(label, key, meaning, label in remainders ? naming : odfNaming(meaning)),
    })),
  );
}
