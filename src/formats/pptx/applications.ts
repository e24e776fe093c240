// Impress spells every shape, layout and master in its own way. Across its first save of a presentation, or
// PowerPoint's first save after it, only what a reader sees can be compared.
import { SIDES, type Three } from "../../align/three.ts";
import type { Package } from "../../flow/package.ts";
import type { OfficeMeaning } from "../opc/meaning.ts";
import { graphOf, PACKAGE_ROOT } from "../opc/relationships.ts";

export function isSavedByImpress(pack: Package): boolean {
  const [part] = graphOf(pack).targets(PACKAGE_ROOT, "extendedProperties");
  return /Office\/|LibreOffice/.test(pack.optionalXml(part)?.child("ep:Application")?.text ?? "");
}

export function changesApplication(packs: Three<Package>): boolean {
  return SIDES.some((side) => isSavedByImpress(packs[side]) !== isSavedByImpress(packs.base));
}

/** The texts of a slide's paragraphs, and of its notes'. */
export function linesOf(slide: string, meaning: OfficeMeaning): string[] {
  return [slide, ...meaning.graph.targets(slide, "notesSlide")]
    .flatMap((name) => meaning.pack.optionalXml(name)?.descendants("a:p") ?? [])
    .map((paragraph) => meaning.textOf(paragraph));
}

/** Stands for a slide's words, pictures, charts' values and comments, and the number of its drawings and cells. */
export function visibleContentOf(slide: string, meaning: OfficeMeaning): string {
  const { pack, graph } = meaning;
  const root = pack.xml(slide);
  const textsIn = (kind: string, names: string[]): string[] =>
    graph
      .targets(slide, kind)
      .flatMap((name) => pack.optionalXml(name)?.descendantsNamed(names) ?? [])
      .map(({ text }) => text);
  const drawings = root
    .descendantsNamed(["p:sp", "p:cxnSp", "p:graphicFrame", "a:tc"])
    .filter((shape) => !shape.child("p:nvSpPr", "p:nvPr", "p:ph"));
  return JSON.stringify([
    linesOf(slide, meaning).filter((line) => line.trim()),
    [...new Set(graph.targets(slide, "image").map((name) => meaning.partKey(name)))].sort(),
    textsIn("chart", ["c:v"]),
    textsIn("comments", ["p:text", "a:t"]),
    drawings.length,
  ]);
}
