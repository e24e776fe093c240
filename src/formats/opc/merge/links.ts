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

/** A part links to one of each at most, and only uses it: whether it stays is decided where it is listed or owned. */
const DESIGN_KINDS = new Set(["slideLayout", "slideMaster", "theme"]);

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
  chooseDesign: (targets: Sides<string>) => Side = () => "ours",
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
    return entity !== undefined && !DESIGN_KINDS.has(link.kind) && parts.isEditedAndDeleted(entity);
  };
  const decideDeleted = ({ target }: Relationship, keeper: Side): Side => {
    const entity = parts.of(target, keeper);
    const { ours, theirs } = mapSides((side) =>
      side === keeper ? describePart(entity, side, merge.packs) : DELETED,
    );
    return conflicts.decide(placeOfPart(entity, target), ours, theirs);
  };
  // LibreOffice saves a workbook without its theme, whose colours the other side's cells still use.
  const isThemeLostBy = (side: Side, { kind }: Relationship): boolean =>
    kind === "theme" && ![...links[side].values()].some((link) => link.kind === kind);

  for (const [key, link] of only("ours", "theirs")) {
    if (!links.base.has(key) || isThemeLostBy("theirs", link)) continue;
    if (!isEditedAndDeleted(link, "ours") || decideDeleted(link, "ours") === "theirs")
      editor.edit(link.element, removal(link.element));
  }
  for (const [key, link] of only("theirs", "ours")) {
    if (links.base.has(key) && !isThemeLostBy("ours", link)) {
      if (isEditedAndDeleted(link, "theirs") && decideDeleted(link, "theirs") === "theirs")
        importer.importLink(link, owners.ours);
      continue;
    }
    const ourNew = DESIGN_KINDS.has(link.kind)
      ? only("ours", "base").find(([, own]) => own.kind === link.kind)?.[1]
      : undefined;
    if (ourNew) {
      const targets = { ours: ourNew.target, theirs: link.target };
      if (link.kind === "theme" || chooseDesign(targets) === "ours") continue;
      editor.edit(ourNew.element, removal(ourNew.element));
    }
    importer.importLink(link, owners.ours);
  }
}
