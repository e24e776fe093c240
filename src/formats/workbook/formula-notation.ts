import { type Corner, referencesIn, rewriteReferences, spellReference } from "../../sheet/references.ts";
import { cached } from "../../support/collections.ts";
import type { Cell } from "../outline.ts";

/** In so many rows a reference must follow one pattern before the pattern is written in its place. */
const LEAST_FILL = 4;
/** By distance from the formula's row. Rows are seldom inserted between a formula and a cell this near. */
const NEARBY = ["[r-3]", "[r-2]", "[r-1]", "[r]", "[r+1]", "[r+2]", "[r+3]"];
const OWN_ROW = NEARBY.indexOf("[r]");
/** By distance from the matching reference above. */
const STEPS = ["[same]", "[next]"];

/** The references down one column that have the same place in their formulas and point into the same column. */
class Track {
  previousRow = Number.NaN;
  /** A step is first seen in the second row of a fill, so its count starts at one. */
  readonly uses = new Map(STEPS.map((step) => [step, 1]));
}

/**
 * Writes filled-down formulas so that inserting a row does not change them all. `B[r]` and `B[r-1]` count from the
 * formula's own row. `$B$[same]` and `Data!B[next]` count from the matching reference in the formula above.
 */
export class FormulaNotation {
  readonly #tracks = new Map<string, Track>();

  constructor(rows: readonly { row: number; cells: readonly Cell[] }[]) {
    for (const { row, cells } of rows) for (const cell of cells) this.#count(cell, row);
    for (const track of this.#tracks.values()) track.previousRow = Number.NaN;
  }

  /** Ask once for each cell, from the top down. */
  spell({ column, formula }: Cell, ownRow: number): string | undefined {
    if (!formula) return undefined;
    let [place, isPatterned] = [0, false];
    const spelled = rewriteReferences(formula, (reference) =>
      spellReference(reference, (corner) => {
        const track = this.#trackOf(column, place++, reference.sheet, corner);
        const patterns = advance(track, corner, reference.sheet, ownRow);
        const pattern = patterns.find((candidate) => (track.uses.get(candidate) ?? 0) >= LEAST_FILL);
        isPatterned ||= pattern !== undefined;
        return pattern ?? String(corner.row);
      }),
    );
    return isPatterned ? spelled : formula;
  }

  #count({ column, formula }: Cell, ownRow: number): void {
    if (!formula) return;
    let place = 0;
    for (const { sheet, corners } of referencesIn(formula)) {
      for (const corner of corners) {
        if (corner.row === undefined) continue;
        const track = this.#trackOf(column, place++, sheet, corner);
        for (const pattern of advance(track, corner, sheet, ownRow))
          track.uses.set(pattern, (track.uses.get(pattern) ?? 0) + 1);
      }
    }
  }

  #trackOf(column: number, place: number, sheet: string | undefined, corner: Corner): Track {
    return cached(this.#tracks, `${column} ${place} ${corner.column} ${sheet ?? ""}`, () => new Track());
  }
}

/** Moves a track on to a reference, and gives the ways to write its row without the number, best first. */
function advance(
  track: Track,
  { row = 0, isRowFixed }: Corner,
  sheet: string | undefined,
  ownRow: number,
): string[] {
  const nearby = isRowFixed || sheet !== undefined ? undefined : NEARBY[OWN_ROW + row - ownRow];
  const step = STEPS[row - track.previousRow];
  track.previousRow = row;
  return [nearby, step].filter((pattern) => pattern !== undefined);
}
