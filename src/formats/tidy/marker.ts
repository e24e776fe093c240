import { asciiOf } from "../../support/ascii.ts";
import type { Part } from "../../zip/archive.ts";

/** Stands before the root element of a part from which the `refs` rule has taken addresses. */
export const REFS_MARKER = "<!--zipdoc:refs-->";
const HEAD_SIZE = 256;

export function lacksAddresses({ name, data }: Part): boolean {
  return /\.xml$/i.test(name) && asciiOf(data.subarray(0, HEAD_SIZE)).includes(REFS_MARKER);
}
