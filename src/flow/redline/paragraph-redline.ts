import { mapSides, SIDES, type Side, type Sides, type Three } from "../../align/three.ts";
import { applyEdits } from "../../xml/edits.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Inline } from "../meaning.ts";
import type { ElementMerger } from "../merge/element-merger.ts";
import { alignedInlines, matchTokens, type Token, tokensOf } from "../merge/tokens.ts";
import { type MergedInline, type Wrapper, wrappersFrom, writeInlines } from "../merge/write-inlines.ts";
import type { RedlineMarks } from "./marks.ts";
import { regionsOf } from "./regions.ts";
import { fieldSpans, unmatchChangedFields } from "./whole-fields.ts";

/** What a paragraph's redline hands back to the redline of the tree. */
export interface ElementRedliner extends ElementMerger {
  readonly marks: RedlineMarks;
  /** Two versions of an object with the changes marked inside it, if they all can be. */
  markedWithin(objects: Sides<XmlElement>): string | undefined;
  /** For what holds no text: a tracked change of format if there is such a thing, else the new version. */
  changedProperties(versions: Partial<Sides<XmlElement | undefined>>, parent: XmlElement): string;
}

/** Marks the changes between two versions of a paragraph, word by word. */
export class ParagraphRedline {
  readonly #home: XmlElement;
  /** The links and controls that both versions have, as ours has them. Marks go inside these, and around all others. */
  readonly #shared = new Map<XmlElement, XmlElement>();
  /** The markup of the objects that both versions have, by ours. */
  readonly #objects = new Map<XmlElement, string>();

  constructor(
    private readonly tree: ElementRedliner,
    private readonly paragraphs: Three<XmlElement>,
  ) {
    this.#home = paragraphs.ours;
  }

