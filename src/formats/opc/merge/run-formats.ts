import { mapSides, SIDES, type Sides, type Version } from "../../../align/three.ts";
import { termFor } from "../../../flow/merge/describe.ts";
import { inside } from "../../../flow/merge/importer.ts";
import type { MergeProfile, TextFormats, TextProperty } from "../../../flow/merge/profile.ts";
import { type Vocabulary, words } from "../../../flow/vocabulary.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { isRelationshipAttribute } from "../meaning.ts";

/** In the order of the schema. Word's extensions come after its own properties, and before a tracked change. */
export const WORD_RUN_ORDER = `
  ins del moveFrom moveTo rStyle rFonts b bCs i iCs caps smallCaps strike dstrike outline shadow emboss imprint
  noProof snapToGrid vanish webHidden color spacing w kern position sz szCs highlight u effect bdr shd fitText
  vertAlign rtl cs em lang eastAsianLayout specVanish oMath`;
const ORDER = [
  ...words(WORD_RUN_ORDER).map((name) => `w:${name}`),
  ...words(`
    glow shadow reflection textOutline textFill scene3d props3d ligatures numForm numSpacing stylisticSets
    cntxtAlts`).map((name) => `w14:${name}`),
  "w:rPrChange",
  ...words(`
    ln solidFill effectLst highlight uLn uFill latin ea cs sym hlinkClick hlinkMouseOver rtl
    extLst`).map((name) => `a:${name}`),
];
/** DrawingML allows one of each group, so a group is one property. */
const ALTERNATIVES = new Map([
  ...words("a:noFill a:gradFill a:blipFill a:pattFill a:grpFill").map(
    (name) => [name, "a:solidFill"] as const,
  ),
  ["a:effectDag", "a:effectLst"],
  ["a:uLnTx", "a:uLn"],
  ["a:uFillTx", "a:uFill"],
]);
const INCIDENTAL = new Set(words("w:lang w:noProof w:webHidden @lang @altLang @noProof"));
const PROPERTIES_OF_RUN = new Map([
  ["w:r", "w:rPr"],
  ["a:r", "a:rPr"],
]);

/** The formats of runs in Word and in DrawingML. Each child of a run's properties is one, as is each `@attribute`. */
export class RunFormats implements TextFormats {
  constructor(private readonly profile: MergeProfile) {}

  isFormat({ name }: XmlElement): boolean {
    return PROPERTIES_OF_RUN.has(name);
  }

  propertiesOf([run]: readonly XmlElement[], version: Version): Map<string, TextProperty> | undefined {
    if (!run) return undefined;
    const meaning = this.profile.meanings[version];
    const properties = new Map<string, TextProperty>();
    const add = (name: string, key: string | undefined, label: string): void => {
      if (key) properties.set(name, { key, label, isIncidental: INCIDENTAL.has(name) });
    };
    const holder = holderIn(run);
    if (!holder) return properties;
    for (const name in holder.attributes)
      add(`@${name}`, meaning.attributeOf(holder, name), describeSetting(holder, meaning.vocabulary, name));
    for (const child of holder.elements())
      add(nameOf(child), meaning.keyOf(child), describeSetting(child, meaning.vocabulary));
    return properties;
  }

  blend(runs: Sides<readonly XmlElement[]>, fromTheirs: ReadonlySet<string>, paragraph: XmlElement): string {
    const holders = mapSides((side) => holderIn(runs[side][0] as XmlElement));
    const attributes: Record<string, string> = {};
    const children: { rank: number; markup: string }[] = [];
    for (const side of SIDES) {
      const isTaken = (name: string): boolean => fromTheirs.has(name) === (side === "theirs");
      for (const [name, value] of Object.entries(holders[side]?.attributes ?? {}))
        if (isTaken(`@${name}`)) attributes[name] = value;
      for (const child of holders[side]?.elements() ?? []) {
        if (!isTaken(nameOf(child))) continue;
        const rank = ORDER.indexOf(nameOf(child));
        const markup =
          side === "ours" ? child.markup : this.profile.importer.markupOf(child, inside(paragraph));
        children.push({ rank: rank < 0 ? ORDER.indexOf("w:rPrChange") - 0.5 : rank, markup });
      }
    }
    const content = children
      .sort((left, right) => left.rank - right.rank)
      .map(({ markup }) => markup)
      .join("");
    const { name } = runs.ours[0] as XmlElement;
    const holder = newElement(paragraph, PROPERTIES_OF_RUN.get(name) ?? "", attributes, content);
    return newElement(paragraph, name, {}, content || Object.keys(attributes).length ? holder : "");
  }
}

function holderIn(run: XmlElement): XmlElement | undefined {
  return run.child(PROPERTIES_OF_RUN.get(run.name) ?? "");
}

function nameOf({ name }: XmlElement): string {
  return ALTERNATIVES.get(name) ?? name;
}

/** Such as "size 14 pt": an element that is a property, or an attribute that is one. */
function describeSetting(element: XmlElement, vocabulary: Vocabulary, attribute?: string): string {
  const term = termFor(attribute ?? element.name, vocabulary);
  const values = attribute
    ? [element.attributes[attribute]]
    : [element, ...element.descendants()].flatMap(({ attributes }) =>
        Object.entries(attributes).flatMap(([name, value]) => (isRelationshipAttribute(name) ? [] : value)),
      );
  // Word counts in half points, and DrawingML in hundredths.
  if (term === "size" && Number(values[0])) return `size ${Number(values[0]) / (attribute ? 100 : 2)} pt`;
  return [term, ...new Set(values)].join(" ");
}
