// The dependency graph of the result's formulas and names.
import { mapSides, SIDES, type Side, type Sides } from "../../align/three.ts";
import { cached } from "../../support/collections.ts";
import { LAST_COLUMN, LAST_ROW } from "../address.ts";
import type { SheetVersions } from "../model.ts";
import { type Reference, referencesIn } from "../references.ts";
import type { Bounds } from "./area-index.ts";
import { areaInTable, type DefinedName, type Definition, type Table } from "./definitions.ts";
import { ANYTHING, type Calculation, Dependents, HIDDEN_ROWS, type SheetBounds } from "./dependents.ts";
import { areaOf, type Inputs, inputsOf, type NameUse } from "./inputs.ts";
import type { CalculatedCell } from "./scan-sheet.ts";
import type { SideAddresses } from "./side-addresses.ts";

const WHOLE_SHEET: Bounds = { top: 1, bottom: LAST_ROW, left: 1, right: LAST_COLUMN };

/** The formulas and names of the result: what each reads, and which of them a side did not have just so. */
export class Calculations {
  readonly dependents = new Dependents<Calculation>();
  readonly unseen = mapSides((): Calculation[] => []);
  /** Whether a side has every sheet, row and column of the result under the same name or number. */
  readonly isUnmoved: Sides<boolean>;
  readonly #ranges = new Map<string, Reference[]>();
  readonly #numbers: ReadonlyMap<string | undefined, number>;
  readonly #names: ReadonlySet<string>;

  constructor(
    private readonly sheets: readonly SheetVersions<unknown, unknown>[],
    private readonly sideAddresses: readonly (Sides<SideAddresses | undefined> | undefined)[],
    names: readonly Definition<DefinedName>[],
    private readonly tables: readonly Definition<Table>[],
  ) {
    this.#numbers = new Map(sheets.map(({ name }, number) => [name?.toLowerCase(), number]));
    this.#names = new Set(names.map(({ name }) => name));
    this.isUnmoved = mapSides((side) =>
      sheets.every(
        ({ grids, name }, number) =>
          grids[side]?.name === name && sideAddresses[number]?.[side]?.isUnmoved !== false,
      ),
    );
    for (const name of names) this.#addName(name);
  }

