import type { Block } from "../flow/outline.ts";
import { lineOf } from "../formats/outline-text.ts";
import type { BlockDiff, FileDiff, SectionDiff } from "./changes.ts";
import { isBlockChanged, isOnlyReformatted, isSectionChanged } from "./count.ts";
import { foldUnchanged } from "./fold.ts";
import { describeLeftOut } from "./narrow.ts";
import { Palette } from "./palette.ts";
import { columnLines, rowLines } from "./terminal-grid.ts";
import { fileEvent, fileName, sectionEvents, sectionLabel, sheetName } from "./wording.ts";
import { withVisibleChanges } from "./words.ts";

const CONTEXT_BLOCKS = 1;
/** A whole paragraph is more than it takes to find the place. */
const CONTEXT_START = /^.{0,100}/su;

const EMPTY_LINE = "(empty line)";

interface Hunk {
  readonly heading: string;
  readonly lines: readonly string[];
}

/** The changes to one file, for people to read. "" if there are none. */
export function terminalText(file: FileDiff, options: { colour: boolean }): string {
  const palette = new Palette(options.colour);
  const event = fileEvent(file);
  const lines = file.sections.filter(isSectionChanged).flatMap((section) => sectionLines(section, palette));
  const leftOut = describeLeftOut(file);
  if (leftOut) lines.push(palette.paint("remark", `(${leftOut})`));
  if (lines.length === 0 && !event) return "";
  const header = palette.paint("title", `=== ${fileName(file)}${event ? ` (${event})` : ""}`);
  return `${[header, ...lines].join("\n")}\n`;
}

function sectionLines(section: SectionDiff, palette: Palette): string[] {
  const { before, after, grid } = section;
  const hunks = blockHunks(section, palette);
  const sheet = after ?? before;
  if (grid && sheet) {
    const columns = before && after ? columnLines(grid, palette) : [];
    const rest = hunks.splice(0).flatMap(({ lines }) => lines);
    hunks.push({ heading: "", lines: [...columns, ...rowLines(grid, sheetName(sheet), palette), ...rest] });
  }
  const remarks = section.remarks.map(({ text }) => `~ ${palette.paint("remark", text)}`);
  const last = hunks.at(-1)?.heading ? undefined : hunks.pop();
  if (last || remarks.length > 0 || hunks.length === 0)
    hunks.push({ heading: "", lines: [...(last?.lines ?? []), ...remarks] });

  const events = sectionEvents(section).join("; ");
  return hunks.flatMap(({ heading, lines }, index) => {
    const place = [sectionLabel(section), heading].filter(Boolean).join(" › ") || "Text";
    const remark = index === 0 && events ? palette.paint("remark", ` (${events})`) : "";
    return [palette.paint("hunk", `@@ ${place}`) + remark, ...lines];
  });
}

function blockHunks({ blocks, before, after }: SectionDiff, palette: Palette): Hunk[] {
  const kind = (after ?? before)?.kind;
  const context = kind === "parts" ? blocks.filter(isBlockChanged) : withoutMovedText(blocks);
  const hunks: Hunk[] = [];
  let heading = "";
  for (const { isFolded, items } of foldUnchanged(context, isBlockChanged, CONTEXT_BLOCKS)) {
    const firstChange = items.find(isBlockChanged);
    for (const item of items) {
      if (item.after?.kind === "heading" && kind !== "slide") heading = item.after.text;
      if (!isFolded && item === firstChange)
        hunks.push({ heading, lines: items.map((block) => blockLine(block, palette)) });
    }
  }
  return hunks;
}

/** A heading stands for the text that moved with it, bar what was also edited. */
function withoutMovedText(blocks: readonly BlockDiff[]): BlockDiff[] {
  let sectionMove: number | undefined;
  return blocks.filter((block) => {
    const move = "move" in block ? block.move : undefined;
    const isHeading = (block.after ?? block.before).kind === "heading";
    if (isHeading || move !== sectionMove) sectionMove = isHeading ? move : undefined;
    return isHeading || sectionMove === undefined || "words" in block;
  });
}

function moveLabel({ kind }: Block, move: number | undefined): string {
  return `move ${move}:${kind === "heading" ? " section moved" : ""}`;
}

function blockLine(block: BlockDiff, palette: Palette): string {
  if (block.status === "same") return palette.paint("plain", `  ${shortened(block.after)}`);
  if (block.status === "changed") {
    const lead = lineOf({ ...block.after, text: "" });
    const line = isOnlyReformatted(block)
      ? palette.paint("plain", shortened(block.after))
      : lead + palette.words(withVisibleChanges(block.words));
    const remark = [block.event, block.formatting].filter(Boolean).join("; ");
    return `~ ${line}${remark ? palette.paint("remark", ` (${remark})`) : ""}`;
  }
  if (block.status === "removed")
    return block.move
      ? palette.paint(
          "moved",
          `< ${shortened(block.before)} (${moveLabel(block.before, block.move)} from here)`,
        )
      : palette.paint("removed", `- ${lineOf(block.before) || EMPTY_LINE}`);
  if (block.origin && block.words) {
    const remark = [`${moveLabel(block.after, block.move)} to here`, block.formatting]
      .filter(Boolean)
      .join("; ");
    return `> ${lineOf({ ...block.after, text: "" })}${palette.words(withVisibleChanges(block.words))}${palette.paint("remark", ` (${remark})`)}`;
  }
  return block.move
    ? palette.paint("moved", `> ${lineOf(block.after)} (${moveLabel(block.after, block.move)} to here)`)
    : palette.paint("added", `+ ${lineOf(block.after) || EMPTY_LINE}`);
}

function shortened(block: Block): string {
  const line = lineOf(block);
  const start = CONTEXT_START.exec(line)?.[0] ?? "";
  return start === line ? line : `${start}…`;
}
