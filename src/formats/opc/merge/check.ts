import { duplicateFaults } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { CONTENT_TYPES, graphOf, PACKAGE_ROOT, relationshipsPartOf } from "../relationships.ts";
import { mentionedIds } from "./mentions.ts";
import { reachableParts } from "./sweep.ts";

/** The faults that any Office package can have. They name no part, since a merge may rename one. */
export function checkOffice(pack: Package): string[] {
  const graph = graphOf(pack);
  const faults = duplicateFaults(pack.xml(CONTENT_TYPES).elements("Override"), "PartName");
  for (const name of reachableParts(pack)) {
    if (name !== PACKAGE_ROOT && !pack.part(name)) faults.push("a relationship leads to a missing part");
    else if (name !== PACKAGE_ROOT && !graph.contentType(name)) faults.push("a part has no content type");
    for (const id of mentionedIds(pack, name)) {
      if (!graph.find(name, id)) faults.push("a part refers to a missing relationship");
    }
    faults.push(...duplicateFaults(pack.optionalXml(relationshipsPartOf(name))?.elements() ?? [], "Id"));
  }
  return faults;
}
