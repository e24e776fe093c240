import { plural } from "../../support/text.ts";
import type { BlockDiff } from "../changes.ts";
import { isBlockChanged, isOnlyReformatted } from "../count.ts";
import { foldUnchanged } from "../fold.ts";
import { compareBlocks, showBlock, showBlocks } from "./block.ts";
import { type Content, element, type Markup } from "./markup.ts";
import { type TableWidths, tableWidths } from "./table-widths.ts";

const CONTEXT_BLOCKS = 1;
/** Longer unchanged passages are only counted, to keep the page light. */
const LONGEST_FOLD = 2000;
/** In characters. A longer remark would push the text that it is about out of view. */
const LONGEST_REMARK = 120;
const FOLDED_REMARK = 60;

type Halves = [before: Content, after: Content, remark?: string];

/** Old blocks on the left and new ones on the right. `id` makes the links between moved blocks unique. */
export function sideBySide(blocks: readonly BlockDiff[], id: string): Content {
  const widths = tableWidths(blocks.flatMap(({ before, after }) => [before ?? [], after ?? []].flat()));
  const links = moveLinks(blocks, id);
  return foldUnchanged(blocks, isBlockChanged, CONTEXT_BLOCKS).map(({ isFolded, items }, index, all) => {
    if (!isFolded)
      return items.map((block, place) =>
        pair(block, halvesOf(block, links.get(block), widths), startsChange(block, items[place - 1])),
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

function pair(block: BlockDiff, [before, after, remark]: Halves, isStop: boolean): Markup {
  return element(
    `div.pair.${statusOf(block)}`,
    [
      element(before ? "div.before" : "div.absent", before),
      element(after ? "div.after" : "div.absent", [after, remark && remarkOn(remark)]),
    ],
    { "data-change": isStop },
  );
}

function remarkOn(text: string): Markup {
  if (text.length <= LONGEST_REMARK) return element("div.remark", text);
  const start = [...text].slice(0, FOLDED_REMARK).join("");
  return element("details.remark", [element("summary", `${start}…`), text]);
}

function halvesOf(block: BlockDiff, link: Content, widths: TableWidths): Halves {
  const setting = { widths, omitsPictures: block.status === "same" };
  if (block.status === "same") return [showBlock(block.before, setting), showBlock(block.after, setting)];
  if (block.status === "changed")
    return [...compareBlocks(block.before, block.after, setting), block.formatting];
  if (block.status === "removed") return [[showBlock(block.before, setting), link], undefined];
  const { origin, after, formatting } = block;
  const shown = origin ? compareBlocks(origin, after, setting)[1] : showBlock(after, setting);
  return [undefined, [shown, link], formatting];
}

/** The two places of a moved passage link to each other, from its first block. */
function moveLinks(blocks: readonly BlockDiff[], id: string): Map<BlockDiff, Markup> {
  const links = new Map<BlockDiff, Markup>();
  const anchors = new Set<string>();
  for (const block of blocks) {
    if (!("move" in block) || block.move === undefined) continue;
    const [here, there] = block.status === "removed" ? ["from", "to"] : ["to", "from"];
    const anchor = `${id}-${here}-${block.move}`;
    if (anchors.has(anchor)) continue;
    anchors.add(anchor);
    const href = `#${id}-${there}-${block.move}`;
    links.set(block, element("a.remark", `moved ${here} here`, { id: anchor, href }));
  }
  return links;
}
