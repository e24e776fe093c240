import type { ByteSource } from "../support/bytes.ts";
import { Refusal } from "../zip/refusal.ts";

export interface FilterOutcome {
  readonly output: ByteSource;
  /** Set when the output is the input, because it could not be rewritten safely. */
  readonly refusal?: Refusal;
}

export async function rewriteOrHandBack(
  input: ByteSource,
  rewrite: () => Promise<ByteSource>,
): Promise<FilterOutcome> {
  try {
    return { output: await rewrite() };
  } catch (error) {
    if (error instanceof Refusal) return { output: input, refusal: error };
    throw error;
  }
}

/** The one line that tells the user about a refusal, unless it is better passed over in silence. */
export function warningFor(name: string, { refusal }: FilterOutcome): string | undefined {
  return refusal?.isNoteworthy ? `${name}: ${refusal.message}; left unchanged` : undefined;
}
