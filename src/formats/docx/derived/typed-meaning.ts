import type { Inline } from "../../../flow/meaning.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import type { XmlElement, XmlSource } from "../../../xml/tree.ts";
import { WordMeaning } from "../meaning.ts";
import { type Field, fieldsIn, hasDerivedResult, isInOneParagraph } from "./fields.ts";
import { isAutomaticBookmark } from "./listings.ts";
import { plainValue, SWITCHES } from "./values.ts";

/** Meaning for comparing versions. It ignores the bookmarks and flags that Word sets, and how a value is spelled. */
export class TypedMeaning extends WordMeaning {
  readonly #derived = new WeakMap<XmlSource, Map<XmlElement | undefined, Field[]>>();
  readonly #instructions = new WeakMap<XmlElement, Map<XmlElement | undefined, string>>();

  override isNoise(element: XmlElement): boolean {
    return isAutomaticBookmark(element) || super.isNoise(element);
  }

  override attributeOf(element: XmlElement, name: string): string | undefined {
    if (name === "w:dirty") return undefined;
    const meant = super.attributeOf(element, name);
    if (meant === undefined || meant !== element.attributes[name]) return meant;
    // The start and the end of one field must not be matched with those of another.
    if (name === "w:fldCharType") return `${meant} ${this.#instructionAt(element)}`;
    const value = plainValue(element, name);
    return value === "1" && SWITCHES.has(element.name) ? undefined : value;
  }

  override fieldAround({ content, wrappers }: Inline): Field | undefined {
    const element = typeof content === "string" ? wrappers.at(-1) : content;
    if (!element) return undefined;
    const byParagraph = cached(this.#derived, element.source, () =>
      groupBy(fieldsIn(element.root).filter(hasDerivedResult), ({ begin }) => begin.ancestor("w:p")),
    );
    return byParagraph
      .get(element.ancestor("w:p"))
      ?.find(({ begin, end }) => element.start >= begin.start && element.end <= end.end);
  }

  #instructionAt(fieldChar: XmlElement): string | undefined {
    const fieldCharsOf = ({
      begin,
      separator,
      end,
      instruction,
    }: Field): [XmlElement | undefined, string][] =>
      [begin, separator, end].map((element) => [element, instruction]);
    const { root } = fieldChar;
    return cached(
      this.#instructions,
      root,
      () => new Map(fieldsIn(root).filter(isInOneParagraph).flatMap(fieldCharsOf)),
    ).get(fieldChar);
  }
}
