import type { Conflicts } from "../../../align/conflicts.ts";
import { SIDES, type Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { repeatsOf } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import { insertion, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { bookmarkNameOf, bookmarksIn } from "../bookmarks.ts";
import { storiesOf } from "../stories.ts";
import { Inventory } from "./inventory.ts";

/** A bookmark is known by its name. Its two ends may come from different sides, and need one id. */
export class BookmarkIds {
  readonly #idsByName: Map<string | undefined, string>;
  readonly #namesakes = new WeakMap<XmlElement, Map<string | undefined, (string | undefined)[]>>();
  readonly #fresh: FreshIds;

  constructor(ours: Package) {
    const marks = storiesOf(ours).flatMap((root) => bookmarksIn(root).marks);
    this.#idsByName = new Map(marks.map((mark) => [this.#identityOf(mark), mark.attributes["w:id"] ?? ""]));
    this.#fresh = new FreshIds(this.#idsByName.values());
  }

  /** For a start or an end of theirs. */
  resultIdOf(mark: XmlElement): string {
    return cached(this.#idsByName, this.#identityOf(mark), () =>
      this.#fresh.take(mark.attributes["w:id"] ?? ""),
    );
  }

  /** Bookmarks that share a name are told apart by their order. */
  #identityOf(mark: XmlElement): string {
    const idsByName = cached(this.#namesakes, mark.root, () => {
      const { namesById } = bookmarksIn(mark.root);
      return groupBy(namesById.keys(), (id) => namesById.get(id));
    });
    const name = bookmarkNameOf(mark);
    return `${name} ${idsByName.get(name)?.indexOf(mark.attributes["w:id"])}`;
  }
}

/** Leaves each bookmark of the merged document with one start and one end. */
export function mendBookmarks(
  editor: PackageEditor,
  inventory: Inventory,
  packs: Three<Package>,
  conflicts: Conflicts,
): void {
  const starts = inventory.shown("w:bookmarkStart");
  const repeats = newRepeatsAmong(starts, packs);
  for (const repeat of repeats) {
    const name = repeat.attributes["w:name"] ?? "";
    // Word's own bookmarks start with an underscore, and a marked conflict repeats those in it.
    if (!name.startsWith("_") && conflicts.list.length === 0)
      conflicts.decide(`bookmark ${name}`, "(at one place)", "(at another)");
    editor.edit(repeat, removal(repeat));
  }

  const rangeOf = ({ source, attributes }: XmlElement): string => `${source.name} ${attributes["w:id"]}`;
  const open = new Map(starts.filter((start) => !repeats.has(start)).map((start) => [rangeOf(start), start]));
  for (const end of inventory.shown("w:bookmarkEnd"))
    if (!open.delete(rangeOf(end))) editor.edit(end, removal(end));
  for (const start of open.values()) {
    const end = newElement(start, "w:bookmarkEnd", { "w:id": start.attributes["w:id"] });
    editor.edit(start, insertion(start.end, end));
  }
}

/** LibreOffice writes some names twice. That is not the merge's doing, so those do not count. */
function newRepeatsAmong(starts: readonly XmlElement[], packs: Three<Package>): Set<XmlElement> {
  const inherited = SIDES.flatMap((side) =>
    repeatsOf(new Inventory(packs[side]).shown("w:bookmarkStart"), "w:name"),
  );
  const names = new Set(inherited.map(({ attributes }) => attributes["w:name"]));
  return new Set(repeatsOf(starts, "w:name").filter(({ attributes }) => !names.has(attributes["w:name"])));
}
