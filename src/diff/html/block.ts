import { interleave } from "../../align/pairing.ts";
import { matchSequences } from "../../align/sequence.ts";
import { inlineText } from "../../flow/inline-text.ts";
import type { Block, Cell } from "../../flow/outline.ts";
import { isBinaryLabel } from "../formatting.ts";
import { type Content, element, type Markup } from "./markup.ts";
import { picture } from "./picture.ts";
import { compareTexts, type FlaggedText, joined, plainText, showText, textOfRuns } from "./rich-text.ts";
import { type TableWidths, tableWidths } from "./table-widths.ts";

const DEEPEST_LEVEL = 6;

/** Such as "[comment: Ann]" at the start of a line. */
const TAG = /^\[([a-z])([^\]]*)\](?: |$)/;
const PICTURE_LABEL = /^!\[(.{0,5000})\]\((.*)\)$/s;

export interface BlockOptions {
  readonly widths?: TableWidths;
  /** Unchanged pictures are only named, to keep the page light. */
  readonly omitsPictures?: boolean;
}

/** Blocks one below another. */
export function showBlocks(blocks: readonly Block[], setting: BlockOptions = {}): Markup[] {
  const withWidths = { ...setting, widths: tableWidths(blocks) };
  return blocks.map((block) => showBlock(block, withWidths));
}

export function showBlock(block: Block, setting: BlockOptions = {}): Markup {
  return frame(block, textsOf(block).map(showText), setting);
}

/** Two versions of a block, with their differences marked. */
export function compareBlocks(before: Block, after: Block, setting: BlockOptions): [Markup, Markup] {
  const [left, right] = [textsOf(before), textsOf(after)];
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
function textsOf(block: Block): FlaggedText[] {
  const { kind, text, runs, cells, image } = block;
  if (cells?.length) return cells.map(textOfCell);
  if (kind === "shape" || kind === "note") {
    // The first run is the label, and the others are what was typed.
    const [label, ...typed] = runs ?? [];
    return [joined([plainText((label?.text ?? text).replace(TAG, spokenTag)), textOfRuns(typed)])];
  }
  if (runs) return [joined([plainText(bulletOf(block)), textOfRuns(runs)])];
  if (isBinaryLabel(text)) return [plainText(text.replace(/,? \w+\]$/, "]"))];
  return [plainText(kind === "image" ? captionOf(text, image !== undefined) : text)];
}

function textOfCell({ text, blocks }: Cell): FlaggedText {
  if (!blocks) return plainText(text);
  // The rows of a table inside the cell take a line each.
  const lines = blocks.map((block) => joined(textsOf(block), " │ "));
  return joined(lines, "\n");
}

/** A list item's line starts with a bullet or a number that is in none of its runs. */
function bulletOf({ kind, text, runs = [] }: Block): string {
  if (kind !== "item" || text === inlineText(runs)) return "";
  return text.slice(0, text.indexOf(" ") + 1).replace(/^[-*] $/, "• ");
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

function frame(
  block: Block,
  texts: readonly Content[],
  { widths, omitsPictures }: BlockOptions = {},
): Markup {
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
