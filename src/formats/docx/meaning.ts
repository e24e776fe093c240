import type { Package } from "../../flow/package.ts";
import { cached, groupBy } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";
import type { XmlElement, XmlSource } from "../../xml/tree.ts";
import { OfficeMeaning } from "../opc/meaning.ts";
import { bookmarkNameOf, bookmarksIn } from "./bookmarks.ts";
import { isInGlossary } from "./stories.ts";
import { valueAt } from "./styles.ts";
import { LAST_EDIT_BOOKMARK, WORD } from "./vocabulary.ts";

export const CHARACTERS = new Map([
  ["w:tab", "\t"],
  ["w:noBreakHyphen", "\u2011"],
  ["w:softHyphen", "\u00ad"],
]);
const PAGE_FIELD = /^\s*(PAGE|NUMPAGES|SECTIONPAGES)\b/i;

export class WordMeaning extends OfficeMeaning {
  readonly #transient = new WeakMap<XmlSource, ReadonlySet<XmlElement>>();

  readonly #lists = new Map<string, ReadonlyMap<string | undefined, string>>();

  constructor(pack: Package) {
    super(pack, WORD);
  }

  protected override resolve(element: XmlElement, name: string, value: string): string | undefined {
    const isList = element.name === "w:numId" || element.name === "w:abstractNumId";
    if (!isList || isInGlossary(element)) return super.resolve(element, name, value);
    return this.#listKeys(element.name === "w:numId" ? "w:num" : "w:abstractNum").get(value) ?? value;
  }

  /** By id. Lists that look alike still count separately, so each key ends with its number among its equals. */
  #listKeys(name: string): ReadonlyMap<string | undefined, string> {
    return cached(this.#lists, name, () => {
      this.#lists.set(name, new Map());
      const lists = this.graph.companion("numbering")?.elements(name) ?? [];
      const groups = groupBy(lists, (list) => shortDigest(valueAt(list, "w:nsid") + this.keyOf(list)));
      const idOf = ({ attributes }: XmlElement): string | undefined => attributes[`${name}Id`];
      return new Map(
        [...groups].flatMap(([key, equals]) => equals.map((list, index) => [idOf(list), key + index])),
      );
    });
  }

  override attributeOf(element: XmlElement, name: string): string | undefined {
    if (element.name !== "w:bookmarkEnd" || name !== "w:id") return super.attributeOf(element, name);
    return bookmarkNameOf(element);
  }

  override isNoise(element: XmlElement): boolean {
    if (element.name !== "w:r" && !element.name.startsWith("w:bookmark")) return super.isNoise(element);
    return cached(this.#transient, element.source, () => transientElements(element.root)).has(element);
  }

  override charactersOf({ name }: XmlElement): string | undefined {
    return CHARACTERS.get(name);
  }
}

/** What only records the moment of the save: where the cursor was, and which page a header was last drawn on. */
function transientElements(root: XmlElement): Set<XmlElement> {
  const isHeaderOrFooter = root.name === "w:hdr" || root.name === "w:ftr";
  return new Set([...lastEditMarks(root), ...(isHeaderOrFooter ? pageNumberRuns(root) : [])]);
}

export function lastEditMarks(root: XmlElement): XmlElement[] {
  if (!root.source.text.includes(LAST_EDIT_BOOKMARK)) return [];
  return bookmarksIn(root).marks.filter((mark) => bookmarkNameOf(mark) === LAST_EDIT_BOOKMARK);
}

function pageNumberRuns(root: XmlElement): XmlElement[] {
  let code = "";
  let isInResult = false;
  return root.descendants("w:r").filter((run) => {
    const fieldCharacter = run.child("w:fldChar")?.attributes["w:fldCharType"];
    code = fieldCharacter === "begin" ? "" : code;
    code += run.child("w:instrText")?.text ?? "";
    if (fieldCharacter) isInResult = fieldCharacter === "separate";
    const field = isInResult && !fieldCharacter ? code : (run.parent?.attributes["w:instr"] ?? "");
    return PAGE_FIELD.test(field) && /^\w{1,8}$/.test(run.text.trim());
  });
}
