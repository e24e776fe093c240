// Which slide, layout or master of one version is which of another. The way in is `POWERPOINT_RULES`.
import type { Identification, MatchKey } from "../../../align/entities.ts";
import { allOf } from "../../../align/entities.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import type { OfficeRules } from "../../opc/merge/office-merge.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { changesApplication, isSavedByImpress, visibleContentOf } from "../applications.ts";
import { PowerPointMeaning } from "../meaning.ts";

/** The slides of the presentation and of its sections are listed apart from the merge of the trees. */
export class PowerPointMergeMeaning extends PowerPointMeaning {
  /** Keys that elements get in place of their own. Fill it before their slides are keyed. */
  readonly standIns = new Map<XmlElement, string>();

  override keyOf(element: XmlElement): string {
    return this.standIns.get(element) ?? super.keyOf(element);
  }

  /** Animations have no words, so a conflict names their shapes. */
  override textOf(element: XmlElement): string {
    if (element.name !== "p:timing") return super.textOf(element);
    const ids = new Set(element.descendants("p:spTgt").map(({ attributes }) => attributes.spid));
    const heads = element.root.descendants("p:cNvPr").filter(({ attributes }) => ids.has(attributes.id));
    return heads.length
      ? `(animates ${heads.map(({ attributes }) => `"${attributes.name}"`).join(", ")})`
      : "";
  }

  override isNoise(element: XmlElement): boolean {
    return element.name === "p14:sldIdLst" || super.isNoise(element);
  }
}

export const POWERPOINT_RULES: OfficeRules = {
  meaningOf: (pack) => new PowerPointMergeMeaning(pack),
  collections: ["commentAuthors", "authors"],
  entityKinds: ["comments"],
  identification(kind, keyOf, meanings) {
    if (kind === "slide") return slideIdentification(keyOf, meanings);
    if (kind === "slideLayout") return layoutIdentification(keyOf, meanings);
    if (kind === "slideMaster" && changesApplication(mapThree(meanings, ({ pack }) => pack)))
      return remadeMasterIdentification(keyOf, meanings);
    const isSingle = kind === "notesMaster" || kind === "handoutMaster";
    return isSingle ? { passes: [() => kind], added: () => kind } : undefined;
  },
};

/** PowerPoint renames the parts and LibreOffice renumbers the ids, so content comes first. */
function slideIdentification(
  keyOf: MatchKey<string>,
  meanings: Three<OfficeMeaning>,
): Identification<string> {
  const writers = mapThree(meanings, ({ pack }) => (isSavedByImpress(pack) ? "Impress" : "PowerPoint"));
  const idOf: MatchKey<string> = (name, version) => `${writers[version]} ${meanings[version].labelOf(name)}`;
  const content: MatchKey<string> = (name, version) => contentOf(name, meanings[version]);
  const title: MatchKey<string> = (name, version) => titleOf(name, meanings[version]) || undefined;
  const textOf: MatchKey<string> = (name, version) =>
    meanings[version].textOf(meanings[version].pack.xml(name));
  // A new slide may get the id of a deleted one, but not its creation id.
  const originOf: MatchKey<string> = (name, version) =>
    meanings[version].pack.xml(name).descendants("p14:creationId")[0]?.attributes.val ?? "";
  const visible: MatchKey<string> = (name, version) => visibleContentOf(name, meanings[version]);
  return {
    passes: [
      ...[allOf(idOf, content), content, allOf(idOf, keyOf), keyOf],
      ...[allOf(idOf, visible), visible, allOf(title, textOf), allOf(idOf, title)],
      { similar: textOf },
      title,
      allOf(idOf, originOf),
    ],
    added: content,
  };
}

/** Impress makes a master of each layout in use, and none of those is a version of PowerPoint's master. */
function remadeMasterIdentification(
  keyOf: MatchKey<string>,
  meanings: Three<OfficeMeaning>,
): Identification<string> {
  const nameOf: MatchKey<string> = (name, version) => `${name} ${isSavedByImpress(meanings[version].pack)}`;
  return { passes: [allOf(nameOf, keyOf), keyOf, nameOf], added: keyOf };
}

/** All layouts have much the same text, and two masters may have equal layouts. */
function layoutIdentification(
  keyOf: MatchKey<string>,
  meanings: Three<OfficeMeaning>,
): Identification<string> {
  const labelOf: MatchKey<string> = (name, version) => meanings[version].labelOf(name);
  const themeOf: MatchKey<string> = (name, version) => {
    const { graph, pack } = meanings[version];
    const [theme] = graph.targets(name, "slideMaster").flatMap((master) => graph.targets(master, "theme"));
    return pack.optionalXml(theme)?.attributes.name ?? "";
  };
  // Equal masters pair in their order, and their layouts have to go with them.
  const masterOf: MatchKey<string> = (name, version) => {
    const { graph, pack } = meanings[version];
    const [master] = graph.targets(name, "slideMaster");
    if (master === undefined) return "";
    const twins = graph
      .targets(mainPartOf(pack), "slideMaster")
      .filter((other) => keyOf(other, version) === keyOf(master, version));
    return `${keyOf(master, version)} ${twins.indexOf(master)}`;
  };
  const partOf: MatchKey<string> = (name) => name;
  return {
    passes: [
      ...[allOf(themeOf, partOf, keyOf), allOf(themeOf, keyOf), allOf(themeOf, partOf, labelOf)],
      ...[allOf(themeOf, labelOf), allOf(partOf, labelOf)],
    ],
    added: allOf(themeOf, masterOf, keyOf),
  };
}

/** Stands for a slide with its notes and comments. */
export function contentOf(slide: string, meaning: OfficeMeaning): string {
  const notes = meaning.graph.targets(slide, "notesSlide").filter((name) => !isBlankNotes(name, meaning));
  return [slide, ...notes, ...meaning.graph.targets(slide, "comments")]
    .map((name) => meaning.partKey(name))
    .join();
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
