import { clean } from "../filter/clean.ts";
import type { FilterOutcome } from "../filter/outcome.ts";
import { smudge } from "../filter/smudge.ts";
import type { TidyRules } from "../formats/tidy/rules.ts";
import { type ByteSource, sameBytes } from "../support/bytes.ts";
import { undoOldExtension } from "./old-revisions.ts";

/** Mercurial's deltas are by line, and most XML parts are one line. */
const RULES: TidyRules = new Set(["indent"]);

/**
 * What Mercurial stores for a work file. Where that is the same document as a parent's revision, the answer is that
 * revision. Otherwise a file committed without zipdoc, or by the old extension, would stay modified for ever.
 */
export async function encode(input: ByteSource, parents: readonly ByteSource[] = []): Promise<FilterOutcome> {
  if (parents.some((parent) => sameBytes(input, parent))) return { output: input };
  const outcome = await clean(await undoOldExtension(input), { tidy: RULES });
  for (const parent of parents) {
    if (sameBytes(outcome.output, parent) || sameBytes(outcome.output, (await encode(parent)).output))
      return { output: parent };
  }
  return outcome;
}

export async function decode(revision: ByteSource): Promise<FilterOutcome> {
  return smudge(await undoOldExtension(revision));
}
