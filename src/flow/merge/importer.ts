import { cached } from "../../support/collections.ts";
import { applyEdits, attributeEdits, type Edit, insertion, removal } from "../../xml/edits.ts";
import { escapeAttribute } from "../../xml/escape.ts";
import { tagsOf, trySpell } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** Where imported markup will stand. */
export interface Destination {
  readonly part: string;
  readonly namespaces: ReadonlyMap<string, string>;
}

export function inside({ source, namespaces }: XmlElement): Destination {
  return { part: source.name, namespaces };
}

/** Brings markup from theirs into the result, together with what it refers to. */
export abstract class Importer {
  readonly #foreignPrefixes = new WeakMap<object, WeakMap<object, [string, string][]>>();

  /** The value that an attribute of theirs must have in the result. Undefined drops it. */
  abstract translate(element: XmlElement, name: string, value: string, part: string): string | undefined;

  protected leavesBehind(_element: XmlElement): boolean {
    return false;
  }

  /** `extra` are further edits within the element, which win over ours where they overlap. */
  markupOf(element: XmlElement, destination: Destination, extra: readonly Edit[] = []): string {
    const edits = [...extra];
    const visit = (inner: XmlElement): void => {
      if (inner !== element && this.leavesBehind(inner)) {
        edits.push(removal(inner));
        return;
      }
      edits.push(...this.#translations(inner, destination));
      for (const child of inner.children) if (typeof child !== "string") visit(child);
    };
    visit(element);
    return this.#spliced(element, element.end, edits, destination);
  }

  /** Only the start tag, as the source has it: it ends in `/>` if the element is empty. */
  startTagOf(element: XmlElement, destination: Destination): string {
    return this.#spliced(
      element,
      tagsOf(element).contentStart,
      this.#translations(element, destination),
      destination,
    );
  }

  #translations(element: XmlElement, { part }: Destination): Edit[] {
    const changed: Record<string, string | undefined> = {};
    for (const [name, value] of Object.entries(element.attributes)) {
      const translated = this.translate(element, name, value, part);
      if (translated !== value) changed[name] = translated;
    }
    return Object.keys(changed).length ? attributeEdits(element, changed) : [];
  }

  #spliced(element: XmlElement, end: number, edits: readonly Edit[], destination: Destination): string {
    const afterName = element.start + "<".length + tagsOf(element).name.length;
    const declarations = insertion(afterName, this.#declarations(element, destination));
    return applyEdits(element.source.text, [declarations, ...edits], element.start, end);
  }

  /** The markup keeps its own prefixes, and declares those that mean something else at the destination. */
  #declarations(element: XmlElement, { namespaces }: Destination): string {
    const inherited = element.parent?.namespaces;
    if (!inherited) return "";
    const foreign = cached(
      cached(this.#foreignPrefixes, inherited, () => new WeakMap()),
      namespaces,
      () =>
        [...new Map([["", ""], ...inherited])].filter(
          ([prefix, uri]) => (namespaces.get(prefix) ?? "") !== uri,
        ),
    );
    if (foreign.length === 0) return "";
    const { markup } = element;
    const startTag = markup.slice(0, tagsOf(element).contentStart - element.start);
    const attributeFor = (prefix: string): string => (prefix ? `xmlns:${prefix}` : "xmlns");
    const needed = new Map(foreign.filter(([prefix]) => markup.includes(prefix)));

    // Markup Compatibility (ECMA-376 part 3): a reader skips an unknown namespace only if mc:Ignorable lists it.
    const optional = (element.root.attributes["mc:Ignorable"] ?? "")
      .split(/\s+/)
      .filter((prefix) => prefix && needed.has(prefix));
    const ignorable = element.attributes["mc:Ignorable"]
      ? undefined
      : trySpell(element, "mc:Ignorable", true);
    const compatibility = optional.length
      ? foreign.find(([prefix]) => ignorable?.startsWith(`${prefix}:`))
      : undefined;
    if (compatibility) needed.set(...compatibility);
    const declared = [...needed]
      .filter(([prefix]) => !startTag.includes(`${attributeFor(prefix)}=`))
      .map(([prefix, uri]) => ` ${attributeFor(prefix)}="${escapeAttribute(uri)}"`);
    return declared.join("") + (optional.length && ignorable ? ` ${ignorable}="${optional.join(" ")}"` : "");
  }
}
