// Merged cells are ranges, though the file spells them cell by cell. They are merged as ranges and spelled anew, so
// that no insertion or deletion leaves one incomplete.
import { mapSides, mapThree, otherSide, SIDES, type Side, type Version } from "../../../align/three.ts";
import { LAST_ROW, spellAddress } from "../../../sheet/address.ts";
import { endOf, indexFrom, type Run } from "../../../sheet/identity/bands.ts";
import { UserError } from "../../../support/errors.ts";
import type { Cell, Row, SheetContext } from "./context.ts";

/** `count` columns from `start`, in the rows from `top` to `bottom`. */
export interface Block extends Run {
  readonly top: number;
  readonly bottom: number;
}

/** The blocks of the result, for rows that are asked for from the top down. */
export class MergedCells {
  readonly #waiting: Block[];
  #open: readonly Block[] = [];

  constructor(rows: readonly Row[], context: SheetContext) {
    this.#waiting = mergeBlocks(rows, context).sort((left, right) => right.top - left.top);
  }

  /** The blocks in a row from left to right, and for how many rows that answer holds. */
  inRow(row: number): { blocks: readonly Block[]; reach: number } {
    let blocks = this.#open.filter(({ bottom }) => bottom >= row);
    for (let next = this.#waiting.at(-1); next && next.top <= row; next = this.#waiting.at(-1)) {
      this.#waiting.pop();
      // A sort or a move can push two blocks of one side into each other. The cells keep their values.
      if (!blocks.some((block) => overlap(block, next))) blocks = [...blocks, next];
    }
    this.#open = blocks.sort((left, right) => left.start - right.start);
    const changes = blocks.map(({ top, bottom }) => (top === row ? row : bottom) + 1);
    return {
      blocks,
      reach: Math.min(this.#waiting.at(-1)?.top ?? Number.POSITIVE_INFINITY, ...changes) - row,
    };
  }
}

function mergeBlocks(rows: readonly Row[], context: SheetContext): Block[] {
  const { grids, conflicts, name } = context;
  const blocks = mapThree(grids, (_, version) => blocksOf(version, context));
  if (!grids.ours || !grids.theirs) return [...blocks[grids.ours ? "ours" : "theirs"].values()];
  const only = (version: Version, ...lacking: Version[]): Block[] =>
    [...blocks[version]].flatMap(([key, block]) =>
      lacking.some((other) => blocks[other].has(key)) ? [] : block,
    );
  const added = mapSides((side) => new Set(only(side, "base", otherSide(side))));
  const replaced = only("base", ...SIDES);
  const shared = [...blocks.ours].flatMap(([key, block]) => (blocks.theirs.has(key) ? block : []));

  const settled = new Set<Block>();
  for (const side of SIDES) {
    const other = otherSide(side);
    for (const block of added[side]) {
      if (settled.has(block)) continue;
      const rivals = [...added[other]].filter((rival) => overlap(rival, block));
      const typed = rivals.length ? undefined : typedIn(block, rows, other);
      if (!rivals.length && !typed && !replaced.some((old) => overlap(old, block))) continue;
      const others =
        typed ?? (rivals.map((rival) => `(merged ${rangeOf(rival)})`).join(" ") || "(not merged)");
      const chosen = conflicts.raise({
        place: `${name}!${rangeOf(block)}`,
        ...mapSides((teller) => (teller === side ? `(merged ${rangeOf(block)})` : others)),
        isMarked: false,
        outcome: typed && side === "ours" ? "the cells are merged, and hide what theirs typed" : undefined,
      });
      if ((chosen ?? "ours") === side) for (const rival of rivals) added[other].delete(rival);
      else added[side].delete(block);
      if (chosen === other) for (const rival of rivals) settled.add(rival);
    }
  }
  return [...shared, ...added.ours, ...added.theirs];
}

/** Where they are in the result, by their ranges. */
function blocksOf(version: Version, { grids, translations }: SheetContext): Map<string, Block> {
  const blocks = new Map<string, Block>();
  const [grid, translation] = [grids[version], translations[version]];
  let total = 0;
  for (const row of grid?.rows ?? []) {
    for (const cell of row.cells) {
      const { span, isCovered } = cell.source.stored;
      if (!span || isCovered) continue;
      total += row.count * cell.count;
      if (total > LAST_ROW) throw new UserError("a sheet has more than a million blocks of merged cells");
      for (let top = row.start; top < endOf(row); top += span.rows) {
        for (let left = cell.start; left < endOf(cell); left += span.columns) {
          const corners = [
            [top, left],
            [top + span.rows - 1, left + span.columns - 1],
          ].map(([row, column]) => ({ row, column, isRowFixed: false, isColumnFixed: false }));
          const reference = { sheet: undefined, corners };
          const areas = translation.areas(reference, grid?.name);
          const [first, last = first] =
            (areas.length === 1 ? areas[0] : translation.reference(reference, grid?.name))?.corners ?? [];
          if (!first?.row || !first.column || !last?.row || !last.column) continue;
          const block = {
            top: first.row,
            bottom: last.row,
            start: first.column,
            count: last.column - first.column + 1,
          };
          if (block.count > 1 || block.bottom > block.top) blocks.set(rangeOf(block), block);
        }
      }
    }
  }
  return blocks;
}

/** The first value that `typist` put where the other side's block would hide it. */
function typedIn(block: Block, rows: readonly Row[], typist: Side): string | undefined {
  const isTyped = ({ cells, from }: Cell): boolean => {
    const [own, other] = [cells[typist], cells[otherSide(typist)]];
    const differs = own?.content !== other?.content || Boolean(own?.formula) !== Boolean(other?.formula);
    return from.content === typist && differs && Boolean(own?.content || own?.formula);
  };
  for (const row of rows.slice(indexFrom(rows, block.top), indexFrom(rows, block.bottom) + 1)) {
    const start = block.start + Number(row.start === block.top && row.count === 1);
    const cell = row.cells.find((cell) => endOf(cell) > start && cell.start < endOf(block) && isTyped(cell));
    if (!cell) continue;
    const address = spellAddress({
      row: Math.max(row.start, block.top),
      column: Math.max(cell.start, start),
    });
    return `${cell.formula ? `=${cell.formula}` : cell.cells[typist]?.source.stored.text} (in ${address})`;
  }
  return undefined;
}

function overlap(left: Block, right: Block): boolean {
  return (
    left.top <= right.bottom &&
    right.top <= left.bottom &&
    left.start < endOf(right) &&
    right.start < endOf(left)
  );
}

function rangeOf(block: Block): string {
  return `${spellAddress({ row: block.top, column: block.start })}:${spellAddress({ row: block.bottom, column: endOf(block) - 1 })}`;
}
