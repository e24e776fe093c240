// A conflict's place and values, in the user's words.
import { DELETED } from "../../align/conflicts.ts";
import { mapSides, mapThree, otherSide, type Side, type Three } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Meaning } from "../meaning.ts";
import { inWords } from "../named-settings.ts";
import type { Vocabulary } from "../vocabulary.ts";
import type { MergeProfile } from "./profile.ts";
import type { Token } from "./tokens.ts";
import { hasLiveText, isStruckOut } from "./tracked-deletions.ts";

const TRACKED_DELETION = "(deleted, as a tracked change)";
const LONGEST_EXCERPT = 40;
/** The first words of a larger element would point far from the conflict. */
const LARGEST_PLACE = 50_000;
const MOST_DETAILS = 4;
const LONGEST_VALUE = 80;

/** The label of an anchor that one side newly refers to and the other deleted. */
export const NEWLY_CITED = "the target of a new cross-reference";
/** Ends the label of a part or a definition that one side edited and the other deleted. */
export const EDITED = " edited";

const headingsByRoot = new WeakMap<XmlElement, XmlElement[]>();

/** The versions of a conflict, for a person to read. */
export function describeVersions(
  versions: Three<readonly XmlElement[]>,
  meanings: Three<Meaning>,
): Three<string> {
  const texts = mapThree(versions, (elements, version) =>
    elements
      .map((element) => readable(element, meanings[version]))
      .filter((text) => text.trim())
      .join(" ¶ "),
  );
  const isGone = mapThree(
    versions,
    (elements, version) =>
      elements.length > 0 && elements.every((element) => isStruckOut(element, meanings[version])),
  );
  const sides = mapSides((side) => {
    if (versions[side].length === 0) return versions.base.length ? DELETED : "(deleted this passage)";
    if (isGone[side] && !isGone.base) return TRACKED_DELETION;
    return withDetails(side, texts, versions, meanings);
  });
  return { ...sides, base: texts.base };
}

/** The same for some words of a paragraph. */
export function describeWords(versions: Three<readonly Token[]>, meanings: Three<Meaning>): Three<string> {
  const texts = mapThree(versions, (tokens, version) => quoted(tokens, meanings[version]));
  const elements = mapThree(versions, (tokens) => [
    ...new Set(
      tokens.flatMap(({ inlines, object }) => object ?? inlines.flatMap(({ wrappers }) => wrappers)),
    ),
  ]);
  const { vocabulary } = meanings.ours;
  const sides = mapSides((side) => {
    if (versions[side].length === 0) return versions.base.length ? DELETED : "(deleted this passage)";
    const isGone = hasLiveText(versions.base, vocabulary) && !hasLiveText(versions[side], vocabulary);
    return isGone && texts[side] === texts.base
      ? TRACKED_DELETION
      : withDetails(side, texts, elements, meanings);
  });
  return { ...sides, base: texts.base };
}

/** Where the words do not tell a side's version from the others, its settings have to. */
function withDetails(
  side: Side,
  texts: Three<string>,
  elements: Three<readonly XmlElement[]>,
  meanings: Three<Meaning>,
): string {
  const text = texts[side];
  if (text && text !== texts.base && text !== texts[otherSide(side)]) return text;
  const compared = text === texts.base ? "base" : otherSide(side);
  const [own, others] = [
    settingsIn(elements[side], meanings[side]),
    settingsIn(elements[compared], meanings[compared]),
  ];
  const added = [...own].flatMap(([key, label]) => (others.has(key) ? [] : label));
  const removed = [...others].flatMap(([key, label]) =>
    own.has(key) ? [] : `without ${label.replace(/^another /, "")}`,
  );
  const details = [...new Set(added.length ? added : removed)].slice(0, MOST_DETAILS).join(", ");
  const [first] = elements[side];
  if (!text)
    return `(${details || (first ? `an empty ${termFor(first.name, meanings[side].vocabulary)}` : "nothing")})`;
  return `${text} (${details || "formatted differently"})`;
}

/** Labels by keys that are equal in all versions. */
function settingsIn(elements: readonly XmlElement[], meaning: Meaning): Map<string, string> {
  const settings = new Map<string, string>();
  const { vocabulary } = meaning;
  const visited = new Set<XmlElement>();
  function visit(element: XmlElement): void {
    if (meaning.isNoise(element) || visited.has(element)) return;
    visited.add(element);
    const names = Object.keys(element.attributes);
    if (names.length === 0 && element.children.length === 0 && meaning.keyOf(element))
      settings.set(element.name, termFor(element.name, vocabulary));
    for (const name of names) {
      const meant = meaning.attributeOf(element, name);
      if (meant === undefined) continue;
      const style = meaning.styleBehind(element, name);
      if (style) for (const properties of style.elements()) visit(properties);
      else settings.set(`${element.name} ${name} ${meant}`, describeAttribute(element, name, meaning));
    }
    for (const child of element.elements()) visit(child);
  }
  for (const element of elements) visit(element);
  return settings;
}

