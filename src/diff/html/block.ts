import type { Block } from "../../formats/outline.ts";
import { type Content, element, type Markup } from "./markup.ts";
import { picture } from "./picture.ts";
import { compareTexts, parseMarkdown, plainText, type RichText, showText } from "./rich-text.ts";

const DEEPEST_LEVEL = 6;
const MOST_REPEATS = 20;
/** Such as "[comment: Ann]" at the start of a line. */
const TAG = /^\[([a-z])([^\]]*)\](?: |$)/;
const PICTURE_LABEL = /^!\[(.{0,5000})\]\((.*)\)$/s;

export function showBlock(block: Block, hasPicture = true): Markup {
  return frame(block, textsOf(block).map(showText), hasPicture);
}

/** Two versions of a block, with their differences marked. */
export function compareBlocks(before: Block, after: Block): [Markup, Markup] {
  const [left, right] = [textsOf(before), textsOf(after)];
  const looksAlike = JSON.stringify(left) === JSON.stringify(right);
  if (left.length !== right.length || (looksAlike && before.text !== after.text && !after.image)) {
    // Cells that do not line up, or a change that only the line as written shows.
    const read = looksAlike ? plainText : parseMarkdown;
    const [old, current] = compareTexts(read(before.text), read(after.text));
    return [frame({ ...before, cells: undefined }, [old]), frame({ ...after, cells: undefined }, [current])];
  }
  const pairs = left.map((text, index) => compareTexts(text, right[index] ?? text));
  const sideOf = (side: 0 | 1): Content[] => pairs.map((pair) => pair[side]);
  return [frame(before, sideOf(0)), frame(after, sideOf(1))];
}

/** A text for each cell of a table's row, or else just one. */
function textsOf({ kind, text, cells, image }: Block): RichText[] {
  if (kind === "source" || kind === "part") return [plainText(text)];
  if (kind === "image") return [plainText(captionOf(text, image !== undefined))];
  if (kind === "shape" || kind === "note") return [parseMarkdown(text.replace(TAG, spokenTag))];
  if (!cells?.length) return [parseMarkdown(kind === "item" ? text.replace(/^[-*] /, "• ") : text)];
  const texts: RichText[] = [];
  let next = 1;
  for (const cell of cells) {
    for (let gap = Math.min(cell.column - next, MOST_REPEATS); gap > 0; gap--) texts.push(plainText(""));
    for (let copy = Math.min(cell.repeat ?? 1, MOST_REPEATS); copy > 0; copy--)
      texts.push(parseMarkdown(cell.text));
    next = cell.column + (cell.repeat ?? 1);
  }
  return texts;
}

function spokenTag(tag: string, initial: string, rest: string): string {
  return initial.toUpperCase() + rest + (tag.endsWith(" ") ? " — " : "");
}

/** The size and digest of a picture tell a reader nothing, but the address of a linked one does. */
function captionOf(label: string, isEmbedded: boolean): string {
  const [, description, address] = PICTURE_LABEL.exec(label) ?? [];
  if (address === undefined) return label.replace(/ [0-9a-f]{8}\b/, "");
  return `Picture${description && `: ${description}`}${isEmbedded ? "" : ` (${address})`}`;
}

function frame(block: Block, texts: readonly Content[], hasPicture = true): Markup {
  const { kind, level = 0, cells, image } = block;
  const depth = Math.min(level, DEEPEST_LEVEL);
  const selector = `div.block.${kind}${depth ? `.level-${depth}` : ""}`;
  if (cells?.length)
    return element(
      `${selector}.cells`,
      texts.map((text) => element("div", text, { dir: "auto" })),
    );
  const indent = kind === "source" && "  ".repeat(level);
  return element(selector, [hasPicture && image && picture(image), indent, texts], { dir: "auto" });
}
