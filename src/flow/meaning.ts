import { cached } from "../support/collections.ts";
import { digestOf } from "../support/digest.ts";
import { UserError } from "../support/errors.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { Vocabulary } from "./vocabulary.ts";

/** A longer key is replaced by its digest, so that nesting does not copy text over and over. */
const LONGEST_KEY = 200;
/** Far above any real chain of parts or styles, and far below what overflows the stack. */
const LONGEST_CHAIN = 100;

/** A run of a paragraph's text, or one thing in it that is not text. */
export interface Inline {
  readonly content: string | XmlElement;
  /** The wrappers around it, outermost first. */
  readonly wrappers: readonly XmlElement[];
  /** Equal for inlines whose wrappers mean the same. */
  readonly format: string;
}

/**
 * Gives elements keys that are equal when the elements mean the same, whatever the prefixes, the save noise, the
 * numbering of references and the places where runs split. A format overrides `resolve` and `isNoise`.
 */
export class Meaning {
  readonly #keys = new WeakMap<XmlElement, string>();
  /** By scope of namespaces, which no two parts share. */
  readonly #keysByMarkup = new WeakMap<object, Map<string, string>>();
  /** By attribute, the elements on which it means nothing; "" stands for all. */
  readonly #ignoredAttributes = new Map<string, Set<string>>();
  /** Those that are noise on every element, as the revision ids are that Word puts on each run. */
  readonly #noiseAttributes = new Set<string>();
  #chainLength = 0;

  /** A merge sets this to give an id that each version numbers differently one label in all of them. */
  labelOfId: ((element: XmlElement, name: string, id: string) => string | undefined) | undefined;

