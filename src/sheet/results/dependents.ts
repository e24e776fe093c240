import { cached } from "../../support/collections.ts";
import { AreaIndex, type Bounds } from "./area-index.ts";

/** Cells of the result. Sheets go by their number in the plan. */
export interface SheetBounds extends Bounds {
  readonly sheet: number;
}

/** What a formula reads or gives: cells, or something that has a name. */
export type Value = SheetBounds | string;

/** Values that no formula can spell. Any change is also a change of `ANYTHING`. */
export const ANYTHING = "(anything)";
export const HIDDEN_ROWS = "(hidden rows)";

/** A formula in a cell, or a defined name. */
export interface Calculation {
  readonly gives: Value;
}

/** Which calculations read what. */
export class Dependents<T extends Calculation> {
  readonly #byArea = new Map<number, AreaIndex<T>>();
  readonly #byName = new Map<string, T[]>();

  add(reader: T, value: Value): void {
    if (typeof value === "string") cached(this.#byName, value, () => []).push(reader);
    else cached(this.#byArea, value.sheet, () => new AreaIndex<T>()).add(value, reader);
  }

  /** `first`, and whatever reads them or `changes`, at any depth. It goes on only through those that `passesOn`. */
  reachedFrom(changes: readonly Value[], first: readonly T[], passesOn: (reader: T) => boolean): Set<T> {
    const reached = new Set(first);
    const visited = new Set<readonly T[]>();
    const visit = (readers: readonly T[] | undefined): void => {
      if (!readers || visited.has(readers)) return;
      visited.add(readers);
      for (const reader of readers) reached.add(reader);
    };
    const change = (value: Value): void => {
      visit(this.#byName.get(ANYTHING));
      if (typeof value === "string") visit(this.#byName.get(value));
      else this.#byArea.get(value.sheet)?.listsIn(value).forEach(visit);
    };
    changes.forEach(change);
    // The loop also takes those that are added while it runs.
    for (const reader of reached) if (passesOn(reader)) change(reader.gives);
    return reached;
  }
}
