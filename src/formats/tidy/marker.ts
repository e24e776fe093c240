import { asciiOf } from "../../support/ascii.ts";
import type { Archive, Part } from "../../zip/archive.ts";

/** Stands before the root element of a part from which the `refs` rule has taken addresses. */
export const REFS_MARKER = "<!--zipdoc:refs-->";
const HEAD_SIZE = 256;

export function lacksAddresses({ name, data }: Part): boolean {
  return /\.xml$/i.test(name) && asciiOf(data.subarray(0, HEAD_SIZE)).includes(REFS_MARKER);
}

/** The archive with what tidy rules left out for a checkout to put back. The same object if that is nothing. */
export async function restored<T extends Archive>(archive: T): Promise<T> {
  if (!archive.parts.some(lacksAddresses)) return archive;
  const { restoreAddresses } = await import("../xlsx/tidy/restore.ts");
  return {
    ...archive,
    parts: archive.parts.map((part) => (lacksAddresses(part) ? restoreAddresses(part) : part)),
  };
}
