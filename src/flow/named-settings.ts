// Settings that no reader has a model of, as named values, so that a diff can still say which one changed.
import type { Properties } from "../sheet/model.ts";
import { groupBy } from "../support/collections.ts";
import { shortDigest } from "../support/digest.ts";
import type { XmlElement } from "../xml/tree.ts";
import type { Meaning } from "./meaning.ts";

const WORDLESS = "\0";

/** A value that has no words, such as a picture. A diff says only that it changed. */
export function wordless(key: string): string {
  return WORDLESS + shortDigest(key);
}

export function isWordless(value: string | undefined): boolean {
  return value?.startsWith(WORDLESS) ?? false;
}

/** A format's own words. Each has a fallback. */
export interface Naming {
  /** What users call an element or an attribute, by its full name. "" leaves the name out. */
  termFor?(name: string): string | undefined;
  /** What tells an element from others of its name, such as a style's name. */
  identityOf?(element: XmlElement): string | undefined;
  /** An attribute's value in words. */
  attributeValueOf?(element: XmlElement, attribute: string): string | undefined;
  /** All of an element as one value, where its parts mean little on their own. */
  wholeValueOf?(element: XmlElement): string | undefined;
  /** The element that an attribute refers to, if its settings count as the referring element's own. */
  targetOf?(element: XmlElement, attribute: string): XmlElement | undefined;
  /** Whether an element is told of elsewhere. */
  skips?(element: XmlElement): boolean;
  /** Whether only an element's attributes and child elements count, and not its text. */
  ignoresTextOf?(element: XmlElement): boolean;
}

/** Such as `{ "page setup orientation": "landscape" }`. */
export function namedSettings(
  elements: readonly XmlElement[],
  meaning: Meaning,
  naming: Naming = {},
): Properties {
  const settings = new Map<string, string>();
  const termFor = (name: string): string => naming.termFor?.(name) ?? inWords(name);
  const labelOf = (element: XmlElement): string =>
    joinWords(termFor(element.name), naming.identityOf?.(element));

  /** Styles may refer to each other in a circle. */
  const openTargets = new Set<XmlElement>();

  const set = (name: string, value: string): void => {
    settings.set(name, settings.has(name) ? `${settings.get(name)}; ${value}` : value);
  };
  const addAll = (siblings: readonly XmlElement[], path: string): void => {
    const meaningful = siblings.filter(
      (element) => !naming.skips?.(element) && meaning.keyOf(element) !== "",
    );
    for (const [label, namesakes] of groupBy(meaningful, labelOf))
      namesakes.forEach((element, index) => {
        add(element, joinWords(path, label, label && index > 0 ? String(index + 1) : ""));
      });
  };
  const add = (element: XmlElement, path: string): void => {
    const whole = naming.wholeValueOf?.(element);
    if (whole === undefined) addParts(element, path);
    else set(path, whole);
  };
  const addParts = (element: XmlElement, path: string): void => {
    const attributes = Object.entries(element.attributes).flatMap(([name, spelled]) => {
      const meant = meaning.attributeOf(element, name);
      if (meant === undefined) return [];
      const target = naming.targetOf?.(element, name);
      if (target && !openTargets.has(target)) {
        openTargets.add(target);
        addParts(target, joinWords(path, termFor(name)));
        openTargets.delete(target);
        return [];
      }
      // A reference means its target, of which only a key is known.
      return [
        [
          name,
          naming.attributeValueOf?.(element, name) ?? (meant === spelled ? meant : wordless(meant)),
        ] as const,
      ];
    });
    for (const [name, value] of attributes) set(joinWords(path, termFor(name)), value);
    const children = element.elements();
    const hasSettings = meaning.attributesOf(element).length > 0;
    if (naming.ignoresTextOf?.(element)) addAll(children, path);
    else if (meaning.vocabulary.paragraphs.has(element.name)) set(path, meaning.textOf(element));
    else if (children.length > 0) addAll(children, path);
    else if (element.text.trim() || !hasSettings) set(path, element.text.trim() || "on");
  };
  addAll(elements, "");
  return Object.fromEntries(settings);
}

/** `w:pageMargins` and `style:page-margins` are both "page margins". */
export function inWords(name: string): string {
  return name
    .replace(/^.*[:}]/, "")
    .replaceAll("-", " ")
    .replace(/(?<=[a-z])[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
}

function joinWords(...words: (string | undefined)[]): string {
  return words.filter(Boolean).join(" ");
}
