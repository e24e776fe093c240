import { mapSides, type Sides } from "../../../align/three.ts";
import { type Address, LAST_COLUMN, LAST_ROW } from "../../../sheet/address.ts";
import type { Translation } from "../../../sheet/model.ts";
import { LOST_REFERENCE, referencesIn, spellReference } from "../../../sheet/references.ts";
import type { PlannedSheets } from "./plan-sheets.ts";

const TWICE_ONE_CELL = /^([A-Z]+\d+):\1$/;

export type Coordinate = keyof Address;

/** Takes the addresses on one version of a sheet to the result. */
export class AddressMap {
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

  /** The ranges that hold just the cells of a list, which a sort or a move may have parted. */
  areas(list: string): string {
    const moved = list.split(" ").flatMap((range) => {
      const areas = referencesIn(range).flatMap((reference) => this.translation.areas(reference, this.sheet));
      return areas.map((area) => spellReference(area).replace(TWICE_ONE_CELL, "$1"));
    });
    return moved.join(" ");
  }

  /** Undefined if the row or column is gone. */
  line(axis: Coordinate, position: number): number | undefined {
    return this.#first(axis, [position]);
  }

  /** The row or column, or else the next that is left. */
  nearest(axis: Coordinate, position: number): number {
    const last = axis === "row" ? LAST_ROW : LAST_COLUMN;
    return this.line(axis, position) ?? this.#first(axis, [position, last]) ?? position;
  }

  /** Where a range of lines starts and ends. Unlike single lines, it stays in place when they are sorted. */
  span(axis: Coordinate, first: number, last: number): [number, number] {
    const [start, end] = this.#moved(axis, [first, last]);
    return start && end ? [start, end] : [this.nearest(axis, first), this.nearest(axis, last)];
  }

  /** How many rows or columns in a row are gone, from this one on. */
  goneFrom(axis: Coordinate, position: number, most: number): number {
    let count = 0;
    while (count < most && this.line(axis, position + count) === undefined) count++;
    return count;
  }

  #first(axis: Coordinate, positions: readonly number[]): number | undefined {
    return this.#moved(axis, positions)[0];
  }

  #moved(axis: Coordinate, positions: readonly number[]): (number | undefined)[] {
    const corner = { row: undefined, column: undefined, isRowFixed: false, isColumnFixed: false };
    const corners = positions.map((position) => ({ ...corner, [axis]: position }));
    return (
      this.translation
        .reference({ sheet: undefined, corners }, this.sheet)
        ?.corners.map((moved) => moved[axis]) ?? []
    );
  }
}

export function addressMapsOn({ sheets, plan }: PlannedSheets, number: number): Sides<AddressMap> {
  return mapSides((side) => new AddressMap(plan.translations[side], sheets[number]?.[side]?.name));
}
