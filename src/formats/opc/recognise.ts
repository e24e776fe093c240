// An Office package is known by the content type of its main part, whatever the file is called.
import type { Package } from "../../flow/package.ts";
import { graphOf } from "./relationships.ts";

/** Looks the main part's content type up in `types`, whose keys are endings of content types. */
export function typeByMainPart(pack: Package, types: Readonly<Record<string, string>>): string | undefined {
  const graph = graphOf(pack);
  const contentType = graph.contentType(graph.mainPart ?? "").toLowerCase();
  return Object.entries(types).find(([ending]) => contentType.endsWith(ending.toLowerCase()))?.[1];
}

/** The main part of a package that `typeByMainPart` has recognised. */
export function mainPartOf(pack: Package): string {
  return graphOf(pack).mainPart ?? "";
}

/** Users' own data, whose meaning we cannot know. */
export function isCustomXml(name: string): boolean {
  return /^customXml\/item\d*\.xml$/i.test(name);
}
