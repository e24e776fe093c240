import { type XmlElement, XmlError } from "./tree.ts";

const START_TAG = /<([^\s/>]+)(?:[^>"']|"[^"]*"|'[^']*')*>/y;
const ATTRIBUTE = /\s+([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;

/** How the source spells an element. */
export interface Tags {
  /** With the file's own prefix. */
  readonly name: string;
  /** The offsets after the start tag and before the end tag. For `<a/>` both are its end. */
  readonly contentStart: number;
  readonly contentEnd: number;
  readonly isSelfClosing: boolean;
}

export interface SpelledAttribute {
  /** As in `XmlElement.attributes`. Undefined for a namespace declaration. */
  readonly name: string | undefined;
  readonly spelledName: string;
  /** With the space before it. */
  readonly start: number;
  readonly end: number;
}

/** The well-formed start tag at an offset. */
export function startTagAt(text: string, start: number): { markup: string; name: string } {
  START_TAG.lastIndex = start;
  const [markup = "", name = ""] = START_TAG.exec(text) ?? [];
  return { markup, name };
}

/** A start tag with its attributes in the order of their names. */
export function withSortedAttributes(tag: string): string {
  const sorted = (tag.match(ATTRIBUTE) ?? []).map((markup) => markup.trim()).sort();
  let next = 0;
  return sorted.length > 1 ? tag.replace(ATTRIBUTE, () => ` ${sorted[next++]}`) : tag;
}

export function tagsOf({ source: { text }, start, end }: XmlElement): Tags {
  const { markup, name } = startTagAt(text, start);
  const contentStart = start + markup.length;
  const isSelfClosing = text[contentStart - 2] === "/";
  return {
    name,
    contentStart,
    isSelfClosing,
    contentEnd: isSelfClosing ? end : text.lastIndexOf("<", end - 1),
  };
}

export function spelledAttributes(element: XmlElement): SpelledAttribute[] {
  const startTag = element.source.text.slice(element.start, tagsOf(element).contentStart);
  // The tree keeps attributes in the order of the source.
  const names = Object.keys(element.attributes).values();
  const attributes: SpelledAttribute[] = [];
  for (let match = ATTRIBUTE.exec(startTag); match; match = ATTRIBUTE.exec(startTag)) {
    const spelledName = match[1] ?? "";
    attributes.push({
      name: /^xmlns(:|$)/.test(spelledName) ? undefined : names.next().value,
      spelledName,
      start: element.start + match.index,
      end: element.start + ATTRIBUTE.lastIndex,
    });
  }
  return attributes;
}

/** How a name such as `w:t` is spelled where `context` is, if its namespace is declared there. */
export function trySpell(context: XmlElement, name: string, isAttribute = false): string | undefined {
  const isBare = !name.includes(":") && !name.startsWith("{");
  if (isAttribute && isBare) return name;
  const [, uri, prefix, localName = name] = /^(?:\{(.*)\}|([^:]*):)?(.*)$/s.exec(name) ?? [];
  if (prefix === "xml") return name;
  for (const [spelled, declared] of context.namespaces) {
    const isMatch =
      uri === undefined ? context.source.prefixOf?.(declared) === (prefix ?? "") : declared === uri;
    if (isMatch && (spelled || !isAttribute)) return spelled ? `${spelled}:${localName}` : localName;
  }
  return localName === name && !context.namespaces.get("") ? name : undefined;
}

export function spell(context: XmlElement, name: string, isAttribute = false): string {
  const spelled = trySpell(context, name, isAttribute);
  if (spelled === undefined) throw new XmlError(`${context.source.name} declares no namespace for ${name}`);
  return spelled;
}
