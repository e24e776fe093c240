import type { Package } from "../../flow/package.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isTrue } from "../opc/flag.ts";
import { OfficeMeaning } from "../opc/meaning.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { CellFormats } from "./cell-formats.ts";
import { Styles } from "./styles.ts";
import { SPREADSHEET } from "./vocabulary.ts";

/** Meaning in a workbook, where an index into the styles stands for the style. */
export class WorkbookMeaning extends OfficeMeaning {
  readonly styles: Styles;
  #formats: CellFormats | undefined;

  constructor(pack: Package) {
    super(pack, SPREADSHEET);
    const [part] = this.graph.targets(mainPartOf(pack), "styles");
    this.styles = new Styles(part === undefined ? undefined : this.open(part), this);
  }

  get formats(): CellFormats {
    this.#formats ??= new CellFormats(this.#rootOf("styles"), this.#rootOf("theme"), this);
    return this.#formats;
  }

  #rootOf(kind: string): XmlElement | undefined {
    return this.pack.optionalXml(this.graph.targets(mainPartOf(this.pack), kind)[0]);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    // Unless someone set it, a height follows the fonts and the screen.
    if ((name === "ht" || name === "defaultRowHeight") && !isTrue(element.attributes.customHeight))
      return undefined;
    return this.styles.resolve(element, name, value) ?? super.resolve(element, name, value);
  }

  override isNoise(element: XmlElement): boolean {
    if (element.name === "v:shape" || element.name === "v:shapetype") return isClosedNoteBox(element);
    return super.isNoise(element);
  }
}

/** Excel places and numbers the box of each comment anew on every save. */
function isClosedNoteBox(shape: XmlElement): boolean {
  const data = shape.child("x:ClientData");
  if (!data) return shape.attributes.id === "_x0000_t202";
  return data.attributes.ObjectType === "Note" && !data.child("x:Visible");
}
