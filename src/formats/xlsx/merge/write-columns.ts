// The markup of a merged sheet's columns. One `col` stands for a run of columns, from `min` to `max`.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, SIDES, type Side, winnerOf } from "../../../align/three.ts";
import { columnName, LAST_COLUMN } from "../../../sheet/address.ts";
import type { PlannedLine } from "../../../sheet/model.ts";
import { newElement } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { type LineSource, USUAL_WIDTH } from "../lines.ts";
import type { StyleImporter } from "./style-importer.ts";

type Column = PlannedLine<LineSource>;
type Attributes = Record<string, string | undefined>;

/** Another screen rounds a width to other pixels: by up to this much, in characters or as a share. */
const ROUNDING = { characters: 0.35, share: 0.02 };

export interface ColumnContext {
  readonly name: string;
  /** Our sheet as it was saved, or else the sheet for which the markup is spelled. */
  readonly root: XmlElement;
  readonly styles: StyleImporter;
  readonly conflicts: Conflicts;
}

/** The markup of `cols`, or "". */
export function writeColumns(columns: readonly Column[], context: ColumnContext): string {
  const { root } = context;
  const runs: { min: number; max: number; key: string; sized: LineSource; attributes: Attributes }[] = [];
  let isOurs = true;
  for (const column of columns.filter(({ start }) => start <= LAST_COLUMN)) {
    const { start, count, lines, at } = column;
    const isTheirs = at.theirs !== undefined && winnerOf(mapThree(lines, spellingOf)) === "theirs";
    const settingsFrom = isTheirs ? "theirs" : column.settingsFrom;
    const widthFrom = isTheirs ? "theirs" : widthSideOf(column, context);
    isOurs &&= at.ours === start && settingsFrom === "ours" && widthFrom === "ours";
    const sized = lines[widthFrom]?.source;
    if (!sized && !lines[settingsFrom]?.settings) continue;
    const attributes = attributesOf(column, sized, settingsFrom, context);
    const [last, key, max] = [
      runs.at(-1),
      JSON.stringify(attributes),
      Math.min(start + count - 1, LAST_COLUMN),
    ];
    if (last?.max === start - 1 && last.sized === sized && last.key === key) last.max = max;
    else runs.push({ min: start, max, key, sized, attributes });
  }
  const saved = root.elements("cols");
  const kept = new Set(columns.map(({ lines }) => lines.ours?.source));
  const reach = columns.findLast(({ lines }) => lines.ours);
  const isWhole =
    saved.every((list) => list.elements().every((column) => kept.has(column))) &&
    (!reach || reach.start + reach.count - 1 === Number(reach.lines.ours?.source?.attributes.max));
  if (isOurs && isWhole) return saved.map(({ markup }) => markup).join("");
  const markup = runs.map(({ min, max, attributes }) =>
    newElement(root, "col", { min: String(min), max: String(max), ...attributes }),
  );
  return markup.length ? newElement(root, "cols", {}, markup.join("")) : "";
}

function attributesOf(
  { lines }: Column,
  sized: LineSource,
  settingsFrom: Side,
  { root, styles }: ColumnContext,
): Attributes {
  const usual = root.child("sheetFormatPr")?.attributes.defaultColWidth ?? String(USUAL_WIDTH);
  const { width = sized ? undefined : usual, bestFit, customWidth } = sized?.attributes ?? {};
  const {
    style: own,
    hidden,
    outlineLevel,
    collapsed,
    phonetic,
  } = lines[settingsFrom]?.source?.attributes ?? {};
  const style = own && settingsFrom === "theirs" ? styles.cellStyle(own) : own;
  return { width, style, hidden, bestFit, customWidth, phonetic, outlineLevel, collapsed };
}

function spellingOf(line: Column["lines"]["ours"]): string {
  const { style, ...attributes } = line?.source?.attributes ?? {};
  return JSON.stringify([attributes, style !== undefined, line?.settings]);
}

function widthSideOf({ start, at, lines }: Column, { name, conflicts }: ColumnContext): Side {
  const holders = SIDES.filter((side) => at[side] !== undefined);
  if (holders.length < 2) return holders[0] ?? "ours";
  const widths = mapThree(lines, (line) => line?.source?.attributes.width);
  const winner = winnerOf(widths);
  if (winner) return winner;
  const isNear = (first = String(USUAL_WIDTH), second = String(USUAL_WIDTH)): boolean =>
    Math.abs(Number(first) - Number(second)) <= Math.max(ROUNDING.characters, Number(first) * ROUNDING.share);
  // Excel fits some columns to what is typed in them.
  const isFitted = (side: Side): boolean => lines[side]?.source?.attributes.bestFit !== undefined;
  if (isNear(widths.base, widths.theirs) || isNear(widths.ours, widths.theirs)) return "ours";
  if (isNear(widths.base, widths.ours)) return "theirs";
  if (SIDES.every(isFitted)) return Number(widths.ours) > Number(widths.theirs) ? "ours" : "theirs";
  return conflicts.decide(
    `the width of ${name}!${columnName(start)}`,
    widths.ours ?? "(default)",
    widths.theirs ?? "(default)",
  );
}
