import { DELETED } from "../../align/conflicts.ts";
import { mergeSequences, type Step } from "../../align/merge-sequences.ts";
import { isComplete, mapSides, mapThree, type Side, type Three, winnerOf } from "../../align/three.ts";
import { applyEdits } from "../../xml/edits.ts";
import { spell, tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { inside } from "./carrier.ts";
import { matchTokens, type Token, tokensOf } from "./tokens.ts";
import type { TreeMerge } from "./tree-merge.ts";
import { type Fragment, writeFragments } from "./write-fragments.ts";

/** The one property that stands after a paragraph's content. */
const CLOSING_PROPERTY = "a:endParaRPr";

/** Merges a paragraph that both sides changed, word by word. */
export class ParagraphMerge {
  constructor(
    private readonly tree: TreeMerge,
    private readonly paragraphs: Three<XmlElement>,
  ) {}

  markup(): string {
    const { meanings } = this.tree.profile;
    const items = mapThree(this.paragraphs, (paragraph, version) => tokensOf(paragraph, meanings[version]));
    const keys = mapThree(items, (tokens) => tokens.map(({ content, format }) => content + format));
    const matches = mapSides((side) => matchTokens(items.base, items[side]));
    const content = this.#write(
      mergeSequences({ items, keys, matches }).flatMap((step) => this.#fragmentsOf(step)),
    );
    const markup =
      this.#properties((name) => name !== CLOSING_PROPERTY) +
      content +
      this.#properties((name) => name === CLOSING_PROPERTY);
    return this.#enclosed(markup);
  }

  /** In OpenDocument, making a paragraph a heading changes its name. */
  #enclosed(content: string): string {
    const { ours, theirs } = this.paragraphs;
    const { name, contentStart } = tagsOf(ours);
    const tag =
      winnerOf(mapThree(this.paragraphs, (paragraph) => paragraph.name)) === "theirs"
        ? spell(ours, theirs.name)
        : name;
    const edits = this.tree.attributeEdits(this.paragraphs);
    const attributes = applyEdits(ours.source.text, edits, ours.start + `<${name}`.length, contentStart);
    return `<${tag}${attributes.replace(/\/>$/, ">")}${content}</${tag}>`;
  }

  #properties(isWanted: (name: string) => boolean): string {
    const { properties } = this.tree.profile.meanings.ours.vocabulary;
    const children = mapThree(this.paragraphs, (paragraph) =>
      paragraph.elements().filter(({ name }) => properties.has(name) && isWanted(name)),
    );
    return this.tree
      .mergeChildren(children, this.paragraphs.ours, undefined)
      .map(({ markup }) => markup)
      .join("");
  }

  #fragmentsOf(step: Step<Token>): Fragment[] {
    if (step.kind === "conflict")
      return this.#rewordedAndReformatted(step.items) ?? this.#conflict(step.items);
    if (step.kind !== "kept") return this.#take(step.kind, step.items);
    const side = winnerOf(mapThree(step.item, ({ format }) => format));
    if (!side) return this.#conflict(mapThree(step.item, (token) => [token]));
    const { base, ours, theirs } = mapThree(step.item, ({ object }) => object);
    if (!base || !ours || !theirs) return this.#take(side, [step.item[side]]);
    const wrappers = step.item[side].pieces[0]?.wrappers ?? [];
    return [{ content: { markup: this.tree.merge({ base, ours, theirs }) }, wrappers, side }];
  }

  #take(side: Side, tokens: readonly Token[]): Fragment[] {
    const markupOf = (object: XmlElement): string =>
      side === "ours" ? object.markup : this.tree.profile.carrier.carry(object, inside(this.paragraphs.ours));
    return tokens
      .flatMap(({ pieces }) => pieces)
      .map(({ content, wrappers }) => ({
        content: typeof content === "string" ? content : { markup: markupOf(content) },
        wrappers,
        side,
      }));
  }

  /** Where one side only formatted the words that the other replaced, the new words take that format. */
  #rewordedAndReformatted(versions: Three<readonly Token[]>): Fragment[] | undefined {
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

  #conflict(versions: Three<readonly Token[]>): Fragment[] {
    const { conflicts, marks } = this.tree.profile;
    const paragraph = this.paragraphs.ours;
    const texts = mapThree(versions, (tokens) =>
      tokens.map(({ object, content }) => (object ? "[object]" : content)).join(""),
    );
    const described = mapSides((side) =>
      texts[side] === texts.base && texts.base
        ? `${texts.base} (formatted differently)`
        : texts[side] || DELETED,
    );
    const fragments = mapSides((side) => this.#take(side, versions[side]));
    const markup = conflicts.favoured
      ? undefined
      : marks?.words(
          mapSides((side) => this.#write(fragments[side])),
          paragraph,
        );
    if (markup === undefined) return fragments[this.tree.settle(paragraph, described.ours, described.theirs)];
    conflicts.mark(this.tree.profile.placeOf(paragraph), described);
    return [{ content: { markup }, wrappers: [], side: "ours" }];
  }

  #write(fragments: readonly Fragment[]): string {
    return writeFragments(fragments, this.paragraphs.ours, this.tree.profile);
  }
}

/** The format of tokens that are all text of one format. */
function soleFormatOf(tokens: readonly Token[]): string | undefined {
  const formats = new Set(
    tokens.flatMap(({ pieces, object }) => pieces.map(({ format }) => (object ? undefined : format))),
  );
  return formats.size === 1 ? [...formats][0] : undefined;
}
