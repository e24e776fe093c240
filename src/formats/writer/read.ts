import { readFlow } from "../common/flow.ts";
import { digestIfAny } from "../common/other-parts.ts";
import type { Package } from "../common/package.ts";
import type { Reading } from "../format.ts";
import { OdfMeaning } from "../odf/meaning.ts";
import { otherParts, readProperties } from "../odf/package.ts";
import { readHeadersAndFooters } from "../odf/page-styles.ts";
import { OdfProfile } from "../odf/profile.ts";
import type { Section } from "../outline.ts";

export function read(pack: Package): Reading {
  const meaning = new OdfMeaning(pack);
  const profile = new OdfProfile(meaning);
  const { blocks, rest } = readFlow(meaning.open("content.xml"), profile);
  const body: Section = { kind: "body", title: "", digest: digestIfAny(rest), blocks };
  const { sections, remainders } = readHeadersAndFooters(profile);
  return {
    properties: readProperties(pack),
    sections: [body, ...sections, otherParts(meaning, remainders)],
  };
}
