import type { Block } from "../../flow/outline.ts";
import { cached } from "../../support/collections.ts";

export const WIDEST_SHARE = 8;

/** For each row of a table, the share of the width that each of its cells takes. */
export type TableWidths = ReadonlyMap<Block, readonly number[]>;

/** Rows are drawn one by one, so those of a table agree on their widths here, by the longest text in each column. */
export function tableWidths(blocks: readonly Block[]): TableWidths {
  const widths = new Map<Block, number[]>();
  const byCellCount = new Map<number, number[]>();
  for (const block of blocks) {
    const { cells, kind } = block;
    if (!cells) {
      if (kind !== "note" && kind !== "image") byCellCount.clear();
      continue;
    }
    const shares = cached(byCellCount, cells.length, () => []);
    cells.forEach(({ text }, index) => {
      const share = Math.min(Math.round(Math.sqrt(text.length) * 0.6), WIDEST_SHARE);
      shares[index] = Math.max(shares[index] ?? 1, share);
    });
    widths.set(block, shares);
  }
  return widths;
}
