import type { Conflicts } from "../align/conflicts.ts";
import { mapThree, SIDES, type Three, winnerOf } from "../align/three.ts";
import type { Package } from "../flow/package.ts";
import { PartVersions } from "../formats/common/part-versions.ts";
import { withUpdatedManifest } from "../formats/odf/merge/manifest.ts";
import { MANIFEST } from "../formats/odf/recognise.ts";
import { checkOffice } from "../formats/opc/merge/check.ts";
import { isOfficeList, mergeOfficeList } from "../formats/opc/merge/lists.ts";
import { CONTENT_TYPES } from "../formats/opc/relationships.ts";
import type { Part } from "../zip/archive.ts";
import { assertIndependent } from "./dependencies.ts";

/** Merges a zip whose parts we cannot look into: each comes whole from one side. */
export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  const versions = new PartVersions(packs);
  // If one side has all the edits, its own order of entries and its own bookkeeping are the safest.
  const complete = SIDES.find((side) => versions.hasEveryEdit(side));
  if (complete) return packs[complete];

  const isOffice = packs.ours.part(CONTENT_TYPES) !== undefined;
  const isList = (name: string): boolean =>
    isOffice ? isOfficeList(name) : name === MANIFEST && isOdf(packs.ours);
  const contents = versions.names.filter((name) => !isList(name) && !versions.isNoise(name));
  assertIndependent(versions, contents);

  function mergePart(name: string): Part | undefined {
    const parts = versions.partsNamed(name);
    if (isList(name)) return isOffice ? mergeOfficeList(name, versions, conflicts.favoured) : parts.ours;
    if (!versions.isNoise(name)) return parts[conflicts.choose(name, versions.keysOf(name))];
    // Only its presence matters, which has to agree with the lists that mention it.
    return parts[winnerOf(mapThree(parts, Boolean)) ?? "ours"];
  }

  const parts = versions.names.flatMap((name) => mergePart(name) ?? []);
  const merged = packs.ours.withParts(
    parts.toSorted((a, b) => Number(isMediaType(b)) - Number(isMediaType(a))),
  );
  if (!isOdf(merged)) return merged;
  const added = parts.filter(({ name }) => !packs.ours.part(name));
  return withUpdatedManifest(
    merged,
    packs.ours,
    packs.theirs,
    new Map(added.map(({ name }) => [name, name])),
  );
}

export function check(pack: Package): string[] {
  return pack.part(CONTENT_TYPES) ? checkOffice(pack) : [];
}

function isOdf(pack: Package): boolean {
  return pack.part("mimetype")?.data.includes("vnd.oasis.opendocument") ?? false;
}

function isMediaType({ name }: Part): boolean {
  return name === "mimetype";
}
