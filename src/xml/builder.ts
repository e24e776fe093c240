import { XmlElement, XmlError, type XmlSource } from "./tree.ts";

export const MAX_DEPTH = 256;
const MAX_ELEMENTS = 3_000_000;

type Attributes = Readonly<Record<string, string>>;
const NO_ATTRIBUTES: Attributes = {};

export interface ParseOptions {
  readonly prefixOf?: XmlSource["prefixOf"];
  /** Sees each element as it ends. Returning true leaves it out of the tree, so a huge part costs little memory. */
  readonly consume?: (element: XmlElement) => boolean;
}

/** The names in force under one set of namespace declarations. */
class Scope {
  readonly #elementNames = new Map<string, string>();
  readonly #attributeNames = new Map<string, string>();

  constructor(
    readonly namespaces: ReadonlyMap<string, string>,
    private readonly prefixOf: ParseOptions["prefixOf"],
  ) {}

  elementName(spelled: string): string {
    return this.#elementNames.get(spelled) ?? this.#learn(spelled, this.#elementNames);
  }

  attributesOf(spelledNames: readonly string[], values: Attributes): Attributes {
    const attributes: Record<string, string> = {};
    for (const spelled of spelledNames) {
      if (!isDeclaration(spelled)) attributes[this.#attributeName(spelled)] = values[spelled] ?? "";
    }
    return attributes;
  }

  #attributeName(spelled: string): string {
    if (!spelled.includes(":")) return spelled;
    return this.#attributeNames.get(spelled) ?? this.#learn(spelled, this.#attributeNames);
  }

  #learn(spelled: string, names: Map<string, string>): string {
    const colon = spelled.indexOf(":");
    const uri = this.namespaces.get(spelled.slice(0, Math.max(colon, 0)));
    let name = spelled;
    if (uri) {
      const prefix = this.prefixOf?.(uri);
      const qualifier = prefix === undefined ? `{${uri}}` : prefix && `${prefix}:`;
      name = qualifier + spelled.slice(colon + 1);
    }
    names.set(spelled, name);
    return name;
  }
}

/** Turns either parser's events into the one kind of tree. */
export class TreeBuilder {
  root: XmlElement | undefined;
  #current: XmlElement | undefined;
  #scope: Scope;
  readonly #outerScopes: Scope[] = [];
  #count = 0;
  readonly #countsAtOpening: number[] = [];

  constructor(
    private readonly source: XmlSource,
    private readonly options: ParseOptions,
  ) {
    this.#scope = new Scope(new Map(), options.prefixOf);
  }

  open(spelledName: string, spelledAttributes: Attributes, start: number): void {
    if (this.#outerScopes.push(this.#scope) > MAX_DEPTH) throw this.#overLimit(`${MAX_DEPTH} levels`);
    this.#countsAtOpening.push(this.#count);
    if (++this.#count > MAX_ELEMENTS) throw this.#overLimit(`${MAX_ELEMENTS} elements`);

    let attributes = NO_ATTRIBUTES;
    const spelledNames = Object.keys(spelledAttributes);
    if (spelledNames.length) {
      if (spelledNames.some(isDeclaration)) this.#declare(spelledAttributes);
      attributes = this.#scope.attributesOf(spelledNames, spelledAttributes);
    }
    const scope = this.#scope;
    const name = scope.elementName(spelledName);
    this.#current = new XmlElement(name, attributes, this.#current, this.source, start, scope.namespaces);
  }

  text(text: string): void {
    const children = this.#current?.children;
    if (!children || text === "") return;
    children.push(typeof children.at(-1) === "string" ? children.pop() + text : text);
  }

  close(end: number): void {
    const element = this.#current;
    if (!element) return;
    element.end = end;
    this.#current = element.parent;
    this.#scope = this.#outerScopes.pop() ?? this.#scope;
    const countAtOpening = this.#countsAtOpening.pop() ?? 0;
    if (!element.parent) this.root = element;
    else if (this.options.consume?.(element)) this.#count = countAtOpening;
    else element.parent.children.push(element);
  }

  #declare(attributes: Attributes): void {
    const namespaces = new Map(this.#scope.namespaces);
    for (const [name, uri] of Object.entries(attributes)) {
      if (isDeclaration(name)) namespaces.set(name.slice("xmlns:".length), uri);
    }
    this.#scope = new Scope(namespaces, this.options.prefixOf);
  }

  #overLimit(limit: string): XmlError {
    return new XmlError(`${this.source.name} is over the limit of ${limit} of XML`);
  }
}

function isDeclaration(name: string): boolean {
  return name.startsWith("xmlns") && (name.length === "xmlns".length || name["xmlns".length] === ":");
}
