import type { ByteSource } from "../support/bytes.ts";
import { writeArchive } from "../zip/write.ts";
import { readNested, storeInnerZips } from "./nesting.ts";
import { type FilterOutcome, rewriteOrHandBack } from "./outcome.ts";

export interface CleanOptions {
  readonly maxSize?: number;
}

/** Turns a document into its stored form. */
export function clean(input: ByteSource, options: CleanOptions = {}): Promise<FilterOutcome> {
  return rewriteOrHandBack(input, async () =>
    writeArchive(await storeInnerZips(readNested(input, options.maxSize))),
  );
}
