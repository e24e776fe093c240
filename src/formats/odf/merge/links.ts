// ODF has no relationships: an `xlink:href` names a picture, or the folder of an embedded object, by its path.
import { posix } from "node:path";
import type { Package } from "../../../flow/package.ts";
import { decodeXml } from "../../../xml/encoding.ts";
import { decodeReferences } from "../../../xml/escape.ts";

export const MAIN_PARTS = ["content.xml", "styles.xml"];

/** The paths inside the package that its text and styles link to. It reads the text, as a sheet may be huge. */
export function linkedPaths(pack: Package): Set<string> {
  const addresses = MAIN_PARTS.flatMap((name) => {
    const part = pack.part(name);
    const text = part ? decodeXml(name, part.data).text : "";
    return Array.from(text.matchAll(/<(?![\w-]+:a\s)[^<>]*?\s\w+:href\s*=\s*"([^"]+)"/g), (match) =>
      decodeReferences(match[1] ?? ""),
    );
  });
  const internal = addresses.filter((address) => !/^(\w+:|#|\.\.|\/)/.test(address));
  return new Set(internal.map((address) => posix.normalize(address).replace(/\/$/, "")));
}

/** Whether a part is one of `paths`, or lies in one. */
export function isLinked(name: string, paths: ReadonlySet<string>): boolean {
  return paths.has(name) || (name.includes("/") && isLinked(posix.dirname(name), paths));
}
