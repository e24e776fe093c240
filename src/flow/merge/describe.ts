import { CHANGED, DELETED } from "../../align/conflicts.ts";
import { mapSides, mapThree, type Side, type Sides, type Three } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Meaning } from "../meaning.ts";
import type { Token } from "./tokens.ts";
import { hasLiveText } from "./tracked-deletions.ts";

const TRACKED_DELETION = "(deleted, as a tracked change)";
const LONGEST_EXCERPT = 40;
/** The first words of a larger element would point far from the conflict. */
const LARGEST_PLACE = 50_000;
const LONGEST_MARKUP = 200;

/** Both sides of a conflict, for a person to read. */
export function describeVersions(
  versions: Three<readonly XmlElement[]>,
  meanings: Three<Meaning>,
): Sides<string> {
  const texts = mapThree(versions, (elements, version) =>
    elements.map((element) => meanings[version].textOf(element)).join(" ¶ "),
  );
  function describe(side: Side): string {
    if (versions[side].length === 0) return versions.base.length ? DELETED : "(nothing)";
    if (texts[side].trim())
      return texts[side] === texts.base ? `${texts[side]} (formatted or filled differently)` : texts[side];
    const markup = versions[side].map((element) => element.markup).join("");
    return markup.length <= LONGEST_MARKUP ? markup : CHANGED;
  }
  return mapSides(describe);
}

/** The same for a stretch of a paragraph. */
export function describeWords(versions: Three<readonly Token[]>, meanings: Three<Meaning>): Sides<string> {
  const texts = mapThree(versions, (tokens, version) => quoted(tokens, meanings[version]));
  return mapSides((side) => {
    if (!texts[side]) return DELETED;
    if (versions.base.length && texts[side] === texts.base) {
      const { vocabulary } = meanings[side];
      const isGone = hasLiveText(versions.base, vocabulary) && !hasLiveText(versions[side], vocabulary);
      return isGone ? TRACKED_DELETION : `${texts[side]} (formatted differently)`;
    }
    return texts[side];
  });
}

export function quoted(tokens: readonly Token[], meaning: Meaning): string {
  return tokens
    .map(({ object, content }) => (object ? meaning.textOf(object) || "[object]" : content))
    .join("");
}

/** Such as `at "The first words…"`, from the nearest enclosing element with text; else the element's name. */
export function describePlace(element: XmlElement, meaning: Meaning): string {
  for (
    let outer = element;
    outer.parent?.parent && outer.end - outer.start < LARGEST_PLACE;
    outer = outer.parent
  ) {
    const text = meaning.textOf(outer).trim();
    if (text) return `at "${text.length > LONGEST_EXCERPT ? `${text.slice(0, LONGEST_EXCERPT)}…` : text}"`;
  }
  return meaning.vocabulary.paragraphs.has(element.name)
    ? "in a paragraph with no text"
    : `in ${element.localName}`;
}
