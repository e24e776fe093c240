import { mapThree, SIDES, type Side, type Three } from "../align/three.ts";
import type { Package } from "../formats/common/package.ts";
import type { Merger } from "../formats/format.ts";
import { FORMATS } from "../formats/formats.ts";
import { type Conflict, Conflicts } from "../formats/merge/conflicts.ts";
import { groupBy } from "../support/collections.ts";
import { describeError } from "../support/errors.ts";
import { looksLikeXml } from "../xml/encoding.ts";
import * as anyZip from "./any-zip.ts";

export interface MergedPackage {
  readonly pack: Package;
  readonly conflicts: readonly Conflict[];
}

/** Merges three versions of a zip. Where a sound result cannot be made, it is ours with one conflict that says why. */
export async function mergePackages(packs: Three<Package>, favoured?: Side): Promise<MergedPackage> {
  const conflicts = new Conflicts(favoured);
  try {
    const merger = await mergerFor(packs);
    const pack = merger.merge(packs, conflicts);
    const fault = newFault(pack, packs, merger);
    return fault
      ? refused(packs.ours, `the result would be unsound: ${fault}`)
      : { pack, conflicts: conflicts.list };
  } catch (error) {
    return refused(packs.ours, describeError(error));
  }
}

async function mergerFor(packs: Three<Package>): Promise<Merger> {
  const formats = mapThree(packs, (pack) => FORMATS.find((format) => format.recognise(pack)));
  const isOneFormat = formats.base === formats.ours && formats.ours === formats.theirs;
  return (isOneFormat ? formats.ours?.merger?.() : undefined) ?? anyZip;
}

/** The first fault of the result that the sides did not bring with them. */
function newFault(merged: Package, packs: Three<Package>, merger: Merger): string | undefined {
  const isFromASide = (data: Buffer): boolean =>
    SIDES.some((side) => packs[side].parts.some((part) => part.data === data));
  for (const { name, data } of merged.parts)
    if (looksLikeXml(data) && !isFromASide(data)) merged.assertWellFormed(name);
  const faults = groupBy(merger.check(merged), (fault) => fault);
  if (faults.size === 0) return undefined;
  const inherited = groupBy(
    SIDES.flatMap((side) => merger.check(packs[side])),
    (fault) => fault,
  );
  return [...faults].find(([fault, times]) => times.length > (inherited.get(fault)?.length ?? 0))?.[0];
}

function refused(ours: Package, reason: string): MergedPackage {
  return {
    pack: ours,
    conflicts: [
      { place: `the whole document (${reason})`, ours: "(kept)", theirs: "(not merged)", isMarked: false },
    ],
  };
}
