// Two versions of a Word document as one with tracked changes. It is a merge whose base is the old version, and whose
// tree marks each change of the new one. The way in is `redline`.
import { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, SIDES, type Sides } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { changedParts, Redline, type Redlined } from "../../../flow/redline/redline.ts";
import { bookmarksIn } from "../bookmarks.ts";
import { withTargetsRestored } from "../merge/derived/targets.ts";
import { WordMerge } from "../merge/merge.ts";
import { storiesOf } from "../stories.ts";
import { withChangesAccepted } from "./accept.ts";
import { WordRedlineMarks } from "./marks.ts";

/** Their changes are marked, or follow from those in other parts. */
const SILENT_PARTS =
  /\.rels$|^\[Content_Types]|\/(document|header|footer|footnotes|endnotes|people|fontTable|comments\w+)\d*\.xml$/i;
const PARTS: readonly [RegExp, string][] = [
  [/\/styles\w*\.xml$/, "styles"],
  [/\/numbering\.xml$/, "list definitions"],
  [/\/comments\.xml$/, "comments"],
  [/[sS]ettings\.xml$/, "settings"],
  [/^docProps\//, "properties"],
];

export function redline(versions: Sides<Package>, author: string): Redlined {
  const packs = mapSides((side) => withChangesAccepted(versions[side]));
  const conflicts = new Conflicts(
    "theirs",
    mapSides(() => author),
  );
  const merge = new WordRedline({ base: packs.ours, ...packs }, conflicts);
  const pack = merge.run();
  const changed = changedParts(packs.ours, pack);
  const parts = changed
    .filter((name) => !SILENT_PARTS.test(name))
    .map((name) => PARTS.find(([pattern]) => pattern.test(name))?.[1] ?? name);
  return {
    pack,
    differs: changed.length > 0,
    untracked: [...merge.tree.untracked, ...new Set(parts)],
    accepted: SIDES.filter((side) => packs[side] !== versions[side]),
  };
}

class WordRedline extends WordMerge {
  override readonly tree: Redline = new Redline(
    this,
    new WordRedlineMarks(this.conflicts.labels, {
      bookmarks: this.#lastingBookmarks(),
      comments: this.#lastingComments(),
    }),
  );

  #lastingBookmarks(): Set<string | undefined> {
    const { ours, theirs } = mapSides((side) =>
      storiesOf(this.packs[side]).flatMap((root) => [...bookmarksIn(root).namesById]),
    );
    const names = new Set(theirs.map(([, name]) => name));
    return new Set(ours.filter(([, name]) => names.has(name)).map(([id]) => id));
  }

  #lastingComments(): Set<string | undefined> {
    const comments = this.definitionLists.find(({ kind }) => kind.entry === "w:comment")?.entities ?? [];
    return new Set(comments.flatMap(({ ours, theirs }) => (ours && theirs ? ours.attributes["w:id"] : [])));
  }

  /** Fields keep both their results, so none is stale. */
  protected override mendDerived(merged: Package): Package {
    return withTargetsRestored(merged, this.packs);
  }
}
