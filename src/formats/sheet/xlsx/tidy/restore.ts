import type { Part } from "../../../../zip/archive.ts";

export function restoreAddresses(part: Part): Part {
  return part;
}
