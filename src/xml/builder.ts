import type { XmlListener } from "./listener.ts";
import type { StartTag } from "./scope.ts";
import { XmlElement, XmlError, type XmlSource } from "./tree.ts";

export const MAX_DEPTH = 256;
const MAX_ELEMENTS = 3_000_000;

/** Sees each element as it ends. Returning true leaves it out of the tree, so a huge part costs little memory. */
export type Consumer = (element: XmlElement) => boolean;

/** Sees where each child of `parent` starts. Returning its end passes over it unread, as for markup seen before. */
export type Skipper = (parent: XmlElement, start: number) => number | undefined;

export interface BuildOptions {
  readonly consume?: Consumer | undefined;
  readonly skip?: Skipper | undefined;
  /** For a fragment: the element that it stands in. That does not get it as a child. */
  readonly parent?: XmlElement;
}

/** Turns either reader's events into the one kind of tree. */
export class TreeBuilder implements XmlListener {
  root: XmlElement | undefined;
  #current: XmlElement | undefined;
  #count = 0;
  readonly #countsAtOpening: number[] = [];

  constructor(
    private readonly source: XmlSource,
    private readonly options: BuildOptions = {},
  ) {
    this.#current = options.parent;
  }

  skip(start: number): number | undefined {
    return this.#current && this.options.skip?.(this.#current, start);
  }

  open({ name, attributes, scope }: StartTag, start: number): void {
    if (this.#countsAtOpening.push(this.#count) > MAX_DEPTH) throw this.#overLimit(`${MAX_DEPTH} levels`);
    if (++this.#count > MAX_ELEMENTS) throw this.#overLimit(`${MAX_ELEMENTS} elements`);
    this.#current = new XmlElement(name, attributes, this.#current, this.source, start, scope.namespaces);
  }

  text(text: string): void {
    if (text) this.#current?.append(text);
  }

  close(end: number): void {
    const element = this.#current;
    if (!element) return;
    element.end = end;
    this.#current = element.parent;
    const countAtOpening = this.#countsAtOpening.pop() ?? 0;
    if (!element.parent || element.parent === this.options.parent) this.root = element;
    else if (this.options.consume?.(element)) this.#count = countAtOpening;
    else element.parent.append(element);
  }

  #overLimit(limit: string): XmlError {
    return new XmlError(`${this.source.name} is over the limit of ${limit} of XML`);
  }
}
