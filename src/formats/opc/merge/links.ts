import { CHANGED, DELETED } from "../../../align/conflicts.ts";
import { mapThree, type Three, type Version } from "../../../align/three.ts";
import { removal } from "../../../xml/edits.ts";
import type { Relationship } from "../relationships.ts";
import type { OfficeMerge } from "./office-merge.ts";
import type { PartEntity } from "./parts.ts";

/** Merges, as a set, the relationships of one part that its XML does not mention. */
export function mergeImplicitLinks(
  merge: OfficeMerge,
  owners: Partial<Three<string>> & { ours: string },
): void {
  const { parts, conflicts, draft, carrier } = merge;
  const entityOf = (link: Relationship, version: Version): PartEntity | undefined =>
    link.isExternal ? undefined : parts.of(link.target, version);
  const links = mapThree(merge.packs, (_, version) => {
    const owner = owners[version];
    const implicit = owner === undefined ? [] : parts.implicitLinks(owner, version);
    return new Map(implicit.map((link) => [entityOf(link, version) ?? `${link.kind} ${link.target}`, link]));
  });
  const only = (version: Version, other: Version): [PartEntity | string, Relationship][] =>
    [...links[version]].filter(([key]) => !links[other].has(key));
  const isContested = (link: Relationship, version: Version): boolean => {
    const entity = parts.of(link.target, version);
    return entity !== undefined && parts.isContested(entity);
  };

  for (const [key, link] of only("ours", "theirs")) {
    if (!links.base.has(key)) continue;
    if (!isContested(link, "ours") || conflicts.settle(link.target, CHANGED, DELETED) === "theirs")
      draft.edit(link.element, removal(link.element));
  }
  for (const [key, link] of only("theirs", "ours")) {
    if (links.base.has(key)) {
      if (isContested(link, "theirs") && conflicts.settle(link.target, DELETED, CHANGED) === "theirs")
        carrier.carryLink(link, owners.ours);
      continue;
    }
    // A slide has one layout, so two different new ones cannot both be kept.
    const rival =
      link.kind === "slideLayout"
        ? only("ours", "base").find(([, own]) => own.kind === link.kind)?.[1]
        : undefined;
    if (rival && conflicts.settle(`the layout of ${owners.ours}`) === "ours") continue;
    if (rival) draft.edit(rival.element, removal(rival.element));
    carrier.carryLink(link, owners.ours);
  }
}
