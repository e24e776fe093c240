// The markup of one cell of the result. The way in is `CellWriter`.
import { SIDES, type Side, type Three, type Version } from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import { appending, attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import { trySpell } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { childMarkupOf, isParagraph, type Size, type StoredCell } from "../cells.ts";
import {
  ANNOTATION,
  CELL,
  COLUMNS_REPEATED,
  COLUMNS_SPANNED,
  COVERED,
  FORMULA,
  isContent,
  RESULT,
  ROWS_SPANNED,
  STYLE_NAME,
} from "../names.ts";
import { CellSources, notesIn } from "./cell-sources.ts";
import type { WritingContext } from "./context.ts";
import type { MergedFormat } from "./formats.ts";
import type { MergedCell } from "./plan-sheets.ts";

type Attributes = Record<string, string | undefined>;

/** A run of cells, before it is known how long it is. Runs with equal keys can be joined. */
export interface CellMarkup {
  readonly key: string;
  write(count: number): string;
}

/** A cell's part in merged cells: the size of the area that it starts, or that it is covered. */
export type Merging = Size | "covered" | undefined;

/** What a cell gets from its place in the result. */
export interface Surroundings {
  /** Where its row is in each version. */
  readonly row: Three<number | undefined>;
  /** The style that it has if it names none. */
  readonly inherited: string | undefined;
  readonly merging: Merging;
  /** Lines to add to its comment. */
  readonly conflictNote: readonly string[];
  placeOf(cell: MergedCell): string;
}

/** Writes the cells of one merged sheet. */
export class CellWriter {
  readonly #sources: CellSources;
  readonly #spellsAsOurs: boolean;

  constructor(private readonly context: WritingContext) {
    const { tables, host } = context;
    this.#sources = new CellSources(context);
    this.#spellsAsOurs = [...tables.theirs.namespaces].every(
      ([prefix, uri]) => host.namespaces.get(prefix) === uri,
    );
  }

  /** Whether a cell of a row that the plan calls ours can stay as it is. */
  isUntouched(cell: MergedCell, placeOf: Surroundings["placeOf"]): boolean {
    const source = cell.cells.ours?.source;
    if (!source) return true;
    const { stored } = source;
    if (source.element || stored.span || stored.isCovered) return false;
    const format = this.context.formats.of(cell, placeOf);
    return (
      this.context.results(cell) === "ours" &&
      format.styleName === source.styleName &&
      hasExtras(stored, format)
    );
  }

  /** Where no version has a cell. */
  gap(merging: Merging): CellMarkup {
    return this.#markupOf(nameOf(merging), spanAttributes(merging), "");
  }

  write(cell: MergedCell, surroundings: Surroundings): CellMarkup {
    const { row, inherited, merging, conflictNote, placeOf } = surroundings;
    const format = this.context.formats.of(cell, placeOf);
    const styled = cell.cells[cell.from.style];
    const hasOwner = styled || SIDES.some((side) => cell.at[side] && row[side]);
    const isNamed =
      styled?.source.stored.styleName ||
      (hasOwner && (format.styleName ?? "Default") !== (inherited ?? "Default"));
    const styleName = isNamed ? (format.styleName ?? "Default") : undefined;
    const side = this.#sources.valueSideOf(cell, format);

    const built = (): CellMarkup =>
      this.#build(
        cell,
        side,
        { [STYLE_NAME]: styleName, ...format.extras, ...spanAttributes(merging) },
        surroundings,
      );
    const stored = side && conflictNote.length === 0 ? this.#copyable(cell, side) : undefined;
    const isAsStored =
      stored && stored.styleName === styleName && hasExtras(stored, format) && hasMerging(stored, merging);
    if (!isAsStored) return built();
    return {
      key: stored.markup,
      write: (count) => (count === stored.count ? stored.markup : built().write(count)),
    };
  }

  /** The side's cell, if its value, formula and notes can be copied as they are spelled. */
  #copyable({ cells, from, formula }: MergedCell, side: Side): StoredCell | undefined {
    const own = cells[side];
    if (!own || own.source.element || own.formula !== formula) return undefined;
    if (side === "theirs" && !(own.source.stored.isBare && this.#spellsAsOurs)) return undefined;
    return from.note === side || !(own.note || cells[from.note]?.note) ? own.source.stored : undefined;
  }

  #build(
    cell: MergedCell,
    valueSide: Side | undefined,
    format: Attributes,
    { merging, conflictNote, placeOf }: Surroundings,
  ): CellMarkup {
    const { host, importer } = this.context;
    const elements = new Map<Version, XmlElement | undefined>();
    const elementOf = (version: Version): XmlElement | undefined => {
      if (!elements.has(version)) elements.set(version, this.#sources.elementOf(cell, version));
      return elements.get(version);
    };
    const valued = elementOf(valueSide ?? cell.from.content);
    const attributes = { ...format };
    for (const [name, value] of Object.entries(valued?.attributes ?? {}))
      if (isContent(name) && (!RESULT.has(name) || (valueSide && trySpell(host, name, true))))
        attributes[name] = value;
    attributes[FORMULA] = this.#sources.formulaOf(cell, elementOf(cell.from.content)?.attributes[FORMULA]);

    const noteSide = this.#sources.noteSideOf(cell, placeOf);
    const notes = cell.cells[noteSide]?.note ? notesIn(elementOf(noteSide)) : [];
    const lines = conflictNote.map((line) => newElement(host, "text:p", {}, escapeText(line))).join("");
    const take = (side: Side, child: XmlElement): string => {
      const edits = lines && child.name === ANNOTATION ? [appending(child, lines)] : [];
      return side === "ours" ? edited(child, edits) : importer.markupOf(child, inside(host), edits);
    };
    const needsComment = lines && !notes.some(({ name }) => name === ANNOTATION);
    const content = [
      needsComment ? newElement(host, ANNOTATION, {}, lines) : "",
      ...notes.map((child) => take(noteSide, child)),
      ...(valued?.elements() ?? []).map((child) =>
        valueSide && isParagraph(child) ? take(valueSide, child) : "",
      ),
    ].join("");
    return this.#markupOf(nameOf(merging), attributes, content, elements.get("ours"));
  }

  /** Our own element is edited where its children stay, so that it keeps its spelling. */
  #markupOf(name: string, attributes: Attributes, content: string, ours?: XmlElement): CellMarkup {
    const keepsOurs = ours?.name === name && content === childMarkupOf(ours);
    return {
      key: name + JSON.stringify(attributes) + content,
      write: (count) => {
        const all = { ...attributes, [COLUMNS_REPEATED]: count > 1 ? String(count) : undefined };
        if (!keepsOurs) return newElement(this.context.host, name, all, content);
        const removed = Object.fromEntries(
          Object.keys(ours.attributes).map((attribute) => [attribute, undefined]),
        );
        return edited(ours, attributeEdits(ours, { ...removed, ...all }));
      },
    };
  }
}

function nameOf(merging: Merging): string {
  return merging === "covered" ? COVERED : CELL;
}

function spanAttributes(merging: Merging): Attributes {
  if (typeof merging !== "object") return {};
  return { [COLUMNS_SPANNED]: String(merging.columns), [ROWS_SPANNED]: String(merging.rows) };
}

function hasMerging({ isCovered, span }: StoredCell, merging: Merging): boolean {
  const size = merging === "covered" ? undefined : merging;
  return (
    isCovered === (merging === "covered") && span?.rows === size?.rows && span?.columns === size?.columns
  );
}

function hasExtras({ extras }: StoredCell, format: MergedFormat): boolean {
  if (!extras && !format.extras) return true;
  return Object.keys({ ...extras, ...format.extras }).every(
    (name) => extras?.[name] === format.extras?.[name],
  );
}
