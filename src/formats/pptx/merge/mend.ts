import type { Conflicts } from "../../../align/conflicts.ts";
import type { Three } from "../../../align/three.ts";
import { makeUnique } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { type PackageEditor, revised } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { graphOf, type Relationship } from "../../opc/relationships.ts";
import { renumberComments } from "./comments.ts";
import { presentationOf, slidesOf } from "./deck.ts";
import { copySharedThemes, designEntries, relistDesigns, sharedThemes } from "./designs.ts";
import { fillSections } from "./sections.ts";

/** Brings all that refers to slides, layouts and masters in line with the merged list of slides. */
export function mended(
  merged: Package,
  packs: Three<Package>,
  sections: ReadonlyMap<string, XmlElement | undefined>,
  conflicts: Conflicts,
): Package {
  const listed = revised(merged, (editor) => {
    dropDeadLinks(editor, new Set(linksToUnlistedSlides(packs.ours).map(({ target }) => target)));
    relistDesigns(editor, packs, conflicts);
    fillSections(editor, sections);
    renumberComments(editor);
    makeUnique(editor, presentationOf(merged).descendants("p:custShow"), "id");
  });
  return revised(listed, (editor) => {
    makeUnique(editor, designEntries(listed), "id");
    if (sharedThemes(packs.ours).length === 0) copySharedThemes(editor);
  });
}

function linksToUnlistedSlides(pack: Package): Relationship[] {
  const listed = new Set(slidesOf(pack).map(({ part }) => part));
  const links = pack.parts.flatMap(({ name }) => graphOf(pack).from(name));
  return links.filter(
    ({ kind, target, isExternal }) => kind === "slide" && !isExternal && !listed.has(target),
  );
}

function dropDeadLinks(editor: PackageEditor, spared: ReadonlySet<string>): void {
  for (const { owner, id, target, element } of linksToUnlistedSlides(editor.pack)) {
    if (spared.has(target)) continue;
    const root = editor.pack.xml(owner);
    const users = root.descendants().filter(({ attributes }) => attributes["r:id"] === id);
    editor.edit(root, users.map(removal));
    editor.edit(element, removal(element));
  }
}
