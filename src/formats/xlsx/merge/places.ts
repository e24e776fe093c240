import { mapSides, type Sides } from "../../../align/three.ts";
import { type Address, LAST_COLUMN, LAST_ROW } from "../../../sheet/address.ts";
import type { Translation } from "../../../sheet/model.ts";
import { LOST_REFERENCE } from "../../../sheet/references.ts";
import type { Layout } from "./sheets.ts";

export type Axis = keyof Address;

/** Takes the addresses on one version of a sheet to the result. */
export class Places {
  constructor(
    readonly translation: Translation,
    readonly sheet: string | undefined,
  ) {}

  formula(formula: string): string {
    return this.translation.formula(formula, this.sheet);
  }

  /** A list of ranges, without those that are gone. */
  ranges(list: string): string {
    const moved = list.split(" ").map((range) => range && this.formula(range));
    return moved.filter((range) => !range.includes(LOST_REFERENCE)).join(" ");
  }

  /** Undefined if the row or column is gone. */
  line(axis: Axis, position: number): number | undefined {
    return this.#first(axis, [position]);
  }

  /** The row or column, or else the next that is left. */
  nearest(axis: Axis, position: number): number {
    const last = axis === "row" ? LAST_ROW : LAST_COLUMN;
    return this.line(axis, position) ?? this.#first(axis, [position, last]) ?? position;
  }

  /** How many rows or columns in a row are gone, from this one on. */
  goneFrom(axis: Axis, position: number, most: number): number {
    let count = 0;
    while (count < most && this.line(axis, position + count) === undefined) count++;
    return count;
  }

  #first(axis: Axis, positions: readonly number[]): number | undefined {
    const corner = { row: undefined, column: undefined, isRowFixed: false, isColumnFixed: false };
    const corners = positions.map((position) => ({ ...corner, [axis]: position }));
    return this.translation.reference({ sheet: undefined, corners }, this.sheet)?.corners[0]?.[axis];
  }
}

export function placesOn({ sheets, plan }: Layout, number: number): Sides<Places> {
  return mapSides((side) => new Places(plan.translations[side], sheets[number]?.[side]?.name));
}
