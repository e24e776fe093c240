import { isDeepStrictEqual } from "node:util";
import { interleave } from "../../align/pairing.ts";
import { matchSequences } from "../../align/sequence.ts";
import type { Block } from "../../flow/outline.ts";
import { isBinaryLabel } from "../formatting.ts";
import { type Content, element, type Markup } from "./markup.ts";
import { picture } from "./picture.ts";
import { compareTexts, parseMarkdown, plainText, type RichText, showText } from "./rich-text.ts";
import { type TableWidths, tableWidths } from "./table-widths.ts";

const DEEPEST_LEVEL = 6;

/** Such as "[comment: Ann]" at the start of a line. */
const TAG = /^\[([a-z])([^\]]*)\](?: |$)/;
const PICTURE_LABEL = /^!\[(.{0,5000})\]\((.*)\)$/s;

export interface Setting {
  readonly widths?: TableWidths;
  /** Unchanged pictures are only named, to keep the page light. */
  readonly omitsPictures?: boolean;
}

/** Blocks one below another. */
export function showBlocks(blocks: readonly Block[], setting: Setting = {}): Markup[] {
  const withWidths = { ...setting, widths: tableWidths(blocks) };
  return blocks.map((block) => showBlock(block, withWidths));
}

export function showBlock(block: Block, setting: Setting = {}): Markup {
  return frame(block, textsOf(block).map(showText), setting);
}

/** Two versions of a block, with their differences marked. */
export function compareBlocks(before: Block, after: Block, setting: Setting): [Markup, Markup] {
  const [left, right] = [textsOf(before), textsOf(after)];
  const hidesDigest = after.image !== undefined || isBinaryLabel(after.text);
  if (before.text !== after.text && !hidesDigest && isDeepStrictEqual(left, right)) {
    // Only the lines as they are written show this change.
    const [old, current] = compareTexts(plainText(before.text), plainText(after.text));
    return [frame({ ...before, cells: undefined }, [old]), frame({ ...after, cells: undefined }, [current])];
  }
  const matches =
    left.length === right.length
      ? Int32Array.from(left.keys())
      : matchSequences(
          left.map(({ text }) => text),
          right.map(({ text }) => text),
        );
  const [olds, currents]: [Content[], Content[]] = [[], []];
  for (const [from, to] of interleave(matches, right.length)) {
    const [old, current] = compareTexts(left[from] ?? plainText(""), right[to] ?? plainText(""));
    if (from >= 0) olds.push(old);
    if (to >= 0) currents.push(current);
  }
  return [frame(before, olds, setting), frame(after, currents, setting)];
}

/** A text for each cell of a table's row, or else just one. */
function textsOf({ kind, text, cells, image }: Block): RichText[] {
  if (isBinaryLabel(text)) return [plainText(text.replace(/,? \w+\]$/, "]"))];
  if (kind === "source" || kind === "part") return [plainText(text)];
  if (kind === "image") return [plainText(captionOf(text, image !== undefined))];
  if (kind === "shape" || kind === "note") return [parseMarkdown(text.replace(TAG, spokenTag))];
  if (!cells?.length) return [parseMarkdown(kind === "item" ? text.replace(/^[-*] /, "• ") : text)];
  return cells.map((cell) => parseMarkdown(cell.text));
}

function spokenTag(tag: string, initial: string, rest: string): string {
  return initial.toUpperCase() + rest + (tag.endsWith(" ") ? " — " : "");
}

/** The size and digest of a picture tell a reader nothing, but the address of a linked one does. */
function captionOf(label: string, isEmbedded: boolean): string {
  const [, description, address] = PICTURE_LABEL.exec(label) ?? [];
  if (address === undefined) return label;
  return `Picture${description && `: ${description}`}${isEmbedded ? "" : ` (${address})`}`;
}

function frame(block: Block, texts: readonly Content[], { widths, omitsPictures }: Setting = {}): Markup {
  const { kind, level = 0, cells, image } = block;
  const depth = Math.min(level, DEEPEST_LEVEL);
  const selector = `div.block.${kind}${depth ? `.level-${depth}` : ""}`;
  if (cells?.length)
    return element(
      `${selector}.cells`,
      texts.map((text, index) =>
        element(`div.share-${widths?.get(block)?.[index] ?? 1}`, text, { dir: "auto" }),
      ),
    );
  const indent = kind === "source" && "  ".repeat(level);
  return element(selector, [!omitsPictures && image && picture(image), indent, texts], { dir: "auto" });
}
