import type { Archive } from "../../zip/archive.ts";
import { lacksAddresses } from "./marker.ts";

/** The archive with what tidy rules left out for a checkout to put back. The same object if that is nothing. */
export async function restored<T extends Archive>(archive: T): Promise<T> {
  if (!archive.parts.some(lacksAddresses)) return archive;
  const { restoreAddresses } = await import("../xlsx/tidy/restore.ts");
  return {
    ...archive,
    parts: archive.parts.map((part) => (lacksAddresses(part) ? restoreAddresses(part) : part)),
  };
}
