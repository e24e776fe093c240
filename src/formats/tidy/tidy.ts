// The tidy rules, which make a stored document smaller or its changes plainer. `tidy` hands a package to its format's
// tidier, and the rest of this folder is what tidiers share. Their output is frozen; see docs/tidy.md.
import { Package } from "../../flow/package.ts";
import { XmlError } from "../../xml/tree.ts";
import type { Archive } from "../../zip/archive.ts";
import { isSigned } from "../../zip/protection.ts";
import { FORMATS } from "../formats.ts";
import { restored } from "./restored.ts";
import type { TidyRules } from "./rules.ts";

/** Applies tidy rules. A signed package stays as it is, and so does one whose XML cannot be read. */
export async function tidy(archive: Archive, rules: TidyRules): Promise<Archive> {
  if (isSigned(archive)) return archive;
  try {
    const pack = new Package(await restored(archive));
    const format = FORMATS.find((candidate) => candidate.recognise(pack));
    const tidier = await (format?.tidier?.() ?? import("./other-package.ts"));
    return tidier.tidy(pack, rules).archive;
  } catch (error) {
    if (error instanceof XmlError) return archive;
    throw error;
  }
}
