// Which relationships a part's XML cites. A citation of a missing one makes the package invalid.
import type { Package } from "../../../flow/package.ts";
import { cached } from "../../../support/collections.ts";
import { decodeXml, looksLikeXml } from "../../../xml/encoding.ts";
import { XmlError } from "../../../xml/tree.ts";
import type { Part } from "../../../zip/archive.ts";
import { graphOf } from "../relationships.ts";

const RELATIONSHIP_PREFIX = /xmlns:([\w-]+)\s*=\s*["'][^"']*\/relationships["']/g;
const known = new WeakMap<Part, ReadonlySet<string>>();

/** The relationship ids that a part's XML uses. It reads the text, since a sheet is too large for a tree. */
export function mentionedIds(pack: Package, name: string): ReadonlySet<string> {
  const part = pack.part(name);
  if (!part) return new Set();
  const own = cached(known, part, () => {
    const text = textOf(part);
    const prefixes = new Set(
      Array.from(text.matchAll(RELATIONSHIP_PREFIX), (match) => `\\s${match[1]}:\\w+`),
    );
    return valuesOf(text, [...prefixes, ":relid"].join("|"));
  });
  const diagrams = graphOf(pack)
    .from(name)
    .filter(({ id, kind }) => kind === "diagramData" && own.has(id));
  return diagrams.length
    ? new Set([...own, ...diagrams.flatMap(({ target }) => drawingIdsIn(pack.part(target)))])
    : own;
}

/** A diagram's data names its drawing by a relationship of the part that shows the diagram. */
export function drawingIdsIn(diagramData: Part | undefined): string[] {
  return diagramData ? [...valuesOf(textOf(diagramData), "\\srelId")] : [];
}

function valuesOf(text: string, attribute: string): Set<string> {
  const matches = text.matchAll(new RegExp(`(?:${attribute})\\s*=\\s*["']([^"']+)["'](?=[^<>]*>)`, "g"));
  return new Set(Array.from(matches, (match) => match[1] ?? ""));
}

function textOf({ name, data }: Part): string {
  try {
    return looksLikeXml(data) ? decodeXml(name, data).text : "";
  } catch (error) {
    if (error instanceof XmlError) return data.toString("latin1");
    throw error;
  }
}
