import type { Sides } from "../../../align/three.ts";
import { spellAddress } from "../../../sheet/address.ts";
import type { PlannedCell } from "../../../sheet/model.ts";
import type { StoredResults } from "../../../sheet/results.ts";
import { attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { type Carrier, inside } from "../../merge/carrier.ts";
import type { Places } from "./places.ts";
import type { CellSource } from "./read-grid.ts";
import type { StringCarrier } from "./string-carrier.ts";
import type { StyleCarrier } from "./style-carrier.ts";

export type MergedCell = PlannedCell<CellSource>;

export interface Carriers {
  readonly carrier: Carrier;
  readonly styles: StyleCarrier;
  readonly strings: StringCarrier;
  readonly results: StoredResults<CellSource>;
}

export interface CellContext extends Carriers {
  /** The `sheetData` for which the markup is spelled. */
  readonly holder: XmlElement;
  readonly places: Sides<Places>;
  /** The groups of our shared formulas that no longer hold, so that each cell needs its own. */
  readonly brokenGroups: ReadonlySet<string | undefined>;
}

/** Whether our element has the right formula and value as it is. */
export function keepsOurContent(cell: MergedCell, { brokenGroups, places, results }: CellContext): boolean {
  const { t: type, si: group, ref } = cell.cells.ours?.source.element?.child("f")?.attributes ?? {};
  if (results(cell) !== "ours" || cell.formula !== cell.cells.ours?.formula) return false;
  return type === "shared" ? !brokenGroups.has(group) : ref === undefined || places.ours.ranges(ref) === ref;
}

/** "" where the result has no cell. */
export function writeCell(cell: MergedCell, row: number, context: CellContext): string {
  const { holder, carrier, styles, strings } = context;
  const { cells, from } = cell;
  const side = context.results(cell) ?? from.content;
  const [stored, styled] = [cells[side]?.source.element, cells[from.style]?.source.element];
  const style =
    styled && (from.style === "ours" ? styled.attributes.s : styles.cellStyle(styled.attributes.s));
  const r = spellAddress({ row, column: cell.start });
  if (stored && keepsOurContent(cell, context)) {
    const isGone = !styled && stored.elements().length === 0;
    return isGone ? "" : edited(stored, attributeEdits(stored, { r, s: style }));
  }
  const s = style === "0" ? undefined : style;
  if (!stored) return s ? newElement(holder, "c", { r, s }) : "";

  const { t, cm, vm, ph } = stored.attributes;
  if (!context.results(cell)) return newElement(holder, "c", { r, s, cm, ph }, formulaOf(cell, context));
  const children = stored.elements().map((child) => {
    if (child.name === "f") return "";
    if (side === "ours") return child.markup;
    const isShared = child.name === "v" && t === "s" && child.text.trim() !== "";
    return isShared
      ? newElement(holder, "v", {}, strings.positionOf(child.text))
      : carrier.carry(child, inside(holder));
  });
  return newElement(holder, "c", { r, s, t, cm, vm, ph }, formulaOf(cell, context) + children.join(""));
}

function formulaOf({ cells, from, formula }: MergedCell, { holder, places }: CellContext): string {
  const source = cells[from.content]?.source.element?.child("f");
  if (!source || formula === undefined) return "";
  const { t, si: _, ref, r1, r2, ...flags } = source.attributes;
  const move = (range: string | undefined): string | undefined =>
    range && places[from.content].formula(range);
  const placement = t === "shared" ? {} : { t, ref: move(ref), r1: move(r1), r2: move(r2) };
  return newElement(holder, "f", { ...placement, ...flags }, t === "dataTable" ? "" : escapeText(formula));
}
