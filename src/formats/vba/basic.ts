import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { XmlError } from "../../xml/tree.ts";
import { sourceSection } from "../plain/sections.ts";

const MODULE_PART = /^Basic\/(.+\/(?!script-lb\.xml$)[^/]+)\.xml$/;

/** The Basic modules of an OpenDocument file, as source. */
export function basicSections(pack: Package): Section[] {
  const names = pack.parts.map(({ name }) => name).filter((name) => MODULE_PART.test(name));
  return names.sort(byCodeUnit).flatMap((name) => {
    try {
      const title = `Basic: ${name.replace(MODULE_PART, "$1")}`;
      return [sourceSection(title, [pack.xml(name).text.trimEnd()])];
    } catch (error) {
      // The part still shows as a digest.
      if (error instanceof XmlError) return [];
      throw error;
    }
  });
}
