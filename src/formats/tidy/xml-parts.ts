import type { Package } from "../../flow/package.ts";
import { type PackageEditor, revised } from "../../flow/package-editor.ts";
import { asciiOf } from "../../support/ascii.ts";
import { looksLikeXml } from "../../xml/encoding.ts";
import { XmlError } from "../../xml/tree.ts";
import { isCustomXml } from "../opc/recognise.ts";

/** The package after `change` has seen each of its XML parts. One that is not well-formed stays as it is. */
export function withEachXmlPart(
  pack: Package,
  change: (editor: PackageEditor, name: string) => void,
): Package {
  return revised(pack, (editor) => {
    for (const { name, data } of pack.parts) {
      if (!/\.(xml|rels)$/i.test(name) || isCustomXml(name) || !looksLikeXml(data)) continue;
      try {
        change(editor, name);
      } catch (error) {
        if (!(error instanceof XmlError)) throw error;
      }
    }
  });
}

/** Whether the text of some XML part matches, in UTF-8 or UTF-16. */
export function someXmlMatches(pack: Package, pattern: RegExp): boolean {
  const parts = pack.parts.filter(({ name }) => /\.xml$/i.test(name));
  return parts.some(({ data }) => pattern.test(asciiOf(data)));
}
