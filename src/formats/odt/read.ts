import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { readFlow } from "../../flow/read-flow.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { Reading } from "../format.ts";
import { OdfMeaning } from "../odf/meaning.ts";
import { otherParts, readProperties } from "../odf/package.ts";
import { readHeadersAndFooters } from "../odf/page-styles.ts";
import { OdfProfile } from "../odf/profile.ts";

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
