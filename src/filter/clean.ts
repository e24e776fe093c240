// The filter, from bytes to bytes: `clean` gives a document's stored form, and `smudge` an ordinary document again.
// Both hand back unchanged what they cannot rewrite safely. docs/stored-format.md specifies the stored form.
import type { TidyRules } from "../formats/tidy/rules.ts";
import type { ByteSource } from "../support/bytes.ts";
import { Budget } from "../zip/limits.ts";
import { writeArchive } from "../zip/write.ts";
import { readNested, storeInnerZips } from "./nesting.ts";
import { type FilterOutcome, rewriteOrHandBack } from "./outcome.ts";

export interface CleanOptions {
  readonly maxSize?: number;
  readonly tidy?: TidyRules;
}

/** Turns a document into its stored form. */
export function clean(
  input: ByteSource,
  { maxSize, tidy: rules }: CleanOptions = {},
): Promise<FilterOutcome> {
  return rewriteOrHandBack(input, async () => {
    const archive = await storeInnerZips(readNested(input, maxSize));
    if (!rules?.size) return writeArchive(archive);
    const { tidy } = await import("../formats/tidy/tidy.ts");
    const tidied = await writeArchive(await tidy(archive, rules));
    // Some rules make a document larger, and smudge would refuse a blob past the limit.
    return tidied.size > new Budget(maxSize).maxSize ? writeArchive(archive) : tidied;
  });
}
