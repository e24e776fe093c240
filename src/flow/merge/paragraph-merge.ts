import { DELETED } from "../../align/conflicts.ts";
import { mergeSequences, type Step } from "../../align/merge-sequences.ts";
import { isComplete, mapSides, mapThree, SIDES, type Side, type Three, winnerOf } from "../../align/three.ts";
import { applyEdits } from "../../xml/edits.ts";
import { spell, tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { inside } from "./carrier.ts";
import { matchTokens, startOf, type Token, tokensOf } from "./tokens.ts";
import type { TreeMerge } from "./tree-merge.ts";
import { type Fragment, writeFragments } from "./write-fragments.ts";

/** The one property that stands after a paragraph's content. */
const CLOSING_PROPERTY = "a:endParaRPr";

/** One paragraph of the result. */
interface MergedParagraph {
  /** Gives content the paragraph's tags and properties. */
  enclose(content: string): string;
  readonly fragments: Fragment[];
}

/** Content, or the start of a further paragraph. */
type Part = Fragment | MergedParagraph;

/** Merges a paragraph that both sides changed, word by word. Paragraphs that were split or joined merge as one text. */
export class ParagraphMerge {
  /** The first of ours, for whose place the markup is spelled. */
  readonly #home: XmlElement;

  constructor(
    private readonly tree: TreeMerge,
    private readonly paragraphs: Three<readonly XmlElement[]>,
  ) {
    this.#home = paragraphs.ours[0] as XmlElement;
  }

  markup(): string {
    const { meanings } = this.tree.profile;
    const items = mapThree(this.paragraphs, (list, version) =>
      list.flatMap((paragraph, index) => [
        ...(index > 0 ? [startOf(paragraph, meanings[version])] : []),
        ...tokensOf(paragraph, meanings[version]),
      ]),
    );
    const keys = mapThree(items, (tokens) => tokens.map(({ content, format }) => content + format));
    const matches = mapSides((side) => matchTokens(items.base, items[side]));

    const firsts = mapThree(this.paragraphs, (list) => list[0] as XmlElement);
    const merged: MergedParagraph[] = [
      { enclose: (content) => this.#enclosed(firsts, content), fragments: [] },
    ];
    for (const step of mergeSequences({ items, keys, matches })) {
      for (const part of this.#partsOf(step)) {
        if ("enclose" in part) merged.push(part);
        else merged.at(-1)?.fragments.push(part);
      }
    }
    return merged.map(({ enclose, fragments }) => enclose(this.#write(fragments))).join("");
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

  /** The same for a paragraph that only one side has. */
  #enclosedAs(side: Side, paragraph: XmlElement, content: string): string {
    const { name, contentStart } = tagsOf(paragraph);
    const parent = this.#home.parent ?? this.#home;
    const startTag =
      side === "ours"
        ? paragraph.source.text.slice(paragraph.start, contentStart)
        : this.tree.profile.carrier.carryStartTag(paragraph, inside(parent));
    const [opening, closing] = [false, true].map((isClosing) =>
      this.#propertiesOf(paragraph, isClosing)
        .map((property) => this.tree.take(side, property, this.#home).markup)
        .join(""),
    );
    return `${startTag.replace(/\/>$/, ">")}${opening}${content}${closing}</${name}>`;
  }

  #propertiesOf(paragraph: XmlElement, isClosing: boolean): XmlElement[] {
    const { properties } = this.tree.profile.meanings.ours.vocabulary;
    return paragraph
      .elements()
      .filter(({ name }) => properties.has(name) && (name === CLOSING_PROPERTY) === isClosing);
  }

  #partsOf(step: Step<Token>): Part[] {
    if (step.kind === "conflict" || step.kind === "intertwined")
      return this.#rewordedAndReformatted(step.items) ?? this.#conflict(step.items);
    if (step.kind !== "kept") return this.#take(step.kind, step.items);
    const paragraphs = mapThree(step.item, ({ paragraph }) => paragraph);
    if (isComplete<XmlElement>(paragraphs))
      return [{ enclose: (content) => this.#enclosed(paragraphs, content), fragments: [] }];
    const side = winnerOf(mapThree(step.item, ({ format }) => format));
    if (!side) return this.#conflict(mapThree(step.item, (token) => [token]));
    const { base, ours, theirs } = mapThree(step.item, ({ object }) => object);
    if (!base || !ours || !theirs) return this.#take(side, [step.item[side]]);
    const wrappers = step.item[side].pieces[0]?.wrappers ?? [];
    return [{ content: { markup: this.tree.merge({ base, ours, theirs }) }, wrappers, side }];
  }

  #take(side: Side, tokens: readonly Token[]): Part[] {
    return tokens.flatMap(({ paragraph, pieces }): Part[] => {
      if (paragraph)
        return [{ enclose: (content) => this.#enclosedAs(side, paragraph, content), fragments: [] }];
      return pieces.map(({ content, wrappers }) => ({
        content:
          typeof content === "string"
            ? content
            : { markup: this.tree.take(side, content, this.#home).markup },
        wrappers,
        side,
      }));
    });
  }

  /** Where one side only formatted the words that the other replaced, the new words take that format. */
  #rewordedAndReformatted(versions: Three<readonly Token[]>): Part[] | undefined {
    if (
      Object.values(versions)
        .flat()
        .some(({ paragraph }) => paragraph)
    )
      return undefined;
    const texts = mapThree(versions, (tokens) => tokens.map(({ content }) => content).join(""));
    const formats = mapThree(versions, soleFormatOf);
    const [writer, formatter] = [winnerOf(texts), winnerOf(formats)];
    if (!writer || !formatter || !isComplete(formats)) return undefined;
    const wrappers = versions[formatter][0]?.pieces[0]?.wrappers ?? [];
    // A link or a tracked change is about the old words.
    const isFormatting = wrappers.every(({ name }) =>
      this.tree.profile.meanings.ours.vocabulary.optional.has(name),
    );
    if (formats[formatter] === formats[writer]) return this.#take(writer, versions[writer]);
    return isFormatting ? [{ content: texts[writer], wrappers, side: formatter }] : undefined;
  }

  #conflict(versions: Three<readonly Token[]>): Part[] {
    const texts = mapThree(versions, (tokens) =>
      tokens.map(({ object, content }) => (object ? "[object]" : content)).join(""),
    );
    const described = mapSides((side) =>
      texts[side] === texts.base && texts.base
        ? `${texts.base} (formatted differently)`
        : texts[side] || DELETED,
    );
    const parts = mapSides((side) => this.#take(side, versions[side]));
    const outcome = this.tree.dispute(this.#home, described, () => {
      const fragments = mapSides((side) =>
        parts[side].filter((part): part is Fragment => !("enclose" in part)),
      );
      const isInOneParagraph = SIDES.every((side) => fragments[side].length === parts[side].length);
      return isInOneParagraph
        ? this.tree.profile.marks?.words(
            mapSides((side) => this.#write(fragments[side])),
            this.#home,
          )
        : undefined;
    });
    return typeof outcome === "string"
      ? parts[outcome]
      : [{ content: { markup: outcome.marked }, wrappers: [], side: "ours" }];
  }

  #write(fragments: readonly Fragment[]): string {
    return writeFragments(fragments, this.#home, this.tree.profile);
  }
}

/** The format of tokens that are all text of one format. */
function soleFormatOf(tokens: readonly Token[]): string | undefined {
  const formats = new Set(
    tokens.flatMap(({ pieces, object }) => pieces.map(({ format }) => (object ? undefined : format))),
  );
  return formats.size === 1 ? [...formats][0] : undefined;
}
