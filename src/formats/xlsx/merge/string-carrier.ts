import type { Three } from "../../../align/three.ts";
import { appending, attributeEdits } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Draft } from "../../common/draft.ts";
import { inside } from "../../merge/carrier.ts";
import { collectionPart } from "../../opc/merge/collections.ts";
import type { OfficeMerge } from "../../opc/merge/office-merge.ts";
import type { RichText } from "../strings.ts";
import { AppendedList } from "./appended-list.ts";
import type { Book } from "./book.ts";

/** Gives the shared strings of theirs a place in our table. The tables are parsed only if a string is new. */
export class StringCarrier {
  #list: AppendedList | undefined;
  #theirItems: XmlElement[] | undefined;

  constructor(
    private readonly merge: OfficeMerge,
    private readonly books: Three<Book>,
  ) {}

  positionOf(index: string): string {
    const string = this.books.theirs.strings[Number(index)];
    if (!string) throw new Error(`a cell of theirs cites the missing string ${index}`);
    this.#list ??= new AppendedList(this.books.ours.strings.map(keyOf));
    return this.#list.positionOf(keyOf(string), () => {
      this.#theirItems ??= this.#table("theirs").elements("si");
      return this.merge.carrier.carry(
        this.#theirItems[Number(index)] as XmlElement,
        inside(this.#table("ours")),
      );
    });
  }

  commit(draft: Draft): void {
    if (!this.#list?.added.length) return;
    const table = this.#table("ours");
    // The number of uses is optional, and would take a pass over all cells.
    const counts = { count: undefined, uniqueCount: String(this.#list.length) };
    draft.edit(table, [...attributeEdits(table, counts), appending(table, this.#list.added.join(""))]);
  }

  #table(side: "ours" | "theirs"): XmlElement {
    const pack = this.merge.packs[side];
    return pack.xml(collectionPart(pack, "sharedStrings") ?? "");
  }
}

function keyOf({ text, digest }: RichText): string {
  return `${digest}\0${text}`;
}
