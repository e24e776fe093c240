import type { Conflicts } from "../../../align/conflicts.ts";
import type { Sides } from "../../../align/three.ts";
import { type BookmarkProfile, repeatedBookmarks } from "../../../flow/merge/repeated-bookmarks.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";

const PROFILE: BookmarkProfile = {
  startsIn: (pack) => inText(pack, "text:bookmark", "text:bookmark-start"),
  nameOf: ({ attributes }) => attributes["text:name"] ?? "",
  paragraphAround: (start) => start.ancestor("text:p") ?? start.ancestor("text:h"),
};

/** Leaves a bookmark that the sides set at two places at one of them. */
export function dropRepeatedBookmarks(
  editor: PackageEditor,
  sides: Sides<Package>,
  conflicts: Conflicts,
): void {
  for (const { starts, chosen } of repeatedBookmarks(editor.pack, sides, PROFILE, conflicts)) {
    if (!chosen) continue;
    const ends = inText(editor.pack, "text:bookmark-end").filter(
      (end) => PROFILE.nameOf(end) === PROFILE.nameOf(chosen),
    );
    const isRange = chosen.name === "text:bookmark-start";
    const ownEnd = isRange ? ends.find((end) => end.start > chosen.start) : undefined;
    for (const mark of [...starts, ...ends])
      if (mark !== chosen && mark !== ownEnd) editor.edit(mark, removal(mark));
  }
}

function inText(pack: Package, ...names: string[]): XmlElement[] {
  return pack
    .xml("content.xml")
    .descendantsNamed(names)
    .filter((mark) => !mark.ancestor("text:tracked-changes"));
}
