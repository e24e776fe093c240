// A story is Word's term for one flow of text: the body, a header, the footnotes.
import type { Package } from "../../flow/package.ts";
import { byCodeUnit } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { graphOf } from "../opc/relationships.ts";

const STORY_TYPE = /(\.main|\.(header|footer|footnotes|endnotes|comments|glossary))\+xml$/;

/** The parts that hold paragraphs, by name. */
export function storiesOf(pack: Package): XmlElement[] {
  const names = pack.parts
    .map(({ name }) => name)
    .filter((name) => STORY_TYPE.test(graphOf(pack).contentType(name)));
  return names.sort(byCodeUnit).flatMap((name) => pack.optionalXml(name) ?? []);
}

/** Building blocks are a document of their own, with their own styles, lists and ids. */
export function isInGlossary({ source }: XmlElement): boolean {
  return /(^|\/)glossary\//i.test(source.name);
}
