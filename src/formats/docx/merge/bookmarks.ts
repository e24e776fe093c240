import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { type BookmarkProfile, repeatedBookmarks } from "../../../flow/merge/repeated-bookmarks.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import { insertion, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { bookmarkNameOf, bookmarksIn } from "../bookmarks.ts";
import { storiesOf } from "../stories.ts";
import { Inventory } from "./inventory.ts";

const PROFILE: BookmarkProfile = {
  startsIn: (pack) => new Inventory(pack).shown("w:bookmarkStart"),
  nameOf: ({ attributes }) => attributes["w:name"] ?? "",
  paragraphAround: (start) => start.ancestor("w:p"),
};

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
  const dropped = new Set(
    repeatedBookmarks(editor.pack, packs, PROFILE, conflicts).flatMap(({ starts, chosen = starts[0] }) =>
      starts.filter((start) => start !== chosen),
    ),
  );
  for (const start of dropped) editor.edit(start, removal(start));

  const rangeOf = ({ source, attributes }: XmlElement): string => `${source.name} ${attributes["w:id"]}`;
  const kept = inventory.shown("w:bookmarkStart").filter((start) => !dropped.has(start));
  const open = new Map(kept.map((start) => [rangeOf(start), start]));
  const repeated = new Set([...dropped].map(rangeOf));
  for (const end of inventory.shown("w:bookmarkEnd")) {
    const range = rangeOf(end);
    const endsDroppedStart = repeated.has(range) && end.start < (open.get(range)?.start ?? 0);
    if (endsDroppedStart || !open.delete(range)) editor.edit(end, removal(end));
  }
  for (const start of open.values()) {
    const end = newElement(start, "w:bookmarkEnd", { "w:id": start.attributes["w:id"] });
    editor.edit(start, insertion(start.end, end));
  }
}
