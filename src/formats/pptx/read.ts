// A presentation's outline: a section for each slide, with its notes and comments, and then the other parts.
import { attachedDetails, joinDetails } from "../../flow/details.ts";
import { type Display, tag } from "../../flow/flow-profile.ts";
import type { Section } from "../../flow/outline.ts";
import type { Package } from "../../flow/package.ts";
import { type Flow, readFlow } from "../../flow/read-flow.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Reading } from "../format.ts";
import { DrawingProfile } from "../opc/drawing.ts";
import { otherParts, readProperties } from "../opc/other-parts.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { slideSection } from "../slides/slide-section.ts";
import { PowerPointMeaning, type Slide } from "./meaning.ts";

export function read(pack: Package): Reading {
  const meaning = new PowerPointMeaning(pack);
  const profile = new SlideProfile(meaning);
  const slides = meaning.slides.map((slide) => readSlide(slide, profile));
  return { properties: readProperties(meaning), sections: [...slides, otherParts(meaning)] };
}

function readSlide({ id, part }: Slide, profile: SlideProfile): Section {
  const { meaning } = profile;
  const root = meaning.open(part);
  const slide = readFlow(root, profile);
  // PowerPoint adds a blank notes page as soon as someone clicks below the slide.
  const flowsOf = (kind: string): Flow[] =>
    meaning.graph
      .targets(part, kind)
      .map((name) => readFlow(meaning.open(name), profile))
      .filter(({ blocks }) => blocks.length);
  const [notes, comments] = [flowsOf("notesSlide"), flowsOf("comments")];
  const all = [slide, ...notes, ...comments];
  const links = meaning.implicitLinksOf(part);
  const key = all.map(({ rest }) => rest).join("") + links;
  const layout = meaning.graph.targets(part, "slideLayout").map((name) => meaning.labelOf(name));
  const own = { settings: { layout: layout.join().replace(/^layout /, "") }, key: links };
  return slideSection(
    all.flatMap(({ blocks }) => blocks),
    key,
    () =>
      joinDetails(
        own,
        slide.details(),
        ...notes.map(({ details }) => attachedDetails("notes page", details())),
        ...comments.map(({ details }) => details()),
      ),
    id,
    /^(0|false)$/.test(root.attributes.show ?? ""),
  );
}

class SlideProfile extends DrawingProfile {
  override displayOf(element: XmlElement): Display | undefined {
    if (["p:cm", "p188:cm", "p188:reply"].includes(element.name)) {
      const text = `${tag("comment", this.#authorOf(element))} ${element.child("p:text")?.text ?? ""}`;
      return { kind: "note", text: text.trim(), leads: true, isComment: true };
    }
    if (element.name !== "p:sp") return super.displayOf(element);
    const placeholder = element.child("p:nvSpPr", "p:nvPr", "p:ph")?.attributes.type;
    const hasText = element.descendants("a:t").some((text) => !this.meaning.isNoise(text));
    if (element.root.name === "p:notes") {
      if (placeholder && !hasText) return "opaque";
      return { kind: "note", text: tag("notes"), leads: true };
    }
    const isTitle = hasText && (placeholder === "title" || placeholder === "ctrTitle");
    return isTitle ? { kind: "heading", text: "", leads: true } : super.displayOf(element);
  }

  #authorOf({ attributes }: XmlElement): string | undefined {
    const { graph, pack } = this.meaning;
    const lists = ["commentAuthors", "authors"].flatMap((kind) => graph.targets(mainPartOf(pack), kind));
    const authors = lists.flatMap((name) => pack.xml(name).elements());
    return authors.find((author) => author.attributes.id === attributes.authorId)?.attributes.name;
  }
}
