import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import { CONTENT_TYPES, graphOf, PACKAGE_ROOT, relationshipsPartOf } from "../relationships.ts";
import { removeParts } from "../remove-parts.ts";
import { mentionedIds } from "./mentions.ts";

/** Kinds of relationship that only the XML's mention keeps alive. */
const MENTIONED_KINDS =
  /^(image|hyperlink|chart\w*|diagram\w+|oleObject|package|header|footer|hdphoto|media|audio|video|aFChunk|tags|control)$/;

/** Removes the relationships and parts that the merge has left without a use. What was unused in ours stays. */
export function swept(merged: Package, ours: Package): Package {
  const unlinked = revised(merged, (editor) => {
    for (const part of merged.parts.filter((candidate) => ours.part(candidate.name) !== candidate)) {
      const links = graphOf(merged).from(part.name);
      if (links.length === 0 || !ours.part(part.name)) continue;
      const [before, now] = [mentionedIds(ours, part.name), mentionedIds(merged, part.name)];
      for (const { id, kind, element } of links) {
        const wasImported = !graphOf(ours).find(part.name, id) && MENTIONED_KINDS.test(kind);
        const lostItsUse = !now.has(id) && (before.has(id) || wasImported);
        if (lostItsUse) editor.edit(element, removal(element));
      }
    }
  });
  const [wasReachable, isReachable] = [reachableParts(ours), reachableParts(unlinked)];
  const orphans = unlinked.parts.filter(
    ({ name }) => !isReachable.has(name) && (wasReachable.has(name) || isImported(name)),
  );
  function isImported(name: string): boolean {
    return !ours.part(name) && !name.endsWith(".rels");
  }
  const names = orphans.map(({ name }) => name);
  return revised(unlinked, (editor) => {
    removeParts(editor, names);
    // LibreOffice gives each part of relationships a content type of its own.
    const links = new Set(names.map((name) => `/${relationshipsPartOf(name)}`));
    for (const override of unlinked.optionalXml(CONTENT_TYPES)?.elements("Override") ?? [])
      if (links.has(override.attributes.PartName ?? "")) editor.edit(override, removal(override));
  });
}

export function reachableParts(pack: Package): Set<string> {
  const reached = new Set([PACKAGE_ROOT]);
  for (const owner of reached) {
    for (const { target, isExternal } of graphOf(pack).from(owner)) if (!isExternal) reached.add(target);
  }
  return reached;
}