  markup(): string {
    const tokens = mapSides((side) => tokensOf(this.paragraphs[side], this.tree.profile.meanings[side]));
    const written: MergedInline[] = [];
    let kept: Sides<Inline>[] = [];
    for (const region of regionsOf(tokens, this.#match(tokens))) {
      if ("kept" in region) {
        const { ours, theirs } = region.kept;
        kept.push(...alignedInlines({ base: ours, ours, theirs }));
        continue;
      }
      const changed = mapSides((side) => region.changed[side].flatMap((token) => token.inlines));
      written.push(...this.#kept(kept), ...SIDES.flatMap((side) => this.#marked(changed[side], side)));
      kept = [];
    }
    return this.#enclosed(this.#write([...written, ...this.#kept(kept)]));
  }

  #match(tokens: Sides<readonly Token[]>): Int32Array {
    const { marks, profile } = this.tree;
    const matches = matchTokens(tokens.ours, tokens.theirs, profile.meanings.ours.vocabulary);
    const arePartners = (index: number): boolean => {
      const [ours, theirs] = [tokens.ours[index], tokens.theirs[matches[index] ?? -1]];
      if (!ours || !theirs) return false;
      if (!alignedInlines({ base: ours, ours, theirs }).every((inlines) => this.#share(inlines)))
        return false;
      if (!ours.object || !theirs.object) return true;
      const markup = this.tree.markedWithin({ ours: ours.object, theirs: theirs.object });
      if (markup !== undefined) this.#objects.set(ours.object, markup);
      // An object in another format would be written twice, along with the marks in it.
      return markup !== undefined && (ours.content === theirs.content || ours.format === theirs.format);
    };
    for (const index of matches.keys()) if (!arePartners(index)) matches[index] = -1;
    const spans = mapSides((side) =>
      fieldSpans(tokens[side].map(({ object }) => (object ? marks.fieldEdges(object) : []))),
    );
    unmatchChangedFields(
      matches,
      spans,
      (ours, theirs) =>
        ours.last - ours.first === theirs.last - theirs.first &&
        !matches.subarray(ours.first, ours.last).includes(-1),
    );
    return matches;
  }

  /** Pairs the links and controls around two versions of an inline. False if they differ, or have other partners. */
  #share(inlines: Sides<Inline>): boolean {
    const { meanings } = this.tree.profile;
    const { ours, theirs } = mapSides((side) =>
      leading(inlines[side].wrappers, (one) => !this.#isFormat(one)),
    );
    const areAlike = (old: XmlElement, other: XmlElement | undefined): boolean =>
      old.name === other?.name &&
      meanings.ours.formatKeyOf(old) === meanings.theirs.formatKeyOf(other) &&
      (this.#shared.has(other) ? this.#shared.get(other) === old : !this.#shared.has(old));
    if (ours.length !== theirs.length || !ours.every((old, depth) => areAlike(old, theirs[depth])))
      return false;
    for (const [depth, old] of ours.entries())
      this.#shared.set(old, old).set(theirs[depth] as XmlElement, old);
    return true;
  }

  #kept(pairs: readonly Sides<Inline>[]): MergedInline[] {
    const isSameChange = (left: Sides<Inline>, right: Sides<Inline>): boolean =>
      SIDES.every((side) => left[side].wrappers.at(-1) === right[side].wrappers.at(-1));
    return runsOf(pairs, isSameChange).flatMap((run) => {
      const inlines = mapSides((side) => run.map((pair) => pair[side]));
      const [{ ours, theirs }] = run as [Sides<Inline>];
      if (ours.format === theirs.format)
        return inlines.ours.map((inline) => this.#mergedInline(inline, "ours", true));
      const markups = mapSides((side) => this.#inner(inlines[side], side));
      const markup = this.tree.marks.reformatted(markups, this.#home);
      if (markup === undefined) return SIDES.flatMap((side) => this.#marked(inlines[side], side));
      return { content: { markup }, wrappers: this.#outer(ours) };
    });
  }

  #marked(inlines: readonly Inline[], side: Side): MergedInline[] {
    const holderOf = (inline: Inline): XmlElement | undefined => this.#outer(inline).at(-1)?.element;
    return runsOf(inlines, (left, right) => holderOf(left) === holderOf(right)).map((run) => ({
      content: { markup: this.tree.marks.words(this.#inner(run, side), side, this.#home) },
      wrappers: this.#outer(run[0] as Inline),
    }));
  }

  /** The wrappers that stay outside a mark. */
  #outer({ wrappers }: Inline): Wrapper[] {
    const outer = leading(wrappers, (wrapper) => this.#shared.has(wrapper));
    return wrappersFrom(
      "ours",
      outer.map((wrapper) => this.#shared.get(wrapper) ?? wrapper),
    );
  }

  #inner(inlines: readonly Inline[], side: Side): string {
    return this.#write(
      inlines.map((inline) =>
        this.#mergedInline({ ...inline, wrappers: inline.wrappers.slice(this.#outer(inline).length) }, side),
      ),
    );
  }

  #mergedInline({ content, wrappers }: Inline, side: Side, isKept = false): MergedInline {
    const markupOf = (object: XmlElement): string =>
      (isKept ? this.#objects.get(object) : undefined) ?? this.tree.take(side, object, this.#home).markup;
    return {
      content: typeof content === "string" ? content : { markup: markupOf(content) },
      wrappers: wrappersFrom(side, wrappers),
    };
  }

  #enclosed(content: string): string {
    const { meanings } = this.tree.profile;
    const { name, contentStart } = tagsOf(this.#home);
    const edits = this.tree.attributeEdits(this.paragraphs);
    const startTag = applyEdits(this.#home.source.text, edits, this.#home.start, contentStart);
    const properties = mapSides((side) =>
      this.paragraphs[side].elements().find((child) => meanings[side].vocabulary.properties.has(child.name)),
    );
    const keys = mapSides((side) => (properties[side] ? meanings[side].keyOf(properties[side]) : ""));
    const opening =
      keys.ours === keys.theirs
        ? (properties.ours?.markup ?? "")
        : this.tree.changedProperties(properties, this.#home);
    return `${startTag.replace(/\/>$/, ">")}${opening}${content}</${name}>`;
  }

  #isFormat(wrapper: XmlElement): boolean {
    return this.tree.profile.formats?.isFormat(wrapper) === true;
  }

  #write(inlines: readonly MergedInline[]): string {
    return writeInlines(inlines, this.#home, this.tree.profile);
  }
}

function leading<T>(items: readonly T[], holds: (item: T) => boolean): readonly T[] {
  const end = items.findIndex((item) => !holds(item));
  return end < 0 ? items : items.slice(0, end);
}

function runsOf<T>(items: readonly T[], belongTogether: (left: T, right: T) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    if (run && belongTogether(run[0] as T, item)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}
