// LibreOffice and openpyxl drop or respell much when they first save a workbook, which must not count as an edit.
import { mapSides, mapThree, otherSide, SIDES, type Side, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { PACKAGE_ROOT } from "../../opc/relationships.ts";
import { ownedBy, workbookOf } from "./book.ts";

type Program = "LibreOffice" | "openpyxl";

/** What each program leaves out when it saves a workbook that it did not write. */
const IS_DROPPED: Readonly<Record<Program, (element: XmlElement) => boolean>> = {
  LibreOffice: ({ name }) =>
    /^(cellStyle|tableStyles?|tableStyleInfo|colors|phoneticPr|ignoredErrors)$/.test(name),
  openpyxl: (element) =>
    /^(extLst|ext|x14:\w+|mc:AlternateContent|phoneticPr|ignoredErrors)$/.test(element.name) ||
    element.child("xdr:sp") !== undefined ||
    element.child("xdr:cxnSp") !== undefined,
};
const FONT_CODE = /&"[^"]*"|&K.{6}|_x000a_|\s/g;

/** Tells what a side's program did on first saving the workbook from what its user did. */
export class FirstSaves {
  /** Undefined for a side that was saved by the same program as the base, or by one that keeps what it reads. */
  readonly #programs;

  constructor(private readonly meanings: Three<OfficeMeaning>) {
    const programs = mapThree(meanings, ({ pack }) => programOf(pack));
    this.#programs = mapSides((side) => (programs[side] === programs.base ? undefined : programs[side]));
  }

  /** Where both sides changed something, the one to take if the other's change is only its program's doing. */
  winnerOf(versions: Three<readonly XmlElement[]>): Side | undefined {
    const yielding = SIDES.filter((side) => this.#isProgramsDoing(versions, side));
    const loser = yielding.find((side) => versions[side].length === 0) ?? yielding.at(-1);
    return loser && otherSide(loser);
  }

  #isProgramsDoing(versions: Three<readonly XmlElement[]>, side: Side): boolean {
    const program = this.#programs[side];
    const [own, base] = [versions[side], versions.base];
    if (!program) return false;
    if (own.length === 0) return base.length > 0 && base.every(IS_DROPPED[program]);
    // Both programs write a palette of their own.
    if (own.every(({ name }) => name === "colors")) return true;
    const content = own.length === 1 ? lastingContentOf(own[0], this.meanings[side]) : undefined;
    return (
      content !== undefined && base.length === 1 && content === lastingContentOf(base[0], this.meanings.base)
    );
  }
}

/** What is left of an element after any program has saved it. Undefined where that is not known. */
function lastingContentOf(element: XmlElement | undefined, meaning: OfficeMeaning): string | undefined {
  if (element?.name === "comment") return element.text.replace(/\s+/g, " ").trim();
  if (element?.name === "hyperlink")
    return `${meaning.linkOf(element)?.target}#${element.attributes.location}`;
  return element?.parent?.name === "headerFooter" ? element.text.replace(FONT_CODE, "") : undefined;
}

function programOf(pack: Package): Program | undefined {
  const version = workbookOf(pack).child("fileVersion");
  if (version) return version.attributes.appName === "Calc" ? "LibreOffice" : undefined;
  // openpyxl calls itself Excel, but gives its own version. Excel's begin at 12.
  const number = ownedBy(pack, PACKAGE_ROOT, "extendedProperties")?.child("ep:AppVersion")?.text ?? "";
  return /^[23]\./.test(number) ? "openpyxl" : undefined;
}
