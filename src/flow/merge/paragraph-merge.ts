import { type Chunk, mergeSequences } from "../../align/merge-sequences.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Sides,
  type Three,
  winnerOf,
} from "../../align/three.ts";
import { applyEdits } from "../../xml/edits.ts";
import { spell, tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { Controls } from "./controls.ts";
import { describeWords, quoted } from "./describe.ts";
import type { ElementMerger } from "./element-merger.ts";
import { type FormatChange, FormatMerge } from "./format-merge.ts";
import { inside } from "./importer.ts";
import { Neighbours } from "./neighbours.ts";
import { alignedInlines, matchTokens, startOf, type Token, tokensOf } from "./tokens.ts";
import { hasLiveText, isDeleted, isEditedInDeletion } from "./tracked-deletions.ts";
import { areAlike, type MergedInline, type Wrapper, wrappersFrom, writeInlines } from "./write-inlines.ts";

/** One paragraph of the result. */
interface MergedParagraph {
  /** Gives content the paragraph's tags and properties. */
  enclose(content: string): string;
  readonly inlines: MergedInline[];
}

/** Content, or the start of a further paragraph. */
type Output = MergedInline | MergedParagraph;

/** Merges a paragraph that both sides changed, word by word. Paragraphs that were split or joined merge as one text. */
export class ParagraphMerge {
  /** The first of ours, for whose place the markup is spelled. */
  readonly #home: XmlElement;
  readonly #formats: FormatMerge;
  #controls: Controls;

  constructor(
    private readonly tree: ElementMerger,
    private readonly paragraphs: Three<readonly XmlElement[]>,
  ) {
    this.#home = paragraphs.ours[0] as XmlElement;
    this.#formats = new FormatMerge(tree.profile, this.#home);
    this.#controls = new Controls([], tree.profile);
  }

  markup(): string {
    const { meanings } = this.tree.profile;
    const { vocabulary } = meanings.ours;
    const items = mapThree(this.paragraphs, (list, version) =>
      list.flatMap((paragraph, index) => [
        ...(index > 0 ? [startOf(paragraph, meanings[version])] : []),
        ...tokensOf(paragraph, meanings[version]),
      ]),
    );
    const keys = mapThree(items, (tokens) => tokens.map(({ content, format }) => content + format));
    const matches = mapSides((side) => matchTokens(items.base, items[side], vocabulary));
    if (isEditedInDeletion(items, vocabulary))
      return this.tree.conflict(this.paragraphs, this.#home.parent ?? this.#home);
    const isAnchor = ({ object }: Token): boolean => vocabulary.anchors.has(object?.name ?? "");
    const canStandTogether = (added: Sides<readonly Token[]>): boolean =>
      SIDES.some((side) => added[side].every(isAnchor));

    const firsts = mapThree(this.paragraphs, (list) => list[0] as XmlElement);
    const merged: MergedParagraph[] = [
      { enclose: (content) => this.#enclosed(firsts, content), inlines: [] },
    ];
    for (const output of this.#outputsOf(mergeSequences({ items, keys, matches, canStandTogether }))) {
      if ("enclose" in output) merged.push(output);
      else merged.at(-1)?.inlines.push(output);
    }
    return merged.map(({ enclose, inlines }) => enclose(this.#write(inlines))).join("");
  }

  /** A side's new paragraph, in the format that the other side gave all of these. Undefined if it gave them none. */
  formatAlike(side: Side, added: XmlElement): string | undefined {
    const { meanings } = this.tree.profile;
    const other = otherSide(side);
    const [model] = this.paragraphs[other] as [XmlElement];
    const formatKeys = new Set(
      this.paragraphs[other].map((paragraph) => meanings[other].formatKeyOf(paragraph)),
    );
    const { insertions, deletions } = meanings[other].vocabulary;
    const isRestyled =
      formatKeys.size === 1 &&
      !formatKeys.has(meanings[side].formatKeyOf(added)) &&
      this.#propertiesOf(model, false).every(
        (property) => property.descendantsNamed([...insertions, ...deletions]).length === 0,
      );
    const [before, after] = (["base", other] as const).map((version) =>
      this.paragraphs[version].flatMap((paragraph) =>
        tokensOf(paragraph, meanings[version]).filter(({ object }) => !object),
      ),
    ) as [Token[], Token[]];
    const kept = Array.from(matchTokens(before, after, meanings.base.vocabulary)).flatMap((match, index) => {
      const [base, formatted] = [before[index], after[match]];
      return base && formatted ? alignedInlines({ base, ours: formatted, theirs: formatted }) : [];
    });
    const change = this.#formats.commonChange(kept, other);
    if (!isRestyled && !change) return undefined;
    const content = this.#write(this.#take(side, tokensOf(added, meanings[side]), change) as MergedInline[]);
    return this.#enclosedAs(side, added, content, isRestyled ? { side: other, element: model } : undefined);
  }

  /** In OpenDocument, making a paragraph a heading changes its name. */
  #enclosed(paragraphs: Three<XmlElement>, content: string): string {
    const { ours, theirs } = paragraphs;
    const { name, contentStart } = tagsOf(ours);
    const tag =
      winnerOf(mapThree(paragraphs, (paragraph) => paragraph.name)) === "theirs"
        ? spell(ours, theirs.name)
        : name;
    const edits = this.tree.attributeEdits(paragraphs);
    const attributes = applyEdits(ours.source.text, edits, ours.start + `<${name}`.length, contentStart);
    const [opening, closing] = [false, true].map((isClosing) => {
      const properties = mapThree(paragraphs, (paragraph) => this.#propertiesOf(paragraph, isClosing));
      return this.tree
        .mergeChildren(properties, ours, undefined)
        .map(({ markup }) => markup)
        .join("");
    });
    return `<${tag}${attributes.replace(/\/>$/, ">")}${opening}${content}${closing}</${tag}>`;
  }

  /** The same for a paragraph that only one side has. It takes the properties of `model`. */
  #enclosedAs(
    side: Side,
    paragraph: XmlElement,
    content: string,
    model: Wrapper = { side, element: paragraph },
  ): string {
    const { name, contentStart } = tagsOf(paragraph);
    const parent = this.#home.parent ?? this.#home;
    const startTag =
      side === "ours"
        ? paragraph.source.text.slice(paragraph.start, contentStart)
        : this.tree.profile.importer.startTagOf(paragraph, inside(parent));
    const [opening, closing] = [false, true].map((isClosing) =>
      this.#propertiesOf(model.element, isClosing)
        .map((property) => this.tree.take(model.side, property, this.#home).markup)
        .join(""),
    );
    return `${startTag.replace(/\/>$/, ">")}${opening}${content}${closing}</${name}>`;
  }

  #propertiesOf(paragraph: XmlElement, isClosing: boolean): XmlElement[] {
    const { properties, closingProperties } = this.tree.profile.meanings.ours.vocabulary;
    return paragraph
      .elements()
      .filter(({ name }) => properties.has(name) && closingProperties.has(name) === isClosing);
  }

  #outputsOf(chunks: readonly Chunk<Token>[]): Output[] {
    this.#controls = new Controls(chunks, this.tree.profile);
    const neighbours = new Neighbours(chunks, this.#formats);
    const outputs: Output[][] = [];
    let clashing: Three<Token>[] = [];
    const endClash = (): void => {
      if (clashing.length) outputs.push(this.#clash(clashing, neighbours));
      clashing = [];
    };
    for (const [index, chunk] of chunks.entries()) {
      if (chunk.kind === "kept" && this.#clashes(chunk.item)) {
        clashing.push(chunk.item);
        continue;
      }
      endClash();
      if (chunk.kind === "kept") outputs.push(this.#kept(chunk.item));
      else if (chunk.kind === "conflict" || chunk.kind === "splitOrJoined")
        outputs.push(
          this.#rewordedAndReformatted(chunk.items, neighbours, index) ??
            this.#conflict(chunk.items, neighbours),
        );
      else outputs.push(this.#added(chunk.kind, chunk.items, neighbours, index));
    }
    endClash();
    return outputs.flat();
  }

  #clashes(tokens: Three<Token>): boolean {
    if (tokens.base.paragraph || winnerOf(mapThree(tokens, ({ format }) => format))) return false;
    return alignedInlines(tokens).some((inlines) => this.#formats.clashOf(inlines));
  }

  /** `winner` has its way where the formats clash. */
  #kept(tokens: Three<Token>, winner: Side = "ours"): Output[] {
    const paragraphs = mapThree(tokens, ({ paragraph }) => paragraph);
    if (isComplete<XmlElement>(paragraphs))
      return [{ enclose: (content) => this.#enclosed(paragraphs, content), inlines: [] }];
    const objects = mapThree(tokens, ({ object }) => object);
    const side = winnerOf(mapThree(tokens, ({ format }) => format));
    if (side && !objects.base) return this.#take(side, [tokens[side]]);
    return alignedInlines(tokens).map((inlines) => ({
      content: isComplete<XmlElement>(objects)
        ? { markup: this.tree.merge(objects) }
        : String(inlines.base.content),
      wrappers: this.#formats.merged(inlines, winner),
      clash: side ? undefined : this.#formats.clashOf(inlines) && inlines.ours.format + inlines.theirs.format,
    }));
  }

  /** One conflict for adjacent words to which the sides gave formats that exclude each other. */
  #clash(clashing: readonly Three<Token>[], neighbours: Neighbours): Output[] {
    const text = quoted(
      clashing.map(({ ours }) => ours),
      this.tree.profile.meanings.ours,
    );
    const clashes = clashing
      .flatMap(alignedInlines)
      .flatMap((inlines) => this.#formats.clashOf(inlines) ?? []);
    const described = mapSides(
      (side) => `${text} (${[...new Set(clashes.flatMap((clash) => clash[side]))].join(", ")})`,
    );
    const outputs = mapSides((side) => clashing.flatMap((tokens) => this.#kept(tokens, side)));
    return this.#raise(described, outputs, neighbours);
  }

  /** New words take the format that the other side gave the words around them. */
  #added(side: Side, tokens: readonly Token[], neighbours: Neighbours, index: number): Output[] {
    if (tokens.length === 0) return [];
    const { vocabulary } = this.tree.profile.meanings.ours;
    const other = otherSide(side);
    const around = neighbours.around(index);
    const isInDeletion =
      around.length === 2 &&
      around.every(
        (inlines) => isDeleted(inlines[other], vocabulary) && !isDeleted(inlines[side], vocabulary),
      );
    if (isInDeletion && hasLiveText(tokens, vocabulary))
      return this.#conflict({ base: [], ours: [], theirs: [], [side]: tokens }, neighbours);
    return this.#take(side, tokens, neighbours.changeAround(index, other));
  }

  #take(side: Side, tokens: readonly Token[], change?: FormatChange): Output[] {
    return tokens.flatMap(({ paragraph, inlines }): Output[] => {
      if (paragraph)
        return [{ enclose: (content) => this.#enclosedAs(side, paragraph, content), inlines: [] }];
      return inlines.map((inline) => ({
        content:
          typeof inline.content === "string"
            ? inline.content
            : { markup: this.tree.take(side, inline.content, this.#home).markup },
        wrappers: change ? this.#formats.changed(inline, change) : wrappersFrom(side, inline.wrappers),
      }));
    });
  }

  /** Where one side only formatted the words that the other replaced, the new words take that format. */
  #rewordedAndReformatted(
    versions: Three<readonly Token[]>,
    neighbours: Neighbours,
    index: number,
  ): Output[] | undefined {
    const writer = winnerOf(mapThree(versions, (tokens) => tokens.map(({ content }) => content).join("\0")));
    const spansParagraphs = Object.values(versions)
      .flat()
      .some(({ paragraph }) => paragraph);
    if (!writer || spansParagraphs) return undefined;
    const formatter = otherSide(writer);
    if (versions[formatter].length !== versions.base.length) return undefined;
    const old = versions.base.flatMap((base, at) => {
      const formatted = versions[formatter][at] as Token;
      return base.content === formatted.content
        ? alignedInlines({ base, ours: formatted, theirs: formatted })
        : [undefined];
    });
    const change = old.every((inlines) => inlines !== undefined) && this.#formats.soleChange(old, formatter);
    if (!change) return undefined;
    const inlines = versions[writer].flatMap((token) => token.inlines);
    // To single out words that the other side deleted is an edit of them. To format a whole passage is not.
    const canMerge = inlines.length
      ? inlines.every((inline) => !this.#formats.resists(inline, change))
      : neighbours
          .around(index)
          .some((neighbour) => this.#formats.soleChange([...old, neighbour], formatter));
    return canMerge ? this.#take(writer, versions[writer], change) : undefined;
  }

  #conflict(versions: Three<readonly Token[]>, neighbours: Neighbours): Output[] {
    const outputs = mapSides((side) => this.#take(side, versions[side]));
    return this.#raise(describeWords(versions, this.tree.profile.meanings), outputs, neighbours);
  }

  #raise(described: Sides<string>, outputs: Sides<Output[]>, neighbours: Neighbours): Output[] {
    const inlines = mapSides((side) =>
      outputs[side]
        .filter((output): output is MergedInline => !("enclose" in output))
        .map((output) => this.#controls.updated(output)),
    );
    const wrappers = this.#sharedWrappers(inlines, neighbours);
    const outcome = this.tree.raise(this.#home, described, () => {
      if (SIDES.some((side) => inlines[side].length < outputs[side].length)) return undefined;
      if (SIDES.some((side) => this.#controls.arePartOfOne(inlines[side], wrappers.length))) return undefined;
      const markups = mapSides((side) =>
        this.#write(
          inlines[side].map((inline) => ({
            ...inline,
            wrappers: inline.wrappers.slice(wrappers.length),
          })),
        ),
      );
      return this.tree.profile.marks?.words(markups, this.#home);
    });
    return typeof outcome === "string"
      ? outputs[outcome]
      : [{ content: { markup: outcome.marked }, wrappers }];
  }

  /** The links and controls that are there whichever side wins. The marks go inside them. */
  #sharedWrappers(inlines: Sides<readonly MergedInline[]>, neighbours: Neighbours): readonly Wrapper[] {
    const { profile } = this.tree;
    const { insertions, deletions } = profile.meanings.ours.vocabulary;
    const candidates = (inlines.ours[0] ?? inlines.theirs[0])?.wrappers ?? [];
    const end = candidates.findIndex((wrapper, depth) => {
      const { element } = wrapper;
      const isOnSide = (side: Side): boolean => {
        const own = inlines[side][0]?.wrappers[depth];
        if (inlines[side].length === 0) return neighbours.holdsKeptText(element);
        return (
          own !== undefined &&
          areAlike(wrapper, own, profile) &&
          inlines[side].every(({ wrappers }) => wrappers[depth]?.element === own.element)
        );
      };
      const isTracked = insertions.has(element.name) || deletions.has(element.name);
      return isTracked || this.#formats.isFormat(element) || !SIDES.every(isOnSide);
    });
    return end < 0 ? candidates : candidates.slice(0, end);
  }

  #write(inlines: readonly MergedInline[]): string {
    return writeInlines(
      inlines.map((inline) => this.#controls.updated(inline)),
      this.#home,
      this.tree.profile,
    );
  }
}
