import { plainText } from "../flow/changes.ts";
import type { Block, Run } from "../flow/outline.ts";
import type { Properties } from "../sheet/model.ts";
import { cached } from "../support/collections.ts";
import { describeProperty, propertyChanges } from "./properties.ts";
import { diffWords } from "./words.ts";

const LONGEST_QUOTE = 40;
const MOST_DETAILS = 12;
const HAS_FORMATTING = new Set<Block["kind"]>(["heading", "paragraph", "item", "row", "note"]);

/** What changed in a block apart from its words, such as "formatting changed: bold added to “now”". */
export function describeFormatting(before: Block, after: Block): string | undefined {
  const details = [...new Set(formattingChanges(before, after))];
  if (rankOf(before) !== rankOf(after)) details.unshift(`${rankOf(before)} → ${rankOf(after)}`);
  if (details.length)
    return `${HAS_FORMATTING.has(after.kind) ? "formatting changed: " : ""}${abridged(details)}`;
  if (before.image && after.image && !before.image.equals(after.image)) return "picture replaced";
  if (isBinaryLabel(before.text) && isBinaryLabel(after.text)) return "content changed";
  if (plainText(before) !== plainText(after)) return undefined;
  if (after.kind === "part") return "changed";
  return after.kind === "shape" || after.kind === "image"
    ? "position, size or look changed"
    : "formatting changed";
}

/** Whether a line stands for bytes that have no text, as "[binary, 8 B, e9241470]" does. */
export function isBinaryLabel(text: string): boolean {
  return /^\[(binary,|image) .* [0-9a-f]{8}\]$/.test(text);
}

function abridged(details: readonly string[]): string {
  const rest = details.length - MOST_DETAILS;
  return details.slice(0, MOST_DETAILS).join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

function formattingChanges(before: Block, after: Block): string[] {
  const inCells = (after.cells ?? []).flatMap(({ blocks = [] }, column) => {
    const olds = before.cells?.length === after.cells?.length ? before.cells?.[column]?.blocks : undefined;
    return olds?.length === blocks.length
      ? blocks.flatMap((block, index) => formattingChanges(olds[index] as Block, block))
      : [];
  });
  const own = phrasesFor(before.properties ?? {}, after.properties ?? {}).map(({ phrase }) => phrase);
  return [...changesOfKeptWords(before, after), ...own, ...inCells];
}

function phrasesFor(before: Properties, after: Properties): { phrase: string; preposition: string }[] {
  return propertyChanges(before, after).map((change) => {
    const phrase = describeProperty(change);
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
    return this.#runs[this.#index]?.properties ?? {};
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
