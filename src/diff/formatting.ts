import { plainText } from "../flow/changes.ts";
import type { Block, Details, Run } from "../flow/outline.ts";
import type { Properties } from "../sheet/model.ts";
import { cached } from "../support/collections.ts";
import { detailChanges } from "./details.ts";
import { describeProperty, propertyChanges } from "./properties.ts";
import { diffWords } from "./words.ts";

const LONGEST_QUOTE = 40;
const LONGEST_VALUE = 100;
const MOST_DETAILS = 12;
const TRACKED = { inserted: "tracked insertion", deleted: "tracked deletion" };
const CELL_WIDTH = /^cell( \d+)? (width|type)$/;
/** Word repeats the widths of a table's columns in each cell. */
export const CELLS_RESIZED = "cell widths adjusted";
const HAS_FORMATTING = new Set<Block["kind"]>(["heading", "paragraph", "item", "row", "note"]);

export interface Reformatting {
  /** Each change that has a name. */
  readonly named: readonly string[];
  /** Whether there is, or may be, a change besides those and the words. */
  readonly hasMore: boolean;
}

/** What changed in a block apart from its words, such as "formatting changed: bold added to “now”". */
export function describeFormatting(before: Block, after: Block, { named }: Reformatting): string | undefined {
  const isReplaced = before.image && after.image && !before.image.equals(after.image);
  // The picture is one of its own settings.
  if (isReplaced)
    return abridged(["picture replaced", ...named.filter((detail) => !/picture changed$/.test(detail))]);
  if (named.length)
    return `${HAS_FORMATTING.has(after.kind) ? "formatting changed: " : ""}${abridged(named)}`;
  if (isBinaryLabel(before.text) && isBinaryLabel(after.text)) return "content changed";
  if (plainText(before) !== plainText(after)) return undefined;
  if (after.isOpaque) return "content changed";
  if (after.kind === "part") return "changed";
  return after.kind === "shape" || after.kind === "image" ? "look changed" : "formatting changed";
}

/** Whether a line stands for bytes that have no text, as "[binary, 8 B, e9241470]" does. */
export function isBinaryLabel(text: string): boolean {
  return /^\[(binary,|image) .* [0-9a-f]{8}\]$/.test(text);
}

function abridged(details: readonly string[]): string {
  const rest = details.length - MOST_DETAILS;
  return details.slice(0, MOST_DETAILS).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

export function compareFormatting(before: Block, after: Block): Reformatting {
  const [old, current] = after.key === undefined ? [before.details?.(), after.details?.()] : [];
  const cells = compareCells(before, after);
  const own = [
    ...(rankOf(before) === rankOf(after) ? [] : [`${rankOf(before)} → ${rankOf(after)}`]),
    ...changesOfKeptWords(before, after),
    ...phrasesFor(before.properties ?? {}, after.properties ?? {}).map(({ phrase }) => phrase),
    ...detailChanges(old?.settings, current?.settings).map((change) =>
      CELL_WIDTH.test(change.property) ? CELLS_RESIZED : describeProperty(change),
    ),
  ];
  const hasMore =
    old && current
      ? old.key !== current.key || hasMovedComment(old, current)
      : before.digest !== after.digest || before.key !== after.key;
  if (own.length === 0 && hasMore && plainText(before) === plainText(after))
    own.push(...detailChanges(old?.formats, current?.formats).map(describeProperty));
  return {
    named: [...new Set([...own, ...cells.flatMap(({ named }) => named)])],
    hasMore: hasMore || cells.some((cell) => cell.hasMore),
  };
}

/** A comment that was added or removed has a line of its own, which explains the change in the anchors. */
function hasMovedComment({ comments: before }: Details, { comments: after }: Details): boolean {
  return before?.count === after?.count && before?.key !== after?.key;
}

function compareCells(before: Block, after: Block): Reformatting[] {
  return (after.cells ?? []).flatMap(({ blocks = [] }, column) => {
    const olds = before.cells?.length === after.cells?.length ? before.cells?.[column]?.blocks : undefined;
    if (olds?.length !== blocks.length) return { named: [], hasMore: true };
    return blocks.flatMap((block, index) => {
      const old = olds[index] as Block;
      const isSame = old.digest === block.digest && old.text === block.text && rankOf(old) === rankOf(block);
      return isSame ? [] : compareFormatting(old, block);
    });
  });
}

function phrasesFor(before: Properties, after: Properties): { phrase: string; preposition: string }[] {
  return propertyChanges(before, after).map((change) => {
    // Such as a list of forty tab stops.
    const isLong = [change.before, change.after].some((value = "") => value.length > LONGEST_VALUE);
    const phrase = isLong ? `${change.property} changed` : describeProperty(change);
    return { phrase, preposition: change.after === "on" ? "to" : change.before === "on" ? "from" : "in" };
  });
}

/** Each change names the words that it reached, unless that is all of them. */
function changesOfKeptWords(before: Block, after: Block): string[] {
  if (!before.runs || !after.runs) return [];
  const [old, current] = [new RunReader(before.runs), new RunReader(after.runs)];
  const reached = new Map<string, { preposition: string; text: string }>();
  let kept = "";
  for (const { status, text } of diffWords(plainText(before), plainText(after))) {
    if (status === "same") kept += text;
    for (let done = 0; done < text.length; ) {
      const readers = { same: [old, current], removed: [old], added: [current] }[status];
      const length = Math.min(text.length - done, ...readers.map(({ reach }) => reach));
      for (const { phrase, preposition } of status === "same"
        ? phrasesFor(old.properties, current.properties)
        : [])
        cached(reached, phrase, () => ({ preposition, text: "" })).text += text.slice(done, done + length);
      for (const reader of readers) reader.advance(length);
      done += length;
    }
  }
  return Array.from(reached, ([phrase, { preposition, text }]) => {
    if (text.trim() === kept.trim()) return phrase;
    const quote =
      text.trim().length > LONGEST_QUOTE ? `${text.trim().slice(0, LONGEST_QUOTE)}…` : text.trim();
    return `${phrase} ${preposition} ${quote ? `“${quote}”` : "a space"}`;
  });
}

/** Walks through the text of runs. */
class RunReader {
  #index = 0;
  #offset = 0;
  readonly #runs: readonly Run[];

  constructor(runs: readonly Run[]) {
    this.#runs = runs.filter(({ text }) => text);
  }

  get properties(): Properties {
    const { marks: { link, role } = {}, properties } = this.#runs[this.#index] ?? {};
    return { ...properties, ...(link && { link }), ...(role && { [TRACKED[role]]: "on" }) };
  }

  /** For how many characters those hold. */
  get reach(): number {
    return (this.#runs[this.#index]?.text.length ?? Number.POSITIVE_INFINITY) - this.#offset;
  }

  advance(length: number): void {
    this.#offset += length;
    if (this.reach === 0) [this.#index, this.#offset] = [this.#index + 1, 0];
  }
}

function rankOf({ kind, level = 0 }: Block): string {
  if (kind === "heading") return `heading ${level}`;
  return level ? `text at depth ${level}` : "text";
}
