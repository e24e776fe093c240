// Finds the marks that a merge left in a document: they outlast saves in Office and LibreOffice, and later edits.
import { Package } from "../flow/package.ts";
import type { ByteSource } from "../support/bytes.ts";
import { looksLikeXml } from "../xml/encoding.ts";
import { type XmlElement, XmlError } from "../xml/tree.ts";
import { Budget } from "../zip/limits.ts";
import { readArchive } from "../zip/read.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";

/** A side, perhaps with its branch or author. */
const SIDE = /^(ours|theirs)( \(.*\))?$/s;
const HEADING = /Merge conflict.{0,40}?(Ours|Theirs): |Merge conflict\. This cell/s;
const SHAPE_NAME = "Merge conflict";
/** Only a part with one of these words in it, in UTF-8 or UTF-16, can hold a mark. */
const TELLING_WORDS = ["ours", "theirs", SHAPE_NAME].flatMap((word) => [
  Buffer.from(word),
  Buffer.from(word, "utf16le").subarray(0, -1),
]);

type Kind = "tracked change" | "note" | "labelled slide";

/** Whether a tracked change by this author would count as a mark. */
export function isSideName(author: string): boolean {
  return SIDE.test(author);
}

/** The kinds of mark in a document. None for a file that is not a readable zip, as that is never merged. */
export function findConflictMarks(document: ByteSource, maxSize?: number): Kind[] {
  const archive = orRefusal(() => readArchive(document, new Budget(maxSize)));
  if (archive instanceof Refusal) return [];
  const pack = new Package(archive);
  const kinds = new Set<Kind>();
  for (const { name, data } of pack.parts) {
    if (!looksLikeXml(data) || !TELLING_WORDS.some((word) => data.includes(word))) continue;
    try {
      pack.stream(name, (element) => {
        const kind = kindOf(element);
        if (kind) kinds.add(kind);
        return /^(row|table-row)$/.test(element.localName);
      });
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
    }
  }
  return [...kinds];
}

function kindOf(element: XmlElement): Kind | undefined {
  const { name, localName, attributes } = element;
  if (/^(comment|annotation)$/.test(localName) && HEADING.test(element.text)) return "note";
  const isWordChange = /^(ins|del|\w+PrChange)$/.test(localName) && SIDE.test(attributes["w:author"] ?? "");
  const isWriterChange = name === "office:change-info" && SIDE.test(element.child("dc:creator")?.text ?? "");
  if (isWordChange || isWriterChange) return "tracked change";
  const shapeName = name === "p:cNvPr" ? attributes.name : attributes["draw:name"];
  return shapeName?.startsWith(SHAPE_NAME) ? "labelled slide" : undefined;
}