  constructor(readonly vocabulary: Vocabulary) {
    for (const entry of [...vocabulary.noise, ...vocabulary.bookkeeping]) {
      const [owner = "", attribute] = entry.split("@");
      if (attribute) cached(this.#ignoredAttributes, attribute, () => new Set()).add(owner);
      if (attribute && !owner && vocabulary.noise.has(entry)) this.#noiseAttributes.add(attribute);
    }
  }

  /** What an attribute stands for: a reference gives its target's meaning. Undefined leaves it out. */
  protected resolve(_element: XmlElement, _name: string, value: string): string | undefined {
    return value;
  }

  /** Works out the key of a reference's target, which may hold further references. */
  protected following(keyOfTarget: () => string): string {
    if (this.#chainLength === LONGEST_CHAIN)
      throw new UserError(`more than ${LONGEST_CHAIN} parts or styles refer to each other in a chain`);
    this.#chainLength++;
    try {
      return keyOfTarget();
    } finally {
      this.#chainLength--;
    }
  }

  isNoise({ name }: XmlElement): boolean {
    return this.vocabulary.noise.has(name) || this.vocabulary.bookkeeping.has(name);
  }

  /** The element that an attribute refers to, if its settings count as the referring element's own. */
  styleBehind(_element: XmlElement, _attribute: string): XmlElement | undefined {
    return undefined;
  }

  /** The text that an empty element such as a tab stands for. */
  charactersOf(_element: XmlElement): string | undefined {
    return undefined;
  }

  /** Equal for the inlines that only make sense together, such as those of a field. Undefined for all others. */
  fieldAround(_inline: Inline): object | undefined {
    return undefined;
  }

  /** "" for an element that means nothing. */
  keyOf(element: XmlElement): string {
    if (element.children.length === 0) return this.#freshKey(element);
    if (!element.name.endsWith("Pr")) return cached(this.#keys, element, () => this.#freshKey(element));
    // Office repeats the same properties thousands of times.
    const known = cached(this.#keysByMarkup, element.namespaces, () => new Map());
    return cached(known, element.markup, () => this.#freshKey(element));
  }

  #freshKey(element: XmlElement): string {
    if (this.isNoise(element)) return "";
    if (!this.vocabulary.paragraphs.has(element.name))
      return this.keyWith(element, (child) => this.keyOf(child));
    return shorten(
      `${element.name}[${this.formatKeyOf(element)}](${this.#contentKey(this.inlinesOf(element))})`,
    );
  }

  /** The key of an element, with `keyOfChild` deciding what each child element counts for. */
  keyWith(element: XmlElement, keyOfChild: (child: XmlElement) => string): string {
    const keys: string[] = [];
    for (const child of element.children) {
      if (typeof child !== "string") keys.push(keyOfChild(child));
      // Spaces count only as an element's whole text, and not if they are indentation.
      else if (child.trim() || (element.children.length === 1 && !child.includes("\n")))
        keys.push(JSON.stringify(child));
    }
    if (this.vocabulary.unordered.has(element.name)) keys.sort();
    const [attributes, content] = [this.attributesOf(element).join(" "), keys.join("")];
    if (!attributes && !content && this.vocabulary.optional.has(element.name)) return "";
    return shorten(`${element.name}[${attributes}](${content})`);
  }

  /** The attributes that matter, as sorted `name="meaning"`. */
  attributesOf(element: XmlElement): string[] {
    const facts: string[] = [];
    for (const name in element.attributes) {
      if (this.#noiseAttributes.has(name)) continue;
      const meaning = this.attributeOf(element, name);
      if (meaning !== undefined) facts.push(`${name}=${JSON.stringify(meaning)}`);
    }
    return facts.sort();
  }

  attributeOf(element: XmlElement, name: string): string | undefined {
    const value = element.attributes[name];
    if (value === undefined) return undefined;
    const label = this.labelOfId?.(element, name, value);
    return (
      label ?? (this.#ignoresAttribute(element.name, name) ? undefined : this.resolve(element, name, value))
    );
  }

  /** The attributes and properties of a paragraph or a wrapper; "" if it has none. */
  formatKeyOf(element: XmlElement): string {
    let formatKey = this.attributesOf(element).join(" ");
    for (const child of element.children) {
      if (typeof child !== "string" && this.vocabulary.properties.has(child.name))
        formatKey += this.keyOf(child);
    }
    return formatKey;
  }

  /** The words in an element, with a space between paragraphs. */
  textOf(element: XmlElement): string {
    if (this.isNoise(element)) return "";
    if (this.vocabulary.paragraphs.has(element.name)) {
      return this.inlinesOf(element)
        .map(({ content }) => (typeof content === "string" ? content : this.textOf(content)))
        .join("");
    }
    const texts = element.children.map((child) =>
      typeof child === "string" ? child.trim() : this.textOf(child),
    );
    return texts.filter(Boolean).join(" ");
  }

  inlinesOf(paragraph: XmlElement): Inline[] {
    const inlines: Inline[] = [];
    this.#collectInlines(paragraph, [], "", inlines);
    return inlines;
  }

  #collectInlines(
    element: XmlElement,
    wrappers: readonly XmlElement[],
    format: string,
    inlines: Inline[],
  ): void {
    const { properties, textHolders, wrappers: wrapperNames } = this.vocabulary;
    for (const child of element.children) {
      if (typeof child === "string") {
        if (textHolders.has(element.name)) inlines.push({ content: child, wrappers, format });
      } else if (properties.has(child.name) || this.isNoise(child)) {
        // Neither is content.
      } else if (wrapperNames.has(child.name)) {
        const count = inlines.length;
        const formatKey = this.formatKeyOf(child);
        const isPlain = !formatKey && this.vocabulary.optional.has(child.name);
        this.#collectInlines(
          child,
          [...wrappers, child],
          isPlain ? format : `${format}${child.name}[${formatKey}]`,
          inlines,
        );
        // An empty link or content control is still there, unlike an empty run.
        if (inlines.length === count && !this.vocabulary.optional.has(child.name)) {
          inlines.push({ content: child, wrappers, format });
        }
      } else if (textHolders.has(child.name) && !this.vocabulary.paragraphs.has(child.name)) {
        if (child.text) inlines.push({ content: child.text, wrappers, format });
      } else {
        inlines.push({ content: this.charactersOf(child) ?? child, wrappers, format });
      }
    }
  }

  #contentKey(inlines: readonly Inline[]): string {
    const keyOfInline = ({ content, format }: Inline): string =>
      format + (typeof content === "string" ? JSON.stringify(content) : this.keyOf(content));
    return joinInlines(inlines).map(keyOfInline).join("");
  }

  #ignoresAttribute(elementName: string, name: string): boolean {
    const owners = this.#ignoredAttributes.get(name);
    return owners !== undefined && (owners.has("") || owners.has(elementName));
  }
}

/** Joins neighbouring text of one format. */
export function joinInlines(inlines: readonly Inline[]): Inline[] {
  const joined: Inline[] = [];
  for (const inline of inlines) {
    const last = joined.at(-1);
    if (
      last?.format === inline.format &&
      typeof last.content === "string" &&
      typeof inline.content === "string"
    ) {
      joined[joined.length - 1] = { ...last, content: last.content + inline.content };
    } else {
      joined.push(inline);
    }
  }
  return joined;
}

function shorten(key: string): string {
  return key.length > LONGEST_KEY ? `#${digestOf(key)}` : key;
}
