import type { Inline } from "../../flow/meaning.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { mainPartOf } from "../opc/recognise.ts";
import { bookmarksIn } from "./bookmarks.ts";
import {
  type Field,
  fieldsIn,
  holdsCode,
  instructionOf,
  isInOneParagraph,
  isLocked,
  typedTextIn,
} from "./derived/fields.ts";
import { TypedMeaning } from "./derived/typed-meaning.ts";

/** As Word names them, and as LibreOffice does. */
const CONTENTS_BOOKMARK = /\b(_Toc\d+|__RefHeading__\w+)\b/g;
const LINK_FIELD = /^HYPERLINK(?: ("[^"]*"|[^\s\\]\S*))?(?: \\l ("[^"]*"|\S+))?(.*)$/s;

interface Link {
  readonly address: string;
  /** Its tip and target frame, as a field spells them. */
  readonly switches: string;
}

/**
 * Meaning for the outline, where a field is its result. In either spelling, the element that begins a field wraps the
 * inlines of the result, and its key stands for the code. A field with no result is that element alone.
 */
export class ShownMeaning extends TypedMeaning {
  readonly #fields = new WeakMap<XmlElement, Map<XmlElement, Field>>();
  readonly #codes = new Map<XmlElement, string | undefined>();
  #headings: Map<string | undefined, string> | undefined;

  /** The field that this element begins, divides or ends. */
  fieldAt(element: XmlElement): Field | undefined {
    if (element.name !== "w:fldChar" && element.name !== "w:fldSimple") return undefined;
    const { root } = element;
    const fieldCharactersOf = (field: Field): [XmlElement, Field][] =>
      [field.begin, field.separator ?? field.begin, field.end].map((character) => [character, field]);
    return cached(this.#fields, root, () => new Map(fieldsIn(root).flatMap(fieldCharactersOf))).get(element);
  }

  /** Where a `w:hyperlink` or a HYPERLINK field leads. */
  linkAt(element: XmlElement): Link | undefined {
    const { name, attributes } = element;
    const spell = (target = "", anchor = ""): string => target + (anchor && `#${anchor}`);
    if (name === "w:hyperlink") {
      const option = (letter: string, value?: string): string => (value ? ` \\${letter} "${value}"` : "");
      const switches =
        option("o", attributes["w:tooltip"]) +
        option("t", attributes["w:tgtFrame"]) +
        option("d", attributes["w:docLocation"]);
      const address = spell(this.linkOf(element)?.target, attributes["w:anchor"]);
      return { address, switches: instructionOf(`HYPERLINK${switches}`).slice("HYPERLINK".length) };
    }
    const field = this.fieldAt(element);
    const parts = field?.type === "HYPERLINK" && LINK_FIELD.exec(field.instruction);
    if (!parts) return undefined;
    const [, target, anchor, rest = ""] = parts;
    return { address: spell(target, anchor).replaceAll('"', ""), switches: rest.replace(/ \\h\b/, "") };
  }

  /** Equal for fields and links that mean the same. Undefined for other elements. */
  codeAt(element: XmlElement): string | undefined {
    if (!/^w:(fld|hyperlink)/.test(element.name)) return undefined;
    return cached(this.#codes, element, () => this.#freshCode(element));
  }

  #freshCode(element: XmlElement): string | undefined {
    const [link, field] = [this.linkAt(element), this.fieldAt(element)];
    if (link) return this.#withHeadings(`link[${link.address}${link.switches}]`);
    if (field?.begin !== element) return undefined;
    const data = element.elements().filter(({ name }) => /^w:(ffData|fldData)$/.test(name));
    const settings = data.map((child) => this.keyOf(child)).join("") + (isLocked(field) ? "locked" : "");
    return `field[${this.#withHeadings(field.instruction)}]${settings}`;
  }

  /** Word leaves a tracked change that holds nothing in each link that it updates. Among properties, one is a mark. */
  override isNoise(element: XmlElement): boolean {
    const isTracked = element.name === "w:ins" || element.name === "w:del";
    return (
      (isTracked && element.children.length === 0 && element.parent?.name === "w:p") || super.isNoise(element)
    );
  }

  override keyOf(element: XmlElement): string {
    return (element.name.startsWith("w:fld") && this.codeAt(element)) || super.keyOf(element);
  }

  override inlinesOf(paragraph: XmlElement): Inline[] {
    const inlines = super.inlinesOf(paragraph);
    if (!/fld(Char|Simple)|nstrText|hyperlink/.test(paragraph.markup)) return inlines;
    const shown: Inline[] = [];
    const open: { field: Field; start: number; wrappers: Inline["wrappers"]; isInResult: boolean }[] = [];
    const add = (content: Inline["content"], wrappers: readonly XmlElement[]): void => {
      shown.push(this.#inline(content, [...open.map(({ field }) => field.begin), ...wrappers]));
    };
    for (const { content, wrappers } of inlines) {
      const isFieldCharacter = typeof content !== "string" && content.name === "w:fldChar";
      const field = isFieldCharacter ? this.fieldAt(content) : undefined;
      const [current, holder] = [open.at(-1), wrappers.at(-1)];
      if (field?.begin === content) open.push({ field, start: shown.length, wrappers, isInResult: false });
      else if (current && current.field.separator === content) current.isInResult = true;
      else if (current && current.field.end === content) {
        open.pop();
        if (shown.length === current.start) add(current.field.begin, current.wrappers);
      } else if (holder && holdsCode(holder)) {
        // Code that no field of this paragraph accounts for still counts, though it is not shown.
        const isAccountedFor = current && !current.isInResult && isPlainCode(current.field, holder);
        if (!isAccountedFor) add(holder, wrappers.slice(0, -1));
      } else add(content, wrappers);
    }
    for (let last = open.pop(); last; last = open.pop())
      if (shown.length === last.start || !isInOneParagraph(last.field)) add(last.field.begin, last.wrappers);
    return shown;
  }

  #inline(content: Inline["content"], wrappers: readonly XmlElement[]): Inline {
    let [codes, formats] = ["", ""];
    for (const wrapper of wrappers) {
      const code = this.codeAt(wrapper);
      const ownKey = code ? "" : this.formatKeyOf(wrapper);
      if (code) codes += code;
      else if (ownKey || !this.vocabulary.optional.has(wrapper.name)) formats += `${wrapper.name}[${ownKey}]`;
    }
    return { content, wrappers, format: codes + formats };
  }

  /** Each refresh of a table of contents renames its bookmarks, so one is known by its heading. */
  #withHeadings(code: string): string {
    return code.replace(CONTENTS_BOOKMARK, (name) => {
      this.#headings ??= headingsByBookmark(this.pack.xml(mainPartOf(this.pack)));
      return `_Toc ${this.#headings.get(name) ?? ""}`;
    });
  }
}

/** Whether the field's instruction says all there is to this element of it. */
function isPlainCode(field: Field, holder: XmlElement): boolean {
  const isTracked = (element: XmlElement): boolean =>
    /^w:(ins|del)$/.test(element.parent?.parent?.name ?? "");
  return isTracked(holder) === isTracked(field.begin);
}

function headingsByBookmark(root: XmlElement): Map<string | undefined, string> {
  const textOf = typedTextIn(root);
  return new Map(
    bookmarksIn(root).marks.map((mark) => {
      const heading = mark.ancestor("w:p");
      return [mark.attributes["w:name"], heading ? textOf(heading) : ""];
    }),
  );
}