  addFormula(reader: CalculatedCell<unknown>, formula: string): void {
    const { gives, seen, row, cell } = reader;
    const inputs = inputsOf(formula);
    this.#addInputs(reader, inputs, gives.sheet);
    const inTables = inputs.nameUses.flatMap((use) => this.#tablesOf(use, gives));
    for (const { area } of inTables) if (area) this.dependents.add(reader, area);
    for (const side of SIDES) {
      const isInPlace = row.at[side] === row.start && cell.at[side] === cell.start;
      const isSame =
        seen[side]?.content === cell.cells[cell.from.content]?.content &&
        this.#isSameFormula(inputs, seen[side]?.formula, gives.sheet, side) &&
        (isInPlace || !inputs.readsPositions) &&
        inTables.every((read) => this.#isSameInTable(read, row.at[side] ?? 0, side));
      if (!isSame) this.unseen[side].push(reader);
    }
  }

  #addName({ name, sheet, versions, formula, isCertain }: Definition<DefinedName>): void {
    const reader = { gives: name };
    const inputs = formula === undefined ? undefined : inputsOf(formula);
    if (inputs) {
      this.#addInputs(reader, inputs, sheet);
      // What a relative reference in a name means depends on the cell that uses the name.
      const isOpen = inputs.references.some(isRelative) || inputs.nameUses.some((use) => this.#isTable(use));
      if (isOpen || inputs.readsPositions) this.dependents.add(reader, ANYTHING);
    }
    for (const side of SIDES) {
      const own = versions[side]?.formula;
      const isSame = inputs ? this.#isSameFormula(inputs, own, sheet, side) : own === undefined;
      if (!isCertain || !isSame) this.unseen[side].push(reader);
    }
  }

  #addInputs(reader: Calculation, inputs: Inputs, home: number): void {
    if (inputs.reach === "workbook") this.dependents.add(reader, ANYTHING);
    if (inputs.readsHiddenRows) this.dependents.add(reader, HIDDEN_ROWS);
    for (const { name } of inputs.nameUses) if (this.#names.has(name)) this.dependents.add(reader, name);
    for (const reference of inputs.references) {
      const area = inputs.reach === "sheets" ? WHOLE_SHEET : areaOf(reference);
      this.dependents.add(reader, { sheet: this.#sheetOf(reference, home), ...area });
    }
  }

  /** Whether a side's formula reads the same cells in the same order as that of the result. */
  #isSameFormula(merged: Inputs, sideFormula: string | undefined, home: number, side: Side): boolean {
    const { formula } = merged;
    if (sideFormula === undefined) return false;
    if (this.isUnmoved[side] && sideFormula === formula) return true;
    const own = sideFormula === formula ? merged : inputsOf(sideFormula);
    const readsLayout = merged.readsPositions && (sideFormula !== formula || this.#hasNames(merged));
    if (merged.withoutReferences !== own.withoutReferences || readsLayout) return false;
    return merged.references.every((reference, index) => {
      const [sheet, other] = [this.#sheetOf(reference, home), own.references[index]];
      if (!other) return false;
      if (sheet < 0)
        return reference.sheet === other.sheet && haveSameBounds(areaOf(reference), areaOf(other));
      const nameOf = (number: number): string | undefined => this.sheets[number]?.grids[side]?.name;
      const addresses = this.sideAddresses[sheet]?.[side];
      return (
        (other.sheet ?? nameOf(home))?.toLowerCase() === nameOf(sheet)?.toLowerCase() &&
        haveSameBounds(addresses?.areaOf(areaOf(reference)), areaOf(other)) &&
        (merged.reach === "named" || addresses?.isUnmoved)
      );
    });
  }

  #tablesOf(use: NameUse, at: SheetBounds): TableRead[] {
    return this.tables.flatMap((table) => {
      if (use.name ? table.name !== use.name : table.sheet !== at.sheet) return [];
      const area = this.#areaIn(table.versions[table.side], table.formula, use, at.top);
      return { table, use, area: area && { sheet: table.sheet, ...area } };
    });
  }

  #isSameInTable({ table, use, area }: TableRead, row: number, side: Side): boolean {
    const own = table.versions[side];
    const inSide = area && this.sideAddresses[table.sheet]?.[side]?.areaOf(area);
    return (
      (table.isCertain || use.isThisRow) && haveSameBounds(inSide, this.#areaIn(own, own?.formula, use, row))
    );
  }

  #areaIn(
    table: Table | undefined,
    range: string | undefined,
    use: NameUse,
    row: number,
  ): Bounds | undefined {
    const [reference] = cached(this.#ranges, range ?? "", () => referencesIn(range ?? ""));
    return table && reference && areaInTable(table, areaOf(reference), use, row);
  }

  #isTable({ name }: NameUse): boolean {
    return this.tables.some((table) => table.name === name);
  }

  #hasNames({ nameUses }: Inputs): boolean {
    return nameUses.some((use) => this.#names.has(use.name) || this.#isTable(use));
  }

  /** -1 for a sheet of another workbook. */
  #sheetOf({ sheet }: Reference, home: number): number {
    return sheet === undefined ? home : (this.#numbers.get(sheet.toLowerCase()) ?? -1);
  }
}

interface TableRead {
  readonly table: Definition<Table>;
  readonly use: NameUse;
  /** Undefined if the result lacks the table. */
  readonly area: SheetBounds | undefined;
}

function isRelative({ sheet, corners }: Reference): boolean {
  return (
    sheet === undefined ||
    corners.some(
      ({ row, column, isRowFixed, isColumnFixed }) => (row && !isRowFixed) || (column && !isColumnFixed),
    )
  );
}

function haveSameBounds(left: Bounds | undefined, right: Bounds | undefined): boolean {
  if (!left || !right) return false;
  return (
    left.top === right.top &&
    left.bottom === right.bottom &&
    left.left === right.left &&
    left.right === right.right
  );
}
