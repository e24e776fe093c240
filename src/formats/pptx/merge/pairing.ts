import type { Identification, Trait } from "../../../align/entities.ts";
import type { Three } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import type { OfficeRules } from "../../opc/merge/office-merge.ts";
import { allOf } from "../../slides/merge/traits.ts";
import { PowerPointMeaning } from "../meaning.ts";

/** The slides of the presentation and of its sections are listed apart from the merge of the trees. */
class MergeMeaning extends PowerPointMeaning {
  override isNoise(element: XmlElement): boolean {
    return element.name === "p14:sldIdLst" || super.isNoise(element);
  }
}

export const POWERPOINT_RULES: OfficeRules = {
  meaningOf: (pack) => new MergeMeaning(pack),
  collections: ["commentAuthors", "authors"],
  entityKinds: ["comments"],
  identification(kind, keyOf, meanings) {
    if (kind === "slide") return slideIdentification(keyOf, meanings);
    if (kind === "slideLayout") return layoutIdentification(keyOf, meanings);
    const isSingle = kind === "notesMaster" || kind === "handoutMaster";
    return isSingle ? { passes: [() => kind], added: () => kind } : undefined;
  },
};

/** PowerPoint renames the parts and LibreOffice renumbers the ids, so content comes first. */
function slideIdentification(keyOf: Trait<string>, meanings: Three<OfficeMeaning>): Identification<string> {
  const idOf: Trait<string> = (name, version) => meanings[version].labelOf(name);
  const content: Trait<string> = (name, version) => contentOf(name, meanings[version]);
  const title: Trait<string> = (name, version) => titleOf(name, meanings[version]) || undefined;
  const textOf: Trait<string> = (name, version) => meanings[version].textOf(meanings[version].pack.xml(name));
  // A new slide may get the id of a deleted one, but not its creation id.
  const originOf: Trait<string> = (name, version) =>
    meanings[version].pack.xml(name).descendants("p14:creationId")[0]?.attributes.val ?? "";
  return {
    passes: [
      ...[allOf(idOf, content), content, allOf(idOf, keyOf), keyOf, allOf(title, textOf), allOf(idOf, title)],
      { similar: textOf },
      title,
      allOf(idOf, originOf),
    ],
    added: content,
  };
}

/** All layouts have much the same text, and two masters may have equal layouts. */
function layoutIdentification(keyOf: Trait<string>, meanings: Three<OfficeMeaning>): Identification<string> {
  const labelOf: Trait<string> = (name, version) => meanings[version].labelOf(name);
  const themeOf: Trait<string> = (name, version) => {
    const { graph, pack } = meanings[version];
    const [theme] = graph.targets(name, "slideMaster").flatMap((master) => graph.targets(master, "theme"));
    return pack.optionalXml(theme)?.attributes.name ?? "";
  };
  const partOf: Trait<string> = (name) => name;
  return {
    passes: [
      ...[allOf(themeOf, partOf, keyOf), allOf(themeOf, keyOf), allOf(themeOf, partOf, labelOf)],
      ...[allOf(themeOf, labelOf), allOf(partOf, labelOf)],
    ],
    added: allOf(themeOf, keyOf),
  };
}

/** Stands for a slide with its notes and comments. */
export function contentOf(slide: string, meaning: OfficeMeaning): string {
  const notes = meaning.graph.targets(slide, "notesSlide").filter((name) => !isBlankNotes(name, meaning));
  return [slide, ...notes, ...meaning.graph.targets(slide, "comments")]
    .map((name) => meaning.partKey(name))
    .join();
}

export function linesOf(slide: string, meaning: OfficeMeaning): string[] {
  return [slide, ...meaning.graph.targets(slide, "notesSlide")]
    .flatMap((name) => meaning.pack.optionalXml(name)?.descendants("a:p") ?? [])
    .map((paragraph) => meaning.textOf(paragraph));
}

/** PowerPoint adds a blank notes page as soon as someone clicks below the slide. */
export function isBlankNotes(name: string, meaning: OfficeMeaning): boolean {
  const root = meaning.pack.xml(name);
  const shapeCount = root.descendants("p:cNvPr").length - 1;
  return meaning.textOf(root).trim() === "" && shapeCount <= root.descendants("p:ph").length;
}

export function titleOf(slide: string, meaning: OfficeMeaning): string {
  const placeholders = meaning.pack.xml(slide).descendants("p:ph");
  const title = placeholders.find(({ attributes }) => /^(title|ctrTitle)$/.test(attributes.type ?? ""));
  const shape = title?.ancestor("p:sp");
  return shape ? meaning.textOf(shape).trim() : "";
}
