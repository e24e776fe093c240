import { cached, groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { Package } from "../../common/package.ts";
import { FreshIds } from "../../merge/fresh-ids.ts";
import { bookmarkNameOf, bookmarksIn } from "../bookmarks.ts";
import { storiesOf } from "../stories.ts";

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
