import type { XmlSource } from "./tree.ts";

/** Office repeats a few hundred tags all through a part. The rest, such as a sheet's cells, occur once. */
const MOST_REMEMBERED_TAGS = 4096;

type Attributes = Readonly<Record<string, string>>;

/** A start tag with its names resolved. Equal tags share one. */
export interface StartTag {
  readonly spelledName: string;
  readonly name: string;
  readonly attributes: Attributes;
  /** With the tag's own declarations. */
  readonly scope: Scope;
}

/** The names in force under one set of namespace declarations. */
export class Scope {
  readonly #names = new Map<string, string>();
  readonly #tags = new Map<string, StartTag>();

  constructor(
    private readonly prefixOf: XmlSource["prefixOf"],
    readonly namespaces: ReadonlyMap<string, string> = new Map(),
  ) {}

  resolve(spelledName: string, spelledAttributes: Attributes): StartTag {
    let [scope, attributes] = [this as Scope, spelledAttributes];
    if (usesNamespaces(spelledAttributes)) {
      scope = this.#within(spelledAttributes);
      attributes = scope.#resolveAttributes(spelledAttributes);
    }
    return { spelledName, name: scope.#nameOf(spelledName), attributes, scope };
  }

  recall(markup: string): StartTag | undefined {
    return this.#tags.get(markup);
  }

  remember(markup: string, tag: StartTag): void {
    if (this.#tags.size < MOST_REMEMBERED_TAGS) this.#tags.set(markup, tag);
  }

  #within(attributes: Attributes): Scope {
    let namespaces: Map<string, string> | undefined;
    for (const name in attributes) {
      // The prefix `xml` means the same whether or not it is declared.
      if (!isDeclaration(name) || name === "xmlns:xml") continue;
      namespaces ??= new Map(this.namespaces);
      namespaces.set(name.slice("xmlns:".length), attributes[name] ?? "");
    }
    return namespaces ? new Scope(this.prefixOf, namespaces) : this;
  }

  #resolveAttributes(spelledAttributes: Attributes): Attributes {
    const attributes: Record<string, string> = {};
    for (const spelled in spelledAttributes) {
      if (isDeclaration(spelled)) continue;
      // The default namespace does not reach attributes.
      attributes[spelled.includes(":") ? this.#nameOf(spelled) : spelled] = spelledAttributes[spelled] ?? "";
    }
    return attributes;
  }

  #nameOf(spelled: string): string {
    return this.#names.get(spelled) ?? this.#learn(spelled);
  }

  #learn(spelled: string): string {
    const colon = spelled.indexOf(":");
    const uri = this.namespaces.get(spelled.slice(0, Math.max(colon, 0)));
    let name = spelled;
    if (uri) {
      const prefix = this.prefixOf?.(uri);
      const qualifier = prefix === undefined ? `{${uri}}` : prefix && `${prefix}:`;
      name = qualifier + spelled.slice(colon + 1);
    }
    this.#names.set(spelled, name);
    return name;
  }
}

function usesNamespaces(attributes: Attributes): boolean {
  for (const name in attributes) if (name === "xmlns" || name.includes(":")) return true;
  return false;
}

function isDeclaration(name: string): boolean {
  return name === "xmlns" || name.startsWith("xmlns:");
}
