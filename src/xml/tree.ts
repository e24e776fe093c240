import { UserError } from "../support/errors.ts";

export class XmlError extends UserError {}

export type XmlEncoding = "utf-8" | "utf-16le" | "utf-16be" | (string & {});

/** A part's decoded text. Offsets count its UTF-16 units, and a byte-order mark is its first character. */
export interface XmlSource {
  readonly name: string;
  readonly text: string;
  readonly encoding: XmlEncoding;
  /** The usual prefix of a namespace, or "" for one whose names go bare. */
  readonly prefixOf?: (uri: string) => string | undefined;
}

export type XmlNode = XmlElement | string;

const NO_CHILDREN: readonly XmlNode[] = [];

/**
 * Names carry the usual prefix of their namespace, whatever the file calls it; a namespace with no usual prefix
 * gives `{uri}name`. XML is never rebuilt from this tree: edits are spliced into the source at its offsets.
 */
export class XmlElement {
  children = NO_CHILDREN;
  end = 0;

  constructor(
    readonly name: string,
    readonly attributes: Readonly<Record<string, string>>,
    readonly parent: XmlElement | undefined,
    readonly source: XmlSource,
    readonly start: number,
    /** The namespace of each prefix in scope, with "" for the default. */
    readonly namespaces: ReadonlyMap<string, string>,
  ) {}

  /** For building a tree. Neighbouring text is joined. */
  append(node: XmlNode): void {
    const children = this.children as XmlNode[];
    const last = children.length ? children[children.length - 1] : undefined;
    // Most elements have at most two children, and the first `push` reserves room for seventeen.
    if (last === undefined) this.children = [node];
    else if (typeof last === "string" && typeof node === "string")
      children[children.length - 1] = last + node;
    else if (children.length === 1) this.children = [last, node];
    else children.push(node);
  }

  get localName(): string {
    return this.name.slice(Math.max(this.name.lastIndexOf(":"), this.name.lastIndexOf("}")) + 1);
  }

  get root(): XmlElement {
    return this.parent?.root ?? this;
  }

  /** The element as the file spells it. */
  get markup(): string {
    return this.source.text.slice(this.start, this.end);
  }

  /** All the text inside, at any depth. */
  get text(): string {
    let text = "";
    for (const child of this.children) text += typeof child === "string" ? child : child.text;
    return text;
  }

  /** The child elements, or those with one name. */
  elements(name?: string): XmlElement[] {
    return this.children.filter(
      (child): child is XmlElement =>
        typeof child !== "string" && (name === undefined || child.name === name),
    );
  }

  /** Follows a path of child names, taking the first match at each step. */
  child(name: string, ...deeper: string[]): XmlElement | undefined {
    for (const child of this.children) {
      if (typeof child === "string" || child.name !== name) continue;
      return deeper[0] === undefined ? child : child.child(deeper[0], ...deeper.slice(1));
    }
    return undefined;
  }

  /** The elements inside at any depth, or those with one name, in document order. */
  descendants(name?: string): XmlElement[] {
    return this.descendantsNamed(name === undefined ? undefined : [name]);
  }

  descendantsNamed(names: readonly string[] | undefined, found: XmlElement[] = []): XmlElement[] {
    // An indexed loop: this runs over whole documents before V8 has optimised it.
    for (let index = 0; index < this.children.length; index++) {
      const child = this.children[index];
      if (typeof child !== "object") continue;
      if (!names || names.includes(child.name)) found.push(child);
      if (child.children.length) child.descendantsNamed(names, found);
    }
    return found;
  }

  /** The nearest enclosing element with this name. */
  ancestor(name: string): XmlElement | undefined {
    return this.parent?.name === name ? this.parent : this.parent?.ancestor(name);
  }
}
