// What Word works out by itself, and so nobody typed. This folder only recognises it, in one version at a time:
// fields here, tables of contents in listings.ts, and what counts for nothing in a comparison in typed-meaning.ts.
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { WORD } from "../vocabulary.ts";

/** A field in either spelling of ECMA-376 part 1, 17.16: one `w:fldSimple`, or runs between three `w:fldChar`. */
export interface Field {
  /** In capitals, such as "REF". */
  readonly type: string;
  /** The instruction as the file has it. */
  readonly code: string;
  /** The same in one spelling; see `instructionOf`. */
  readonly instruction: string;
  /** The `w:fldSimple`, or the `w:fldChar` that begins the field. */
  readonly begin: XmlElement;
  readonly separator?: XmlElement;
  readonly end: XmlElement;
  /** The `w:t` of the stored result, without those of fields within it. */
  readonly result: readonly XmlElement[];
  readonly holdsFields: boolean;
}

type OpenField = { -readonly [Key in keyof Field]: Field[Key] } & { result: XmlElement[] };

/** Their results depend on what stands before them, or before their target. */
const COUNTING_TYPES = /^(REF|PAGEREF|NOTEREF|SEQ|STYLEREF)$/;
const STATUS_TYPES =
  /^(PAGE|NUMPAGES|SECTION|SECTIONPAGES|DATE|TIME|(SAVE|PRINT)DATE|EDITTIME|LASTSAVEDBY|REVNUM|NUM(WORDS|CHARS)|FILE(NAME|SIZE))$/;

const byRoot = new WeakMap<XmlElement, Field[]>();

/** The complete fields of a part, in the order of their ends. */
export function fieldsIn(root: XmlElement): readonly Field[] {
  return cached(byRoot, root, () => {
    const fields: Field[] = [];
    if (!/fld(Char|Simple)/.test(root.source.text)) return fields;
    const open: OpenField[] = [];
    const start = (begin: XmlElement, code: string): void => {
      const outer = open.at(-1);
      if (outer) outer.holdsFields = true;
      open.push({ type: "", code, instruction: "", begin, end: begin, result: [], holdsFields: false });
    };
    const finish = (end: XmlElement): void => {
      const field = open.pop();
      if (!field) return;
      field.end = end;
      field.type = /[a-z]+|=/i.exec(field.code)?.[0].toUpperCase() ?? "";
      field.instruction = instructionOf(field.code);
      fields.push(field);
    };
    const visit = (element: XmlElement): void => {
      const field = open.at(-1);
      const charType = element.name === "w:fldChar" ? element.attributes["w:fldCharType"] : undefined;
      if (charType === "begin") start(element, "");
      else if (charType === "end") finish(element);
      else if (charType === "separate" && field) field.separator = element;
      else if (element.name === "w:t") field?.result.push(element);
      else if (holdsCode(element)) {
        if (field && !field.separator) field.code += element.text;
      } else if (element.name !== "w:rPr" && element.name !== "w:pPr") {
        const isSimple = element.name === "w:fldSimple";
        if (isSimple) start(element, element.attributes["w:instr"] ?? "");
        for (const child of element.children) if (typeof child !== "string") visit(child);
        if (isSimple) finish(element);
      }
    };
    visit(root);
    return fields;
  });
}

/** Equal for instructions that differ only in spacing, quotes, or Word's habit of adding `\* MERGEFORMAT`. */
export function instructionOf(code: string): string {
  const [type = "", ...rest] = code.replace(/\\\*\s*MERGEFORMAT/gi, "").match(/"[^"]*"|\\.|[^\s"]+/g) ?? [];
  return [type.toUpperCase(), ...rest.map((word) => word.replace(/^"([^\s"]+)"$/, "$1"))].join(" ");
}

export function holdsCode({ name }: XmlElement): boolean {
  return WORD.codeHolders.has(name);
}

export function isLocked({ begin }: Field): boolean {
  return /^(1|true|on)$/.test(begin.attributes["w:fldLock"] ?? "");
}

/** Whether the result is a number or a quotation that changes when text is added elsewhere. */
export function isCounting(field: Field): boolean {
  return COUNTING_TYPES.test(field.type) && !isLocked(field);
}

/** Whether Word overwrites the result with text that it works out. */
export function hasDerivedResult(field: Field): boolean {
  const isDerived = isCounting(field) || (STATUS_TYPES.test(field.type) && !isLocked(field));
  return isDerived && !field.holdsFields && isInOneParagraph(field);
}

export function isInOneParagraph({ begin, end }: Field): boolean {
  return begin.ancestor("w:p") === end.ancestor("w:p");
}

export function resultOf({ result }: Field): string {
  return result.map(({ text }) => text).join("");
}

/** The text of a paragraph of this part, without instructions and derived results. */
export function typedTextIn(root: XmlElement): (paragraph: XmlElement) => string {
  const derived = new Set(fieldsIn(root).flatMap((field) => (hasDerivedResult(field) ? field.result : [])));
  const texts = new Map<XmlElement, string>();
  return (paragraph) =>
    cached(texts, paragraph, () =>
      paragraph
        .descendants("w:t")
        .map((holder) => (derived.has(holder) ? "" : holder.text))
        .join(""),
    );
}
