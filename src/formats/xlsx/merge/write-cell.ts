// The markup of one merged cell.
import { otherSide, type Side, type Sides } from "../../../align/three.ts";
import { type Importer, inside } from "../../../flow/merge/importer.ts";
import { spellAddress } from "../../../sheet/address.ts";
import type { PlannedCell } from "../../../sheet/model.ts";
import type { StoredResults } from "../../../sheet/results.ts";
import { attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { CellSource, XlsxCell } from "../cells.ts";
import type { AddressMap } from "./address-map.ts";
import type { StringImporter } from "./string-importer.ts";
import type { StyleImporter } from "./style-importer.ts";

export type MergedCell = PlannedCell<CellSource>;

const PLAIN_ADDRESS_AND_STYLE = / r="\w+"(?: s="\d+")?/;

export interface Importers {
  readonly importer: Importer;
  readonly styles: StyleImporter;
  readonly strings: StringImporter;
  readonly results: StoredResults<CellSource>;
}

export interface CellContext extends Importers {
  /** The `sheetData` for which the markup is spelled. */
  readonly holder: XmlElement;
  readonly addresses: Sides<AddressMap>;
  /** The groups of our shared formulas that no longer hold, so that each cell needs its own. */
  readonly brokenGroups: ReadonlySet<string | undefined>;
}

/** Undefined for a stale result. Most cells are typed, and so cannot be stale. */
function valueSideOf(cell: MergedCell, { results }: Importers): Side | undefined {
  const side = cell.from.content;
  return cell.formula === undefined && cell.cells[side]?.source.result === undefined ? side : results(cell);
}

/** Whether our markup has the right formula and value for this place. */
export function keepsOurContent(cell: MergedCell, row: number, context: CellContext): boolean {
  const own = cell.cells.ours;
  if (cell.formula !== own?.formula || valueSideOf(cell, context) !== "ours") return false;
  if (!own?.source.formula) return true;
  const { t: type, si: group, ref } = own.source.formula.attributes;
  if (type !== "shared") return ref === undefined || context.addresses.ours.ranges(ref) === ref;
  return own.source.row === row && own.source.column === cell.start && !context.brokenGroups.has(group);
}

/** "" where the result has no cell. */
export function writeCell(cell: MergedCell, row: number, context: CellContext): string {
  const { holder } = context;
  const valueSide = valueSideOf(cell, context);
  const side = valueSide ?? cell.from.content;
  const stored = listed(cell.cells[side]);
  const [r, style] = [spellAddress({ row, column: cell.start }), styleOf(cell, context)];
  if (stored && keepsOurContent(cell, row, context)) {
    const saysNothing = isEmpty(stored) && !listed(cell.cells[cell.from.style]) && !style;
    return saysNothing ? "" : placed(stored, r, style);
  }

  const s = style === "0" ? undefined : style;
  const formula = formulaOf(cell, context);
  if (!stored) return s || formula ? newElement(holder, "c", { r, s }, formula) : "";
  const { cm, vm, ph } = stored.element?.attributes ?? {};
  // A value that was typed is no result of a formula that the cell gets from its column.
  if (!valueSide || (formula && !stored.formula)) return newElement(holder, "c", { r, s, cm, ph }, formula);
  return newElement(
    holder,
    "c",
    { r, s, t: stored.type, cm, vm, ph },
    formula + valueMarkup(stored, side, context),
  );
}

function listed(cell: XlsxCell | undefined): CellSource | undefined {
  return cell?.source.markup ? cell.source : undefined;
}

function isEmpty({ element, formula, value }: CellSource): boolean {
  return element ? element.elements().length === 0 : !formula && value === undefined;
}

function placed({ element, markup, style }: CellSource, r: string, s: string | undefined): string {
  if (element) return edited(element, attributeEdits(element, { r, s }));
  const address = markup.indexOf('"') + 1;
  if (s === style) return markup.slice(0, address) + r + markup.slice(markup.indexOf('"', address));
  return markup.replace(
    PLAIN_ADDRESS_AND_STYLE,
    s === undefined ? ` r="${r}"` : ` r="${r}" s="${Number(s) || 0}"`,
  );
}

function styleOf({ cells, from, otherProperties }: MergedCell, { styles }: CellContext): string | undefined {
  const styled = listed(cells[from.style]);
  if (otherProperties?.length) {
    const other = cells[otherSide(from.style)]?.source.style;
    return styles.combined(from.style, styled?.style, other, otherProperties);
  }
  return styled && (from.style === "ours" ? styled.style : styles.cellStyle(styled.style));
}

/** The children of a cell, but for its formula. */
function valueMarkup({ element, type, value }: CellSource, side: Side, context: CellContext): string {
  const { holder, importer, strings } = context;
  const isImported = side === "theirs" && type === "s" && value !== undefined && value.trim() !== "";
  const text = isImported ? strings.positionOf(value) : escapeText(value ?? "");
  if (element) {
    const children = element.elements().map((child) => {
      if (child.name === "f") return "";
      if (child.name === "v" && isImported) return newElement(holder, "v", {}, text);
      return side === "ours" ? child.markup : importer.markupOf(child, inside(holder));
    });
    return children.join("");
  }
  if (value === undefined) return "";
  if (type !== "inlineStr") return newElement(holder, "v", {}, text);
  return newElement(holder, "is", {}, newElement(holder, "t", { "xml:space": "preserve" }, text));
}

function formulaOf({ cells, from, formula }: MergedCell, { holder, addresses }: CellContext): string {
  if (formula === undefined) return "";
  const { t, si: _, ref, r1, r2, ...flags } = cells[from.content]?.source.formula?.attributes ?? {};
  const move = (range: string | undefined): string | undefined =>
    range && addresses[from.content].formula(range);
  const placement =
    t === undefined || t === "shared" ? {} : { t, ref: move(ref), r1: move(r1), r2: move(r2) };
  return newElement(holder, "f", { ...placement, ...flags }, t === "dataTable" ? "" : escapeText(formula));
}
