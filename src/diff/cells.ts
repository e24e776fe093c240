// What changed in one cell, and the heading and label by which a reader knows it.
import type { Cell } from "../flow/outline.ts";
import {
  type AnyCell,
  type AnyGrid,
  type CellRow,
  cellAt,
  haveSameStyle,
  isFilled,
  isText,
  typedValue,
} from "../sheet/cells.ts";
import { formatOf } from "../sheet/describe.ts";
import { type BlockMove, withBlocksMoved } from "../sheet/identity/blocks.ts";
import type { Properties } from "../sheet/model.ts";
import { isSameFormula } from "../sheet/plan/translation.ts";
import { type AlignedRun, indexFrom, overlapping } from "../sheet/runs.ts";
import type { CellChange, PropertyChange } from "./changes.ts";
import { propertyChanges, WORDLESS } from "./properties.ts";

const LONGEST_LABEL = 30;

/** Compares the cells of two versions of a sheet. */
export class CellComparison {
  readonly #oldRows: readonly CellRow[];
  /** By index, that of the first row of the list that a row is in. */
  #listStarts: number[] | undefined;

  constructor(
    private readonly before: AnyGrid,
    private readonly after: AnyGrid,
    blocks: readonly BlockMove[],
    private readonly shift: (formula: string) => string,
  ) {
    this.#oldRows = withBlocksMoved(before.rows, blocks);
  }

  /** Undefined if there is no difference. */
  compare(
    rows: AlignedRun,
    columns: AlignedRun,
    before: Cell | undefined,
    after: Cell | undefined,
  ): CellChange | undefined {
    const differs = (field: "text" | "formula" | "formulaDigest" | "note" | "digest"): boolean =>
      (before?.[field] ?? "") !== (after?.[field] ?? "");
    const storedValue = (cell: Cell | undefined): string => cell?.value ?? cell?.text ?? "";
    const isNewFormula =
      differs("formulaDigest") ||
      (differs("formula") && !isSameFormula(before?.formula && this.shift(before.formula), after?.formula));
    const isNewValue = storedValue(before) !== storedValue(after) || (differs("text") && !differs("digest"));
    if (!isNewFormula && !isNewValue && !differs("note") && !differs("digest")) return undefined;

    const formats = differs("digest") ? this.#formatChanges(rows, columns, before, after) : [];
    const aspects: CellChange["aspects"][number][] = [];
    if (isNewValue) aspects.push(after?.formula && !isNewFormula ? "result" : "value");
    if (isNewFormula) aspects.push("formula");
    if (differs("note")) aspects.push("note");
    if (formats.length > 0) aspects.push("format");
    if (aspects.length === 0) return undefined;
    return { columns, before, after, aspects, formats, ...this.#namesOf(rows.after ?? 0, columns.after) };
  }

  #formatChanges(
    rows: AlignedRun,
    columns: AlignedRun,
    before: Cell | undefined,
    after: Cell | undefined,
  ): PropertyChange[] {
    const [old, cell] = [
      cellAt(this.#oldRows, rows.before, columns.before),
      cellAt(this.after.rows, rows.after, columns.after),
    ];
    const oldFormat = withMark(formatOf(this.before, old), before);
    const changes = propertyChanges(oldFormat, withMark(formatOf(this.after, cell), after));
    const wordless = (property: string): PropertyChange[] => [
      ...changes,
      { property, before: WORDLESS, after: WORDLESS },
    ];
    const isSameText = old && cell && typedValue(old) === typedValue(cell);
    const isSameCode = before?.formulaDigest === after?.formulaDigest;
    if (isSameText && isSameCode && old.content !== cell.content)
      return wordless("formatting within the text");
    if (changes.length > 0 || haveSameStyle(old, cell)) return changes;
    if (!this.after.formatOf) return wordless("formatting");
    // The properties spell a validation without its references.
    return oldFormat.validation ? wordless("validation") : [];
  }

  #namesOf(row: number, column: number | undefined): Pick<CellChange, "header" | "label"> {
    const { rows } = this.after;
    const first = overlapping(rows, row)?.cells.find((cell) => isFilled(cell) && isText(cell));
    const index = indexFrom(rows, row);
    // A title may stand above the row of headings, with no gap. It has just one cell.
    const top = [0, 1, 2]
      .map((offset) => rows[this.#listStart(index) + offset])
      .find((line) => (line?.cells.filter(isFilled).length ?? 0) > 1);
    const isHeadingRow =
      top !== undefined &&
      top.start < row &&
      top.cells.filter((cell) => isFilled(cell) && isText(cell)).length > 1;
    return {
      header: isHeadingRow ? nameIn(overlapping(top.cells, column)) : undefined,
      label: first && first.start < (column ?? 0) ? nameIn(first) : undefined,
    };
  }

  #listStart(index: number): number {
    const { rows } = this.after;
    if (!this.#listStarts) {
      const starts: number[] = [];
      rows.forEach(({ start }, at) => {
        const above = rows[at - 1];
        const continues =
          above !== undefined && above.start + above.count === start && above.cells.some(isFilled);
        starts.push(continues ? (starts[at - 1] ?? at) : at);
      });
      this.#listStarts = starts;
    }
    return this.#listStarts[index] ?? index;
  }
}

/** The outline knows the size of merged cells, in every format. */
function withMark({ merged: _, ...format }: Properties, cell: Cell | undefined): Properties {
  return cell?.mark ? { ...format, cells: cell.mark } : format;
}

function nameIn(cell: AnyCell | undefined): string | undefined {
  const characters = [...(cell && isText(cell) ? typedValue(cell).replace(/\s+/g, " ").trim() : "")];
  return (
    characters.slice(0, LONGEST_LABEL).join("") + (characters.length > LONGEST_LABEL ? "…" : "") || undefined
  );
}
