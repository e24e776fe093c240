import type { Cell } from "../../flow/outline.ts";
import { type Corner, rewriteReferences, spellReference } from "../../sheet/references.ts";
import { cached } from "../../support/collections.ts";

/** In so many rows a reference must follow one pattern before the pattern is written in its place. */
const LEAST_FILL = 4;
/** By distance from the formula's row. Rows are seldom inserted between a formula and a cell this near. */
const NEARBY = ["[r-3]", "[r-2]", "[r-1]", "[r]", "[r+1]", "[r+2]", "[r+3]"];
const OWN_ROW = NEARBY.indexOf("[r]");
/** By distance from the matching reference above. */
const STEPS = ["[same]", "[next]"];

/** Stands for a row's number in a formula. No XML can hold it. */
const GAP = "\0";

/** The references down one column that have the same place in their formulas and point into the same column. */
class Track {
  previousRow = Number.NaN;
  /** A step is first seen in the second row of a fill, so its count starts at one. */
  readonly uses = new Map(STEPS.map((step) => [step, 1]));

  isFill(pattern: string | undefined): boolean {
    return pattern !== undefined && (this.uses.get(pattern) ?? 0) >= LEAST_FILL;
  }
}

/** A row that a formula mentions, and the ways to write it without its number. */
interface Mention {
  readonly track: Track;
  readonly row: number;
  readonly nearby: string | undefined;
  readonly step: string | undefined;
}

/**
 * Writes filled-down formulas so that inserting a row does not change them all. `B[r]` and `B[r-1]` count from the
 * formula's own row. `$B$[same]` and `Data!B[next]` count from the matching reference in the formula above.
 */
export class FormulaNotation {
  readonly #tracks = new Map<string, Track>();
  /** Each formula with gaps, and what fills them, from the top down. */
  readonly #templates: string[] = [];
  readonly #mentions: Mention[] = [];
  #nextTemplate = 0;
  #nextMention = 0;

  constructor(rows: readonly { row: number; cells: readonly Cell[] }[]) {
    for (const { row, cells } of rows)
      for (const { column, formula } of cells) if (formula) this.#add(formula, row, column);
  }

  /** Ask once for each cell, from the top down. */
  spell({ formula }: Cell): string | undefined {
    if (!formula) return undefined;
    const pieces = (this.#templates[this.#nextTemplate++] ?? "").split(GAP);
    let [spelled, isPatterned] = [pieces[0], false];
    for (const piece of pieces.slice(1)) {
      const { track, row, nearby, step } = this.#mentions[this.#nextMention++] as Mention;
      const pattern = [nearby, step].find((candidate) => track.isFill(candidate));
      isPatterned ||= pattern !== undefined;
      spelled += (pattern ?? row) + piece;
    }
    return isPatterned ? spelled : formula;
  }

  #add(formula: string, ownRow: number, column: number): void {
    let place = 0;
    const template = rewriteReferences(formula, (reference) =>
      spellReference(reference, (corner) => {
        const key = `${column} ${place++} ${corner.column} ${reference.sheet ?? ""}`;
        const track = cached(this.#tracks, key, () => new Track());
        this.#mentions.push(advance(track, corner, reference.sheet, ownRow));
        return GAP;
      }),
    );
    this.#templates.push(template);
  }
}

/** Moves a track on to a reference, and counts the patterns that it follows. */
function advance(
  track: Track,
  { row = 0, isRowFixed }: Corner,
  sheet: string | undefined,
  ownRow: number,
): Mention {
  const nearby = isRowFixed || sheet !== undefined ? undefined : NEARBY[OWN_ROW + row - ownRow];
  const step = STEPS[row - track.previousRow];
  track.previousRow = row;
  for (const pattern of [nearby, step])
    if (pattern) track.uses.set(pattern, (track.uses.get(pattern) ?? 0) + 1);
  return { track, row, nearby, step };
}
