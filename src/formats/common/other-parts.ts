import type { Block, Section } from "../../flow/outline.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";

/** The closing section, with a line for each thing that the outline does not put into words. */
export function otherPartsSection(parts: readonly { label: string; key: string }[]): Section {
  const blocks = parts.map(
    ({ label, key }): Block => ({ kind: "part", text: label, digest: shortDigest(key) }),
  );
  blocks.sort((left, right) => byCodeUnit(left.text + left.digest, right.text + right.digest));
  return { kind: "parts", title: "Other parts", digest: "", blocks };
}
