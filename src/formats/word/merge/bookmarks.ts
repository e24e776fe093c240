import type { Three } from "../../../align/three.ts";
import { cached } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Package } from "../../common/package.ts";
import { FreshIds } from "../../merge/fresh-ids.ts";
import { Inventory } from "./inventory.ts";

/** A bookmark is known by its name. Its two ends may come from different sides, and need one id. */
export class BookmarkIds {
  #tables: { theirNames: Map<string, string>; ids: Map<string, string>; fresh: FreshIds } | undefined;

  constructor(private readonly packs: Three<Package>) {}

  resultIdOf(mark: XmlElement): string {
    this.#tables ??= this.#read();
    const { theirNames, ids, fresh } = this.#tables;
    const name = theirNames.get(placeOf(mark)) ?? placeOf(mark);
    return cached(ids, name, () => fresh.take(mark.attributes["w:id"] ?? ""));
  }

  #read(): { theirNames: Map<string, string>; ids: Map<string, string>; fresh: FreshIds } {
    const [ours = [], theirs = []] = [this.packs.ours, this.packs.theirs].map((pack) =>
      new Inventory(pack).named("w:bookmarkStart"),
    );
    const nameOf = ({ attributes }: XmlElement): string => attributes["w:name"] ?? "";
    const ids = new Map(ours.map((start) => [nameOf(start), start.attributes["w:id"] ?? ""]));
    return {
      theirNames: new Map(theirs.map((start) => [placeOf(start), nameOf(start)])),
      ids,
      fresh: new FreshIds(ids.values()),
    };
  }
}

function placeOf({ source, attributes }: XmlElement): string {
  return `${source.name} ${attributes["w:id"]}`;
}
