import { byCodeUnit, cached } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";
import type { Block, Section } from "../outline.ts";

const [LONGEST_REMEMBERED, MOST_REMEMBERED] = [500, 10_000];
const recentDigests = new Map<string, string>();

/** The closing section, with a line for each thing that the outline does not put into words. */
export function otherPartsSection(parts: readonly { label: string; key: string }[]): Section {
  const blocks = parts.map(
    ({ label, key }): Block => ({ kind: "part", text: label, digest: shortDigest(key) }),
  );
  blocks.sort((left, right) => byCodeUnit(left.text + left.digest, right.text + right.digest));
  return { kind: "parts", title: "Other parts", digest: "", blocks };
}

/** A digest for a block or section: "" when there is nothing to stand for. */
export function digestIfAny(key: string): string {
  if (key.length > LONGEST_REMEMBERED) return shortDigest(key);
  // Most paragraphs share one of a few formats.
  if (recentDigests.size > MOST_REMEMBERED) recentDigests.clear();
  return key && cached(recentDigests, key, () => shortDigest(key));
}
