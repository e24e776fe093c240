import { plural } from "../../support/text.ts";
import type { BlockDiff } from "../changes.ts";
import { isBlockChanged, isOnlyReformatted } from "../count.ts";
import { foldUnchanged } from "../fold.ts";
import { describeFormatting } from "../formatting.ts";
import { compareBlocks, showBlock } from "./block.ts";
import { type Content, element, type Markup } from "./markup.ts";

const CONTEXT_BLOCKS = 1;
/** Longer unchanged stretches are only counted, to keep the page light. */
const LONGEST_FOLD = 2000;

/** Old blocks on the left and new ones on the right. `id` makes the links between moved blocks unique. */
export function sideBySide(blocks: readonly BlockDiff[], id: string): Content {
  return foldUnchanged(blocks, isBlockChanged, CONTEXT_BLOCKS).map(({ isFolded, items }, index, all) => {
    if (!isFolded) return items.map((block, place) => pair(block, startsChange(block, items[place - 1]), id));
    const heading = items.findLast(({ after }) => after?.kind === "heading");
    return fold(items, index < all.length - 1 ? heading : undefined);
  });
}

/** A run of added, removed or reformatted blocks is one stop for "next change". */
function startsChange(block: BlockDiff, previous: BlockDiff | undefined): boolean {
  const status = statusOf(block);
  return status === "changed" || (status !== "same" && status !== (previous && statusOf(previous)));
}

function statusOf(block: BlockDiff): string {
  if ("move" in block && block.move) return "moved";
  return isOnlyReformatted(block) ? "reformatted" : block.status;
}

function fold(items: readonly BlockDiff[], heading: BlockDiff | undefined): Markup {
  const label = [
    plural(items.length, "unchanged line"),
    heading?.after && element("span.place", showBlock(heading.after, false)),
  ];
  if (items.length > LONGEST_FOLD) return element("div.fold", label);
  const blocks = items.map(({ after }) => after && showBlock(after, false));
  return element("details", [element("summary.fold", label), element("div.reading", blocks)]);
}

function pair(block: BlockDiff, isStop: boolean, id: string): Markup {
  const [before, after, remark] = sidesOf(block, id);

  return element(
    `div.pair.${statusOf(block)}`,
    [
      element(before ? "div.before" : "div.absent", before),
      element(after ? "div.after" : "div.absent", [after, remark && element("div.remark", remark)]),
    ],
    { "data-change": isStop },
  );
}

function sidesOf(block: BlockDiff, id: string): [before: Content, after: Content, remark?: string] {
  if (block.status === "same") return [showBlock(block.before, false), showBlock(block.after, false)];
  if (block.status === "changed")
    return [...compareBlocks(block.before, block.after), describeFormatting(block.before, block.after)];
  const link = (text: string, here: string, there: string): Content =>
    block.move !== undefined &&
    element("a.remark", text, { id: `${id}-${here}-${block.move}`, href: `#${id}-${there}-${block.move}` });
  return block.status === "removed"
    ? [[showBlock(block.before), link("moved from here", "from", "to")], undefined]
    : [undefined, [showBlock(block.after), link("moved to here", "to", "from")]];
}
