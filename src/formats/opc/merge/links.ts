// Some relationships are explicit: the XML cites their id. Others, such as that of a slide to its layout, are
// implicit.
import { type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { mapSides, mapThree, type Side, type Sides, type Three, type Version } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { Relationship } from "../relationships.ts";
import { describePart, placeOfPart } from "./describe-part.ts";
import type { OfficeImporter } from "./importer.ts";
import type { PartEntities, PartEntity } from "./parts.ts";

interface PackageMerge {
  readonly packs: Three<Package>;
  readonly parts: PartEntities;
  readonly conflicts: Conflicts;
  readonly editor: PackageEditor;
  readonly importer: OfficeImporter;
}

/** Merges, as a set, the relationships of one part that its XML does not mention. */
export function mergeImplicitLinks(
  merge: PackageMerge,
  owners: Partial<Three<string>> & { ours: string },
  chooseLayout: (layouts: Sides<string>) => Side = () => "ours",
): void {
  const { parts, conflicts, editor, importer } = merge;
  const entityOf = (link: Relationship, version: Version): PartEntity | undefined =>
    link.isExternal ? undefined : parts.of(link.target, version);
  const links = mapThree(merge.packs, (_, version) => {
    const owner = owners[version];
    const implicit = owner === undefined ? [] : parts.implicitLinks(owner, version);
    return new Map(implicit.map((link) => [entityOf(link, version) ?? `${link.kind} ${link.target}`, link]));
  });
  const only = (version: Version, other: Version): [PartEntity | string, Relationship][] =>
    [...links[version]].filter(([key]) => !links[other].has(key));
  const isEditedAndDeleted = (link: Relationship, version: Version): boolean => {
    const entity = parts.of(link.target, version);
    return entity !== undefined && parts.isEditedAndDeleted(entity);
  };
  const decideDeleted = ({ target }: Relationship, keeper: Side): Side => {
    const entity = parts.of(target, keeper);
    const { ours, theirs } = mapSides((side) =>
      side === keeper ? describePart(entity, side, merge.packs) : DELETED,
    );
    return conflicts.decide(placeOfPart(entity, target), ours, theirs);
  };

  for (const [key, link] of only("ours", "theirs")) {
    // LibreOffice saves a workbook without its theme, whose colours the other side's cells still use.
    if (!links.base.has(key) || link.kind === "theme") continue;
    if (!isEditedAndDeleted(link, "ours") || decideDeleted(link, "ours") === "theirs")
      editor.edit(link.element, removal(link.element));
  }
  for (const [key, link] of only("theirs", "ours")) {
    if (links.base.has(key) && link.kind !== "theme") {
      if (isEditedAndDeleted(link, "theirs") && decideDeleted(link, "theirs") === "theirs")
        importer.importLink(link, owners.ours);
      continue;
    }
    // A slide has one layout, so two different new ones cannot both be kept.
    const ourLayout =
      link.kind === "slideLayout"
        ? only("ours", "base").find(([, own]) => own.kind === link.kind)?.[1]
        : undefined;
    if (ourLayout && chooseLayout({ ours: ourLayout.target, theirs: link.target }) === "ours") continue;
    if (ourLayout) editor.edit(ourLayout.element, removal(ourLayout.element));
    importer.importLink(link, owners.ours);
  }
}
