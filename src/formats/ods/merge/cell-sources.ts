import { mapThree, otherSide, type Side, VERSIONS, type Version, winnerOf } from "../../../align/three.ts";
import { isSameFormula } from "../../../sheet/plan/translation.ts";
import { parseElement } from "../../../xml/parse.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { isParagraph } from "../cells.ts";
import { fromA1, moveFormula, toA1 } from "../formula.ts";
import { resultOf } from "../grid.ts";
import { ANNOTATION, ROW } from "../names.ts";
import { groupsOf } from "../scan.ts";
import { describeSetting } from "../styles/rules.ts";
import type { WritingContext } from "./context.ts";
import type { MergedFormat } from "./formats.ts";
import type { MergedCell } from "./plan-sheets.ts";

/** Finds the markup from which a merged cell takes its value, its formula and its notes. */
export class CellSources {
  /** For the cells that keep their elements: the same in the package without rows. */
  readonly #inRowless = new Map<XmlElement, XmlElement | undefined>();

  constructor(private readonly context: WritingContext) {
    const { grids, tables } = context;
    for (const version of VERSIONS) {
      const table = tables[version];
      const rows = table.descendants(ROW).filter((row) => (groupsOf(row)[0] ?? row).parent === table);
      const cells = rows.flatMap((row) => row.elements());
      const originals = grids[version]?.sheet.rows.flatMap(({ element }) => element.elements()) ?? [];
      for (const [index, original] of originals.entries()) this.#inRowless.set(original, cells[index]);
    }
  }

  /**
   * The side whose stored value and shown text go into the result. There is none for a stale result: LibreOffice works
   * out only the formulas that have no stored result.
   */
  valueSideOf(cell: MergedCell, { numbersFrom }: MergedFormat): Side | undefined {
    const side = this.context.results(cell);
    if (cell.formula) return side && resultSideOf(cell, side);
    const { ours, theirs } = cell.cells;
    // One value is shown, and counts as money or a date, by its number format.
    const isSame = ours && theirs && ours.content === theirs.content && !ours.formula && !theirs.formula;
    return side && isSame && !ours.content.startsWith("\0") ? numbersFrom : side;
  }

  elementOf({ cells }: MergedCell, version: Version): XmlElement | undefined {
    const source = cells[version]?.source;
    if (source?.element) return this.#inRowless.get(source.element);
    return source && parseElement(source.stored.markup, this.context.tables[version]);
  }

  /** As its author spelled it, unless the plan did more than move its references. */
  formulaOf({ formula, cells, from }: MergedCell, spelled: string | undefined): string | undefined {
    if (formula === undefined) return undefined;
    if (spelled === undefined) return fromA1(formula);
    if (formula === cells[from.content]?.formula) return spelled;
    const { translations, grids } = this.context;
    const moved = moveFormula(spelled, (reference) =>
      translations[from.content].reference(reference, grids[from.content]?.name),
    );
    return isSameFormula(toA1(moved), formula) ? moved : fromA1(formula, /^(\w+:)?=/.exec(spelled)?.[0]);
  }

  /** The plan compares shapes without their references, so it cannot see that a chart was given another range. */
  noteSideOf(cell: MergedCell, placeOf: (cell: MergedCell) => string): Side {
    const { cells, from } = cell;
    if (!cells.ours?.source.element || !cells.theirs?.source.element) return from.note;
    if (!winnerOf(mapThree(cells, (own) => own?.note ?? ""))) return from.note;
    const { meanings, conflicts } = this.context;
    const shapes = mapThree(cells, (_, version) =>
      notesIn(this.elementOf(cell, version)).filter(({ name }) => name !== ANNOTATION),
    );
    const keys = mapThree(
      shapes,
      (list, version) =>
        list.map((shape) => meanings[version].keyOf(shape)).join() + cells[version]?.source.stored.comments,
    );
    const describe = (side: Side): string =>
      shapes[side].map((shape) => describeSetting(shape)).join("; ") || "(none)";
    return (
      winnerOf(keys) ??
      conflicts.decide(`the chart or shape at ${placeOf(cell)}`, describe("ours"), describe("theirs"))
    );
  }
}

/** Where both sides store the right result, one may also have the very formula, so that its cell can be copied. */
function resultSideOf({ cells, formula }: MergedCell, side: Side): Side | undefined {
  const [own, other] = [cells[side], cells[otherSide(side)]];
  if (!own?.formula) return undefined;
  const isCloser = own.formula !== formula && other && other.formula === formula && other.style === own.style;
  return isCloser && other.content === own.content && resultOf(other) === resultOf(own)
    ? otherSide(side)
    : side;
}

export function notesIn(cell: XmlElement | undefined): XmlElement[] {
  return cell?.elements().filter((child) => !isParagraph(child)) ?? [];
}
