import { posix } from "node:path";
import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { MANIFEST } from "../recognise.ts";
import { isStyleReference } from "../styles.ts";
import { idOf, refersToId } from "./ids.ts";
import { linkedPaths, MAIN_PARTS } from "./links.ts";
import { pathOf } from "./manifest.ts";

/** The faults that any OpenDocument package can have. */
export function checkOdf(pack: Package): string[] {
  const present = new Set(pack.parts.flatMap(({ name }) => [name, posix.dirname(name)]));
  const entries = pack.optionalXml(MANIFEST)?.elements() ?? [];
  const listed = new Set(entries.map(pathOf));
  const isUnlisted = (name: string): boolean =>
    !listed.has(name) && name !== "mimetype" && !name.startsWith("META-INF/");
  const roots = MAIN_PARTS.flatMap((name) => pack.optionalXml(name) ?? []);
  const elements = roots.map((root) => root.descendants());
  const styles = new Set(elements.flat().map(({ attributes }) => attributes["style:name"]));

  const referenceFaults = elements.flatMap((all) => {
    const ids = new Set(all.map(idOf));
    const faults = duplicateFaults(all, "xml:id");
    for (const element of all) {
      for (const [name, value] of Object.entries(element.attributes)) {
        if (refersToId(element, name) && !ids.has(value)) faults.push(`${name} refers to nothing`);
        if (value && isStyleReference(name) && !styles.has(value))
          faults.push(`${name} names a missing style`);
      }
    }
    return faults;
  });
  return [
    ...referenceFaults,
    ...duplicateFaults(entries, "manifest:full-path"),
    ...[...linkedPaths(pack)]
      .filter((path) => !present.has(path))
      .map(() => "a picture or an object is missing"),
    ...pack.parts.filter(({ name }) => isUnlisted(name)).map(() => "the manifest lacks a part"),
  ];
}
