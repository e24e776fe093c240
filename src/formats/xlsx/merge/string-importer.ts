import type { Three } from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { appending, attributeEdits, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMerge } from "../../opc/merge/office-merge.ts";
import { storedStringsOf } from "../strings.ts";
import { AppendedList } from "./appended-list.ts";
import type { Book } from "./book.ts";

/** Gives the shared strings of theirs a place in our table. */
export class StringImporter {
  #list: AppendedList | undefined;

  constructor(
    private readonly merge: OfficeMerge,
    private readonly books: Three<Book>,
  ) {}

  positionOf(index: string): string {
    const string = this.books.theirs.strings[Number(index)];
    if (!string) throw new Error(`a cell of theirs cites the missing string ${index}`);
    this.#list ??= new AppendedList(this.books.ours.strings.map(({ content }) => content));
    return this.#list.positionOf(string.content, () => {
      const item = storedStringsOf(this.merge.packs.theirs).items[Number(index)] ?? "";
      const table = this.#table();
      if (typeof item !== "string") return this.merge.importer.markupOf(item, inside(table));
      const space = /^\s|\s$|\n/.test(item) ? "preserve" : undefined;
      return newElement(table, "si", {}, newElement(table, "t", { "xml:space": space }, escapeText(item)));
    });
  }

  commit(editor: PackageEditor): void {
    if (!this.#list?.added.length) return;
    const table = this.#table();
    // The number of uses is optional, and would take a pass over all cells.
    const counts = { count: undefined, uniqueCount: String(this.#list.length) };
    editor.edit(table, [...attributeEdits(table, counts), appending(table, this.#list.added.join(""))]);
  }

  #table(): XmlElement {
    const { root } = storedStringsOf(this.merge.packs.ours);
    if (!root) throw new Error("ours has no table of shared strings");
    return root;
  }
}