/** Such as "margins top 720". The id by which a file refers to something means nothing to a reader, and is left out. */
export function describeAttribute(element: XmlElement, name: string, meaning: Meaning): string {
  const [owner, own] = [termFor(element.name, meaning.vocabulary), termFor(name, meaning.vocabulary)];
  const term = [...new Set([owner, own])].filter(Boolean).join(" ");
  const [value, meant] = [element.attributes[name], meaning.attributeOf(element, name)];
  if (value === undefined) return `no ${term}`;
  if (meant === NEWLY_CITED) return meant;
  const address = meant && /\b(https?:\/\/|mailto:)\S+/.exec(meant)?.[0];
  const isPlain = (meant === value || owner === "style") && value.length <= LONGEST_VALUE;
  if (address || isPlain) return `${term} ${address || value}`;
  return meant?.endsWith(EDITED) ? `${term}${EDITED}` : `another ${term}`;
}

/** What a user calls an element or an attribute. Most names only need spaces. */
export function termFor(name: string, { terms }: Vocabulary): string {
  const localName = name.replace(/.*[:}]/, "");
  return terms.get(name) ?? terms.get(localName) ?? inWords(name).toLowerCase();
}

export function quoted(tokens: readonly Token[], meaning: Meaning): string {
  const shown = tokens.filter(({ object }) => !meaning.vocabulary.anchors.has(object?.name ?? ""));
  return (shown.length ? shown : tokens)
    .map(({ object, content }) => (object ? describeObject(object, meaning) : content))
    .join("");
}

function isFieldCode(wrappers: readonly XmlElement[], { vocabulary }: Meaning): boolean {
  return vocabulary.codeHolders.has(wrappers.at(-1)?.name ?? "");
}

/** The words in an element, and the names of what else stands in its paragraphs. A conflict may lie in a field's code. */
function readable(element: XmlElement, meaning: Meaning, withCodes = true): string {
  const { paragraphs, anchors, terms } = meaning.vocabulary;
  if (meaning.isNoise(element)) return "";
  if (!paragraphs.has(element.name)) {
    const inner = paragraphsIn(element, meaning);
    if (inner.length)
      return inner
        .map((paragraph) => readable(paragraph, meaning, withCodes))
        .filter(Boolean)
        .join(" ");
    return meaning.textOf(element) || (terms.has(element.name) ? describeObject(element, meaning) : "");
  }
  return meaning
    .inlinesOf(element)
    .map(({ content, wrappers }) => {
      if (typeof content === "string") return withCodes || !isFieldCode(wrappers, meaning) ? content : "";
      return anchors.has(content.name) ? "" : describeObject(content, meaning);
    })
    .join("");
}

/** Such as `[picture]` or `[equation: x+1]`. */
function describeObject(object: XmlElement, meaning: Meaning): string {
  const term = termFor(object.name, meaning.vocabulary);
  const inner = paragraphsIn(object, meaning).map((paragraph) => readable(paragraph, meaning));
  const text = inner.length ? inner.join(" ") : meaning.textOf(object);
  // The only text of a picture is the numbers of its position.
  const isWorded = inner.length > 0 || /[^\d\s-]/.test(text);
  return term && `[${term}${isWorded && text.trim() ? `: ${text.trim()}` : ""}]`;
}

function paragraphsIn(element: XmlElement, meaning: Meaning): XmlElement[] {
  return element.elements().flatMap((child) => {
    if (meaning.isNoise(child)) return [];
    return meaning.vocabulary.paragraphs.has(child.name) ? child : paragraphsIn(child, meaning);
  });
}

/**
 * Such as `at "The first words…"`, from the nearest enclosing element with text; else the element's name.
 * With a profile that knows headings, the heading above comes first.
 */
export function describePlace(element: XmlElement, meaning: Meaning, profile?: MergeProfile): string {
  const heading = profile?.roleOf && headingAbove(element, profile);
  const paragraph = paragraphAround(element, meaning);
  const section = heading ? `under "${excerptOf(heading, meaning)}" ` : "";
  const isNarrowEnough = (outer: XmlElement): boolean => {
    const isBelowBody = outer === paragraph || outer.parent?.parent !== undefined;
    return isBelowBody && outer.end - outer.start < LARGEST_PLACE;
  };
  for (let outer = paragraph ?? element; outer.parent && isNarrowEnough(outer); outer = outer.parent) {
    const text = excerptOf(outer, meaning);
    if (text) return `${section}at "${text}"`;
  }
  return paragraph
    ? `${section}in a paragraph with no text`
    : `${section}in ${termFor(element.name, meaning.vocabulary)}`;
}

function paragraphAround(element: XmlElement | undefined, meaning: Meaning): XmlElement | undefined {
  return !element || meaning.vocabulary.paragraphs.has(element.name)
    ? element
    : paragraphAround(element.parent, meaning);
}

function headingAbove({ root, start }: XmlElement, profile: MergeProfile): XmlElement | undefined {
  const meaning = profile.meanings.ours;
  const headings = cached(headingsByRoot, root, () =>
    paragraphsIn(root, meaning).filter(
      (paragraph) => profile.roleOf?.(paragraph, "ours")?.kind === "heading" && excerptOf(paragraph, meaning),
    ),
  );
  const heading = headings.findLast((candidate) => candidate.start <= start);
  return heading && heading.end <= start ? heading : undefined;
}

function excerptOf(element: XmlElement, meaning: Meaning): string {
  const text = readable(element, meaning, false).trim();
  return text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text;
}
