import { SIDES, type Side, type Three } from "../../../align/three.ts";
import type { PlannedCell, Translation } from "../../../sheet/model.ts";
import { appending, attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import { trySpell } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { inside } from "../../merge/carrier.ts";
import type { OdfCarrier } from "../../odf/merge/carrier.ts";
import { countOf, isParagraph } from "../cells.ts";
import { moveFormula } from "../formula.ts";
import { ANNOTATION, aspectOf, FORMULA, REPEAT, RESULT, STYLE_NAME } from "./cell-keys.ts";
import type { CellSource } from "./grid.ts";

export type Cell = PlannedCell<CellSource>;
type Attributes = Record<string, string | undefined>;

export interface CellContext {
  /** An element of ours, in whose namespaces new markup is spelled. */
  readonly host: XmlElement;
  readonly carrier: OdfCarrier;
  readonly translations: Three<Translation>;
  readonly names: Three<string | undefined>;
  readonly calculated: Side | undefined;
}

/** A run of cells, before it is known how long it is. Runs with equal keys can be joined. */
export interface CellMarkup {
  readonly key: string;
  write(count: number): string;
}

/** The side whose stored value and shown text go into the result. Where both hold the same, it is the more recent. */
export function valueSideOf(
  { cells: { ours, theirs }, from, conflicts }: Cell,
  calculated: Side | undefined,
): Side {
  const isSame =
    ours && theirs && ours.content === theirs.content && Boolean(ours.formula) === Boolean(theirs.formula);
  if (!isSame || conflicts.length) return from.content;
  const isReshown =
    calculated === "theirs" && resultOf(ours.source.element) !== resultOf(theirs.source.element);
  return isReshown || from.content === "theirs" ? "theirs" : from.style;
}

function resultOf(cell: XmlElement): string {
  return (
    [...RESULT].map((name) => cell.attributes[name]).join() +
    cell
      .elements()
      .filter(isParagraph)
      .map(({ text }) => text)
  );
}

/** A style's name in the result. */
export function styleFrom(
  side: Side,
  user: XmlElement,
  name: string | undefined,
  carrier: OdfCarrier,
): string | undefined {
  return side === "ours" || name === undefined
    ? name
    : carrier.translate(user, STYLE_NAME, name, user.source.name);
}

/** `inherited` is the style that the cell gets if it names none, and `remarks` are lines to add to its comment. */
export function writeCell(
  cell: Cell,
  row: Three<number | undefined>,
  inherited: string | undefined,
  remarks: readonly string[],
  context: CellContext,
): CellMarkup {
  const { host, carrier, calculated } = context;
  const sides = { ...cell.from, content: valueSideOf(cell, calculated) };
  const [valued, styled, noted] = [sides.content, sides.style, sides.note].map(
    (side) => cell.cells[side]?.source,
  );
  // LibreOffice works out only the formulas that have no stored result.
  const isStale = cell.formula !== undefined && calculated === undefined;

  const attributes: Attributes = {};
  for (const [aspect, source] of [
    ["style", styled],
    ["content", valued],
  ] as const) {
    for (const [name, value] of Object.entries(source?.element.attributes ?? {})) {
      const isLeftOut = name === REPEAT || (RESULT.has(name) && (isStale || !trySpell(host, name, true)));
      if (aspectOf(name) === aspect && !isLeftOut) attributes[name] = value;
    }
  }
  const style = styled && styleFrom(sides.style, styled.element, styled.styleName, carrier);
  const hasOwner = SIDES.some((side) => cell.at[side] && row[side]);
  if (attributes[STYLE_NAME] || (hasOwner && (style ?? "Default") !== (inherited ?? "Default")))
    attributes[STYLE_NAME] = style ?? "Default";
  const formula = cell.cells[cell.from.content]?.source.element.attributes[FORMULA];
  if (formula)
    attributes[FORMULA] = moveFormula(formula, (reference) =>
      context.translations[cell.from.content].reference(reference, context.names[cell.from.content]),
    );
  if (styled)
    Object.assign(
      attributes,
      spansOf(styled.element, row[sides.style], cell.at[sides.style], sides.style, context),
    );

  const notes = noted?.element.elements().filter((child) => !isParagraph(child)) ?? [];
  const paragraphs = isStale ? [] : (valued?.element.elements().filter(isParagraph) ?? []);
  const lines = remarks.map((line) => newElement(host, "text:p", {}, escapeText(line))).join("");
  const take = (side: Side, child: XmlElement): string => {
    const edits = lines && child.name === ANNOTATION ? [appending(child, lines)] : [];
    return side === "ours" ? edited(child, edits) : carrier.carry(child, inside(host), edits);
  };
  const content = [
    lines && !notes.some(({ name }) => name === ANNOTATION) ? newElement(host, ANNOTATION, {}, lines) : "",
    ...notes.map((child) => take(sides.note, child)),
    ...paragraphs.map((child) => take(sides.content, child)),
  ].join("");

  const name = styled?.element.name ?? "table:table-cell";
  const ours = cell.cells.ours?.source.element;
  const keepsOurs =
    ours?.name === name &&
    content ===
      ours
        .elements()
        .map(({ markup }) => markup)
        .join("");
  return {
    key: name + JSON.stringify(attributes) + content,
    write: (count) => {
      const all = { ...attributes, [REPEAT]: count > 1 ? String(count) : undefined };
      if (!keepsOurs) return newElement(host, name, all, content);
      const removed = Object.fromEntries(
        Object.keys(ours.attributes).map((attribute) => [attribute, undefined]),
      );
      return edited(ours, attributeEdits(ours, { ...removed, ...all }));
    },
  };
}

/** Merged cells grow and shrink with the rows and columns in them. */
function spansOf(
  cell: XmlElement,
  row: number | undefined,
  column: number | undefined,
  side: Side,
  { translations, names }: CellContext,
): Attributes {
  const [rows, columns] = [countOf(cell, "rows-spanned"), countOf(cell, "columns-spanned")];
  if (!row || !column || rows * columns === 1) return {};
  const corners = [
    [row, column],
    [row + rows - 1, column + columns - 1],
  ].map(([row, column]) => ({ row, column, isRowFixed: false, isColumnFixed: false }));
  const [first, last] =
    translations[side].reference({ sheet: undefined, corners }, names[side])?.corners ?? [];
  const lengthOf = (axis: "row" | "column"): string => String((last?.[axis] ?? 0) - (first?.[axis] ?? 0) + 1);
  return { "table:number-rows-spanned": lengthOf("row"), "table:number-columns-spanned": lengthOf("column") };
}
