// What counts as a change in a presentation. flow/vocabulary.ts explains the fields of the vocabulary.
import type { Package } from "../../flow/package.ts";
import { vocabularyOf, words } from "../../flow/vocabulary.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { OfficeMeaning } from "../opc/meaning.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { OFFICE } from "../opc/vocabulary.ts";

export const POWERPOINT = vocabularyOf(OFFICE, {
  noise: ["p14:modId"],
  bookkeeping: words(`
    p:sldIdLst p:cNvPr@id p14:creationId p:sldMasterId@id p:sldLayoutId@id p:cm@idx p:cmAuthor@lastIdx`),
  optional: ["p:extLst"],
});

export interface Slide {
  readonly id: string;
  readonly part: string;
  /** Its entry in the presentation's list. */
  readonly entry: XmlElement;
}

export class PowerPointMeaning extends OfficeMeaning {
  readonly slides: readonly Slide[];

  constructor(pack: Package) {
    super(pack, POWERPOINT);
    const entries = pack.xml(mainPartOf(pack)).child("p:sldIdLst")?.elements() ?? [];
    this.slides = entries.map((entry) => ({
      id: entry.attributes.id ?? "",
      part: this.linkOf(entry)?.target ?? "",
      entry,
    }));
  }

  override labelOf(name: string): string {
    const contentType = this.graph.contentType(name);
    const slide = contentType.endsWith(".slide+xml") && this.slides.find(({ part }) => part === name);
    if (slide) return `slide ${slide.id}`;
    if (!contentType.endsWith(".slideLayout+xml")) return super.labelOf(name);
    return `layout ${this.pack.optionalXml(name)?.child("p:cSld")?.attributes.name ?? ""}`;
  }
}
