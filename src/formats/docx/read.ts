// A Word document's outline: its text, headers and footers, uncited notes, building blocks and other parts.
import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { readFlow } from "../../flow/read-flow.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Reading } from "../format.ts";
import { otherParts, readProperties } from "../opc/other-parts.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { WordProfile } from "./profile.ts";
import { ShownMeaning } from "./shown-meaning.ts";

const HEADER_AND_FOOTER_TITLES = new Map([
  ["w:headerReference", "Header"],
  ["w:footerReference", "Footer"],
]);

export function read(pack: Package): Reading {
  const meaning = new ShownMeaning(pack);
  const profile = new WordProfile(meaning);
  const root = meaning.open(mainPartOf(pack));
  const sections = [
    sectionOf("", root, profile),
    ...headersAndFooters(root, profile),
    ...uncitedNotes(profile),
    ...buildingBlocks(profile),
  ];
  return { properties: readProperties(meaning), sections: [...sections, otherParts(meaning)] };
}

function sectionOf(title: string, root: XmlElement, profile: WordProfile): Section {
  const { blocks, rest, details } = readFlow(root, profile);
  return { kind: "body", title, digest: digestIfAny(rest), blocks, details };
}

/** In the order of their use, since their parts are renumbered at will. */
function headersAndFooters(root: XmlElement, profile: WordProfile): Section[] {
  const { meaning } = profile;
  const orderOf = ({ name, attributes }: XmlElement): string =>
    `${name === "w:footerReference"} ${attributes["w:type"]}`;
  const references = root
    .descendants("w:sectPr")
    .flatMap((section) =>
      section.elements().sort((left, right) => byCodeUnit(orderOf(left), orderOf(right))),
    );
  return references.flatMap((reference) => {
    const title = HEADER_AND_FOOTER_TITLES.get(reference.name);
    const target = title && meaning.linkOf(reference)?.target;
    if (!target || !meaning.pack.optionalXml(target)) return [];
    const pages = reference.attributes["w:type"] ?? "default";
    return sectionOf(pages === "default" ? title : `${title}, ${pages}`, meaning.open(target), profile);
  });
}

/** A cited note follows its paragraph. The others would go unseen. */
function uncitedNotes(profile: WordProfile): Section[] {
  return [...profile.notes.roots].flatMap(([kind, root]) => {
    profile.meaning.covered.add(root.source.name);
    const isShown = (note: XmlElement): boolean => !profile.citedNotes.has(note) && note.text.trim() !== "";
    return root
      .elements()
      .filter(isShown)
      .map((note) => sectionOf(`Uncited ${kind}`, note, profile));
  });
}

/** Stored snippets of a template, and the prompts of content controls. */
function buildingBlocks(profile: WordProfile): Section[] {
  const { meaning } = profile;
  const parts = meaning.graph.targets(mainPartOf(meaning.pack), "glossaryDocument");
  return parts.map((name) => sectionOf("Building blocks", meaning.open(name), profile));
}
