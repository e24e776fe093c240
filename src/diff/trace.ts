// Takes one cell or paragraph from a version back to the one before, for `log`.
import { similarity } from "../align/similarity.ts";
import { plainText } from "../flow/changes.ts";
import type { Block, Cell, Outline, Section } from "../flow/outline.ts";
import { exactValue } from "../formats/workbook/exact-value.ts";
import { type Address, spellAddress } from "../sheet/address.ts";
import { covers } from "../sheet/runs.ts";
import type { SectionDiff } from "./changes.ts";
import { formulaOf } from "./wording.ts";

/** The start of what the newer version does not have. */
const NOWHERE = Number.POSITIVE_INFINITY;

export interface TracedEdit {
  /** A cell's address in the newer version. */
  readonly place?: string;
  /** Undefined where there was nothing, or is nothing. */
  readonly before: string | undefined;
  readonly after: string | undefined;
  /** Set if only the result of an unchanged formula differs. */
  readonly isResult?: boolean;
}

export interface TraceResult {
  readonly edit?: TracedEdit | undefined;
  /** Undefined if the newer version is the first to have it. */
  readonly earlier?: Trace | undefined;
}

/** Given the diff that ends in the version that it belongs to. */
export type Trace = (sections: readonly SectionDiff[]) => TraceResult;

export function traceCell(sheet: string, address: Address): Trace {
  return (sections) => {
    const { before, after, grid } = sections.find((section) => isSheet(section.after, sheet)) ?? {};
    const place = `${after?.name}!${spellAddress(address)}`;
    const cell = cellAt(after, address);
    const origin = before && grid?.originOf(address);
    if (!origin) return { edit: spell(cell) ? { place, before: undefined, after: spell(cell) } : undefined };

    const old = cellAt(before, origin);
    const row = grid?.rows.find(({ after = NOWHERE, count }) => covers({ start: after, count }, address.row));
    const change = row?.changes.find(({ columns }) =>
      covers({ start: columns.after ?? NOWHERE, count: columns.count }, address.column),
    );
    const aspects = change?.aspects ?? [];
    // A merge drops stored results, and the next save brings them back.
    const isResult = aspects.includes("result") && Boolean(old?.text && cell?.text);
    const isTyped = aspects.includes("value") || aspects.includes("formula");
    return {
      edit:
        isTyped || isResult
          ? { place, before: spell(old), after: spell(cell), isResult: !isTyped }
          : undefined,
      earlier: traceCell(before.name ?? "", origin),
    };
  };
}

/** Applications take a sheet's name in any case. */
export function isSheet(section: Section | undefined, name: string): boolean {
  return section?.kind === "sheet" && section.name?.toLowerCase() === name.toLowerCase();
}

function cellAt(sheet: Section | undefined, { row, column }: Address): Cell | undefined {
  const block = sheet?.blocks.find((candidate) =>
    covers({ start: candidate.row ?? NOWHERE, count: candidate.repeat ?? 1 }, row),
  );
  return block?.cells?.find((cell) => covers({ start: cell.column, count: cell.repeat ?? 1 }, column));
}

function spell(cell: Cell | undefined): string | undefined {
  const [formula, value] = [formulaOf(cell), exactValue(cell)];
  return (formula && value ? `${formula} (${value})` : formula || value) || undefined;
}

/** The paragraphs that hold the words, whatever their case and spacing. A table of contents only repeats others. */
export function blocksHolding({ sections }: Outline, words: string): Block[] {
  return sections.flatMap(({ blocks }) => blocks.filter((block) => holds(block, words)));
}

function holds(block: Block, words: string): boolean {
  const plain = (text: string): string => text.replace(/\s+/g, " ").toLowerCase();
  return block.row === undefined && !block.derived && plain(plainText(block)).includes(plain(words));
}

export function traceBlock(block: Block): Trace {
  return (sections) => {
    const old = earlierBlock(block, sections);
    const [before, after] = [old && plainText(old), plainText(block)];
    return { edit: before === after ? undefined : { before, after }, earlier: old && traceBlock(old) };
  };
}

/** For words that are no longer there: waits for the edit that took them out. */
export function traceLostWords(words: string): Trace {
  return (sections) => {
    for (const { before, blocks } of sections) {
      const old = before?.blocks.find((block) => holds(block, words));
      if (!old) continue;
      const successor = blocks.find(
        (change) => (change.status === "added" ? change.origin : change.before) === old,
      );
      const after = successor?.after && plainText(successor.after);
      return { edit: { before: plainText(old), after }, earlier: traceBlock(old) };
    }
    return { earlier: traceLostWords(words) };
  };
}

function earlierBlock(block: Block, sections: readonly SectionDiff[]): Block | undefined {
  const text = plainText(block);
  const section = sections.find(({ after }) => after?.blocks.includes(block));
  const change = section?.blocks.find(({ after }) => after === block);
  if (change?.status === "added") {
    const removed = sections.flatMap(({ blocks }) => blocks).filter(({ status }) => status === "removed");
    return change.origin ?? removed.find(({ before }) => before && plainText(before) === text)?.before;
  }
  if (change) return change.before;
  // Paragraphs that were split or joined stand as one block in the diff.
  const whole = section?.blocks.find(
    (candidate) =>
      candidate.status === "changed" && candidate.event && plainText(candidate.after).includes(text),
  );
  const oldText = whole?.before ? plainText(whole.before) : "";
  const parts =
    section?.before?.blocks.filter((old) => plainText(old) && oldText.includes(plainText(old))) ?? [];
  return parts.toSorted((a, b) => similarity(plainText(b), text) - similarity(plainText(a), text))[0];
}
