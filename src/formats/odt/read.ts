// A text document's outline: its body, its headers and footers, and its other parts.
import { CONTENTS_REFRESHED, INDEX_REFRESHED, NUMBERS_REFRESHED } from "../../flow/flow-profile.ts";
import type { Marks } from "../../flow/inline-text.ts";
import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { readFlow } from "../../flow/read-flow.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Reading } from "../format.ts";
import { otherParts, readProperties } from "../odf/other-parts.ts";
import { readHeadersAndFooters } from "../odf/page-styles.ts";
import { OdfProfile } from "../odf/profile.ts";
import { INDEX_BODY, isCachedLabel, isComputedField } from "./derived.ts";
import { isIndexLink, WriterShownMeaning } from "./meaning.ts";

export function read(pack: Package): Reading {
  const meaning = new WriterShownMeaning(pack);
  const profile = new WriterProfile(meaning);
  const { blocks, rest, details } = readFlow(meaning.open("content.xml"), profile);
  const body: Section = { kind: "body", title: "", digest: digestIfAny(rest), blocks, details };
  const { sections, remainders } = readHeadersAndFooters(profile);
  return {
    properties: readProperties(pack),
    sections: [body, ...sections, otherParts(meaning, remainders)],
  };
}

class WriterProfile extends OdfProfile {
  override marksOf(element: XmlElement): Marks {
    if (isComputedField(element) || isCachedLabel(element)) return { derived: NUMBERS_REFRESHED };
    return isIndexLink(element) ? {} : super.marksOf(element);
  }

  derivedAs(paragraph: XmlElement): string | undefined {
    const index = paragraph.ancestor(INDEX_BODY)?.parent;
    if (!index || paragraph.ancestor("text:index-title")) return undefined;
    return index.name === "text:table-of-content" ? CONTENTS_REFRESHED : INDEX_REFRESHED;
  }
}
