import { plural } from "../../support/text.ts";
import type { BlockDiff } from "../changes.ts";
import { isBlockChanged, isOnlyReformatted } from "../count.ts";
import { foldUnchanged } from "../fold.ts";
import { compareBlocks, showBlock, showBlocks } from "./block.ts";
import { type Content, element, type Markup } from "./markup.ts";
import { type TableWidths, tableWidths } from "./table-widths.ts";

const CONTEXT_BLOCKS = 1;
/** Longer unchanged stretches are only counted, to keep the page light. */
const LONGEST_FOLD = 2000;

type Sides = [before: Content, after: Content, remark?: string];

/** Old blocks on the left and new ones on the right. `id` makes the links between moved blocks unique. */
export function sideBySide(blocks: readonly BlockDiff[], id: string): Content {
  const widths = tableWidths(blocks.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()));
  return foldUnchanged(blocks, isBlockChanged, CONTEXT_BLOCKS).map(({ isFolded, items }, index, all) => {
    if (!isFolded)
      return items.map((block, place) =>
        pair(block, sidesOf(block, id, widths), startsChange(block, items[place - 1])),
      );
    // The fold names the heading that the next change lies under, if it hides it.
    const next = all[index + 1]?.items[0];
    return fold(items, next && !isHeading(next) ? items.findLast(isHeading) : undefined);
  });
}

const isHeading = ({ after }: BlockDiff): boolean => after?.kind === "heading";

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
    heading?.after && element("span.place", showBlock(heading.after)),
  ];
  if (items.length > LONGEST_FOLD) return element("div.fold", label);
  const blocks = showBlocks(
    items.flatMap(({ after }) => after ?? []),
    { omitsPictures: true },
  );
  return element("details", [element("summary.fold", label), element("div.reading", blocks)]);
}

function pair(block: BlockDiff, [before, after, remark]: Sides, isStop: boolean): Markup {
  return element(
    `div.pair.${statusOf(block)}`,
    [
      element(before ? "div.before" : "div.absent", before),
      element(after ? "div.after" : "div.absent", [after, remark && element("div.remark", remark)]),
    ],
    { "data-change": isStop },
  );
}

function sidesOf(block: BlockDiff, id: string, widths: TableWidths): Sides {
  const setting = { widths, omitsPictures: block.status === "same" };
  if (block.status === "same") return [showBlock(block.before, setting), showBlock(block.after, setting)];
  if (block.status === "changed")
    return [...compareBlocks(block.before, block.after, setting), block.formatting];
  const link = (text: string, here: string, there: string): Content =>
    block.move !== undefined &&
    element("a.remark", text, { id: `${id}-${here}-${block.move}`, href: `#${id}-${there}-${block.move}` });
  return block.status === "removed"
    ? [[showBlock(block.before, setting), link("moved from here", "from", "to")], undefined]
    : [undefined, [showBlock(block.after, setting), link("moved to here", "to", "from")]];
}
