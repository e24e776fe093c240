import type { Section } from "../../flow/outline.ts";
import { readFlow } from "../../flow/read-flow.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { OdfProfile } from "./profile.ts";

/** The headers and footers in styles.xml, and a key for the rest of that part. */
export function readHeadersAndFooters(profile: OdfProfile): {
  sections: Section[];
  remainders: Record<string, string>;
} {
  const { meaning } = profile;
  const sections: Section[] = [];
  if (!meaning.pack.optionalXml("styles.xml")) return { sections, remainders: {} };

  function visit(element: XmlElement): string {
    if (/^(office:master-styles|style:master-page)$/.test(element.name))
      return meaning.keyWith(element, visit);
    if (!/^(header|footer)/.test(element.localName)) return meaning.keyOf(element);
    const { blocks, rest, details } = readFlow(element, profile);
    const place = element.localName.replace(/^./, (initial) => initial.toUpperCase()).replace("-", ", ");
    const title = `${place}: ${element.parent?.attributes["style:name"]}`;
    sections.push({ kind: "body", title, digest: digestIfAny(rest), blocks, details });
    return "";
  }
  return { sections, remainders: { "styles.xml": meaning.keyWith(meaning.open("styles.xml"), visit) } };
}
