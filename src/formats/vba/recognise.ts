import { bufferSource } from "../../support/bytes.ts";
import type { Part } from "../../zip/archive.ts";
import { isCompoundFile } from "../../zip/sniff.ts";

export function isVbaProject({ name, data }: Part): boolean {
  return /(^|\/)vbaProject\d*\.bin$/i.test(name) && isCompoundFile(bufferSource(data));
}
