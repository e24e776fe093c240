import { inSequence, type Matcher, matchInPasses } from "../../align/pairing.ts";
import { matchSequences } from "../../align/sequence.ts";
import { mapThree, type Three, VERSIONS } from "../../align/three.ts";
import { splitWords } from "../../align/words.ts";
import { groupBy } from "../../support/collections.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { type Inline, joinInlines, type Meaning } from "../meaning.ts";
import type { Vocabulary } from "../vocabulary.ts";

/** A word, a run of spaces, a sign or an object: what a paragraph merges by. */
export interface Token {
  /** Several, where the formatting changes within a word. */
  readonly inlines: readonly Inline[];
  readonly object?: XmlElement;
  /** Set on the token that starts a further paragraph. */
  readonly paragraph?: XmlElement;
  /** Set on tokens that are kept or replaced together. */
  readonly field?: object;
  /** The text, or the object's key. */
  readonly content: string;
  readonly format: string;
}

export function startOf(paragraph: XmlElement, meaning: Meaning): Token {
  return { inlines: [], paragraph, content: " ¶ ", format: paragraph.name + meaning.formatKeyOf(paragraph) };
}

export function tokensOf(paragraph: XmlElement, meaning: Meaning): Token[] {
  const tokens: Token[] = [];
  let texts: Inline[] = [];
  const flush = (): void => {
    for (const token of wordsOf(texts)) tokens.push(token);
    texts = [];
  };
  for (const inline of meaning.inlinesOf(paragraph)) {
    const { content, format } = inline;
    if (typeof content === "string") {
      texts.push(inline);
    } else {
      flush();
      tokens.push({ inlines: [inline], object: content, content: `\0${meaning.keyOf(content)}`, format });
    }
  }
  flush();
  return tokens.map((token) => {
    const field = meaning.fieldAround(token.inlines[0] as Inline);
    return field ? { ...token, field } : token;
  });
}

function wordsOf(texts: readonly Inline[]): Token[] {
  let [index, offset] = [0, 0];
  return splitWords(texts.map(({ content }) => content).join("")).map((word) => {
    const inlines: Inline[] = [];
    for (let missing = word.length; missing > 0; ) {
      const inline = texts[index] as Inline;
      const content = String(inline.content).slice(offset, offset + missing);
      inlines.push({ ...inline, content });
      missing -= content.length;
      offset += content.length;
      if (offset === String(inline.content).length) [index, offset] = [index + 1, 0];
    }
    const formats = joinInlines(inlines).map(({ format, content }, at) =>
      at ? `${format}:${content}` : format,
    );
    return { inlines, content: word, format: formats.join("\0") };
  });
}

/** For each token of `before`, the index of its version in `after`, or -1. */
export function matchTokens(
  before: readonly Token[],
  after: readonly Token[],
  { anchors }: Vocabulary,
): Int32Array {
  const matches = matchInPasses(before, after, [
    inSequence(({ content }) => content),
    byKindOfObject(anchors),
  ]);
  unmatchBrokenFields(before, after, matches);
  /** Whether the neighbour one step away is the same on both sides, or is the edge of both. */
  function continues(index: number, step: -1 | 1): boolean {
    const neighbour = matches[index + step];
    const edge = step < 0 ? -1 : after.length;
    return neighbour !== -1 && (neighbour ?? edge) === (matches[index] ?? 0) + step;
  }
  // A space between two changes is part of one rewritten phrase, into which the other side's words must not mix.
  return matches.map((match, index) =>
    before[index]?.content.trim() || continues(index, -1) || continues(index, 1) ? match : -1,
  );
}

/** A field matches one that is the same from start to end, or nothing: half a field would damage the document. */
function unmatchBrokenFields(before: readonly Token[], after: readonly Token[], matches: Int32Array): void {
  const sizes = groupBy(after, ({ field }) => field);
  for (const [field, indexes] of groupBy(before.keys(), (index) => before[index]?.field)) {
    const partners = indexes.map((index) => after[matches[index] ?? -1]);
    const counterpart = partners[0]?.field;
    const isWhole =
      counterpart !== undefined &&
      sizes.get(counterpart)?.length === indexes.length &&
      indexes.every(
        (index, at) => partners[at]?.field === counterpart && partners[at].content === before[index]?.content,
      );
    indexes.forEach((index, at) => {
      if (field ? !isWhole : partners[at]?.field) matches[index] = -1;
    });
  }
}

/** An object in the place of another is an edit of it, but the anchor of another comment is no edit of the first. */
function byKindOfObject(anchors: ReadonlySet<string>): Matcher<Token> {
  const kindOf = ({ object }: Token): string | undefined =>
    object && !anchors.has(object.name) ? object.name : undefined;
  return (before, after) =>
    matchSequences(
      before.map((token) => kindOf(token) ?? "old text"),
      after.map((token) => kindOf(token) ?? "new text"),
    );
}

/** The inlines of one word in three versions, cut wherever the format changes in any. */
export function alignedInlines(tokens: Three<Token>): Three<Inline>[] {
  if (VERSIONS.every((version) => tokens[version].inlines.length === 1))
    return [mapThree(tokens, ({ inlines }) => inlines[0] as Inline)];
  const byCharacter = mapThree(tokens, ({ inlines }) =>
    inlines.flatMap((inline) =>
      String(inline.content)
        .split("")
        .map(() => inline),
    ),
  );
  const { content } = tokens.base;
  const starts = [...byCharacter.base.keys()].filter((at) =>
    VERSIONS.some((version) => byCharacter[version][at] !== byCharacter[version][at - 1]),
  );
  return starts.map((start, index) =>
    mapThree(byCharacter, (inlines) => ({
      ...(inlines[start] as Inline),
      content: content.slice(start, starts[index + 1]),
    })),
  );
}
