// This folder has what several formats use, and that belongs to neither Office nor OpenDocument packages. Here, the
// last section of an outline, which keeps a change in any part from going unseen.
import { detailsOf } from "../../flow/details.ts";
import type { Meaning } from "../../flow/meaning.ts";
import { type Naming, wordless } from "../../flow/named-settings.ts";
import type { Block, Details, Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";
import { XmlError } from "../../xml/tree.ts";

interface OtherPart {
  readonly label: string;
  readonly key: string;
  readonly details?: (() => Details) | undefined;
}

/** The closing section, with a line for each thing that the outline does not put into words. */
export function otherPartsSection(parts: readonly OtherPart[]): Section {
  const blocks = parts.map(
    ({ label, key, details }): Block => ({ kind: "part", text: label, digest: shortDigest(key), details }),
  );
  blocks.sort((left, right) => byCodeUnit(left.text + left.digest, right.text + right.digest));
  return { kind: "parts", title: "Other parts", digest: "", blocks };
}

/** The settings in a part. One that is not XML is known by its key alone. */
export function partDetails(
  name: string,
  key: string,
  meaning: Meaning & { pack: Package },
  naming: Naming,
): Details {
  try {
    return detailsOf([meaning.pack.xml(name)], meaning, naming);
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    return { settings: { content: wordless(key) }, key };
  }
}
