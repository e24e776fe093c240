// Merged cells, links and comments, which the file lists apart from the cells that they belong to.
import { type Address, parseRange } from "../../sheet/address.ts";
import { cached, groupBy } from "../../support/collections.ts";
import { shortDigest } from "../../support/digest.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { isTrue } from "../opc/flag.ts";
import { commentNote, mergeMark, type SheetCell, type SheetRow } from "../workbook/rows.ts";
import type { WorkbookMeaning } from "./meaning.ts";
import { readRichText, unescapeText } from "./strings.ts";
import type { Workbook } from "./workbook.ts";

/** A merge, link or comment. The file gives it an address; the outline puts it in its cell. */
export interface Attachment extends Address {
  readonly note?: string;
  readonly mark?: string | undefined;
  /** Stands for what neither of those shows. */
  readonly key?: string;
}

/** The attachment that a sheet's element stands for, if any. */
export function attachmentOf(element: XmlElement, meaning: WorkbookMeaning): Attachment | undefined {
  const isAttachment = element.name === "mergeCell" || element.name === "hyperlink";
  const range = isAttachment ? parseRange(element.attributes.ref) : undefined;
  if (!range) return undefined;
  const { row, column, rows, columns } = range;
  if (element.name === "mergeCell") return { row, column, mark: mergeMark(rows, columns) };
  const { location, tooltip } = element.attributes;
  const address = (meaning.linkOf(element)?.target ?? "") + (location ? `#${location}` : "");
  const note = `link to ${address}${tooltip ? ` "${tooltip}"` : ""}`;
  return { row, column, note, key: rows * columns === 1 ? "" : `${rows}×${columns}` };
}

export function readComments(sheetPart: string, { meaning, people }: Workbook): Attachment[] {
  const rootsOf = (kind: string): XmlElement[] =>
    meaning.graph.targets(sheetPart, kind).map((part) => meaning.open(part));
  const threads = rootsOf("threadedComment").flatMap((root) => root.elements("tc:threadedComment"));
  const threaded = new Set(threads.map(({ attributes }) => attributes.ref));

  const replies = threads.map((comment) => {
    const { ref, personId, done } = comment.attributes;
    const text = unescapeText(comment.child("tc:text")?.text ?? "");
    return commentAt(ref, people.get(personId), isTrue(done) ? `${text} (resolved)` : text, "");
  });
  const notes = rootsOf("comments").flatMap((root) => {
    const authors = root.child("authors")?.elements() ?? [];
    return (root.child("commentList")?.elements("comment") ?? []).flatMap((comment) => {
      const author = authors[Number(comment.attributes.authorId)]?.text;
      if (threaded.has(comment.attributes.ref) && repeatsThread(author)) return [];
      const { text, digest } = readRichText(comment.child("text") ?? comment, meaning);
      return commentAt(comment.attributes.ref, author, text, digest);
    });
  });
  return [...replies, ...notes];
}

/** Excel repeats each thread as a note, for its older versions, and marks that by its author. */
export function repeatsThread(author = ""): boolean {
  return author.startsWith("tc=");
}

function commentAt(
  ref: string | undefined,
  author: string | undefined,
  text: string,
  key: string,
): Attachment {
  const { row = 1, column = 1 } = parseRange(ref) ?? {};
  return { row, column, key, note: commentNote(author, text) };
}

/** The rows with the attachments in their cells. */
export function attach(rows: readonly SheetRow[], attachments: readonly Attachment[]): readonly SheetRow[] {
  if (attachments.length === 0) return rows;
  const byNumber = new Map(rows.map((row) => [row.row, row]));
  for (const [number, inRow] of groupBy(attachments, ({ row }) => row)) {
    const row = cached(byNumber, number, () => ({ row: number, cells: [], formatting: [] }));
    const cells = new Map(row.cells.map((cell) => [cell.column, cell]));
    for (const attachment of inRow)
      cells.set(attachment.column, withAttachment(cells.get(attachment.column), attachment));
    byNumber.set(number, { ...row, cells: [...cells.values()].sort(byColumn) });
  }
  return [...byNumber.values()].sort((left, right) => left.row - right.row);
}

function withAttachment(
  cell: SheetCell | undefined,
  { column, note, mark, key = "" }: Attachment,
): SheetCell {
  const join = (...texts: (string | undefined)[]): string | undefined =>
    texts.filter(Boolean).join("; ") || undefined;
  const digest = cell?.digest ?? "";
  return {
    column,
    text: "",
    ...cell,
    note: join(cell?.note, note),
    mark: join(cell?.mark, mark),
    digest: key || mark ? shortDigest(`${digest} ${mark} ${key}`) : digest,
  };
}

function byColumn(left: SheetCell, right: SheetCell): number {
  return left.column - right.column;
}
