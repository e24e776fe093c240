// A presentation's outline: a section for each slide and each shared header or footer, and then the other parts.
import { type Display, tag } from "../../flow/flow-profile.ts";
import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { readFlow } from "../../flow/read-flow.ts";
import { digestIfAny } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Reading } from "../format.ts";
import type { OdfMeaning } from "../odf/meaning.ts";
import { otherParts, readProperties } from "../odf/other-parts.ts";
import { OdfProfile } from "../odf/profile.ts";
import { slideSection } from "../slides/slide-section.ts";
import { ImpressMeaning } from "./meaning.ts";

export function read(pack: Package): Reading {
  const meaning = new ImpressMeaning(pack);
  const profile = new PageProfile(meaning);
  const sections: Section[] = [];
  function visit(element: XmlElement): string {
    if (/^office:(body|presentation|drawing)$/.test(element.name)) return meaning.keyWith(element, visit);
    if (element.name === "draw:page") sections.push(readPage(element, profile));
    else if (element.name.endsWith("-decl") && element.text) sections.push(readDeclaration(element, meaning));
    else return meaning.keyOf(element);
    return "";
  }
  const rest = meaning.keyWith(meaning.open("content.xml"), visit);
  return {
    properties: readProperties(pack),
    sections: [...sections, otherParts(meaning, { "content.xml": rest })],
  };
}

function readPage(page: XmlElement, profile: PageProfile): Section {
  const { meaning } = profile;
  const { blocks, rest, details } = readFlow(page, profile);
  const settings = meaning
    .styleOf(page, page.attributes["draw:style-name"])
    ?.child("style:drawing-page-properties");
  const isHidden = settings?.attributes["presentation:visibility"] === "hidden";
  return slideSection(blocks, rest, details, meaning.attributeOf(page, "draw:name"), isHidden);
}

/** The text of a header, a footer or a fixed date, which slides share. */
function readDeclaration(declaration: XmlElement, meaning: OdfMeaning): Section {
  const title = `Slide ${declaration.localName.replace("-decl", "")}`;
  const digest = digestIfAny(meaning.attributesOf(declaration).join());
  return { kind: "body", title, digest, blocks: [{ kind: "paragraph", text: declaration.text, digest: "" }] };
}

class PageProfile extends OdfProfile {
  override displayOf(element: XmlElement): Display | undefined {
    const role = element.attributes["presentation:class"];
    const hasText = (): boolean => element.text.trim() !== "";
    if (element.name === "presentation:notes") return hasText() ? undefined : "opaque";
    if (role === "notes") return { kind: "note", text: tag("notes"), leads: true };
    return role === "title" && hasText()
      ? { kind: "heading", text: "", leads: true }
      : super.displayOf(element);
  }
}
