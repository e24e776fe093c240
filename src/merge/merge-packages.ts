// Runs a format's merger, and lets no result out that has a new fault or has lost an edit.
import { type Conflict, Conflicts } from "../align/conflicts.ts";
import { mapThree, SIDES, type Side, type Sides, type Three } from "../align/three.ts";
import { Package } from "../flow/package.ts";
import type { Format, Merger } from "../formats/format.ts";
import { recogniseZip } from "../formats/read-zip.ts";
import { cached, groupBy } from "../support/collections.ts";
import { describeError, UserError } from "../support/errors.ts";
import { looksLikeXml } from "../xml/encoding.ts";
import { lostEdit } from "./lost-edits.ts";
import { refused, type Verdict } from "./verdict.ts";

/** One side for every conflict, or a side for some, by their numbers. */
export type Resolution = Side | ReadonlyMap<number, Side>;

export interface MergedPackage extends Verdict {
  readonly pack: Package;
}

/** Their words are all typed. A sheet's are partly worked out, and so may rightly differ from both sides'. */
const PROSE_TYPES = /^(do[ct][xm]|p(pt|ot|ps)[xm]|o[dt][tp])$/;

/** Merges three versions of a zip. Where a sound result cannot be made, it is ours with one conflict that says why. */
export async function mergePackages(
  packs: Three<Package>,
  resolution?: Resolution,
  labels?: Sides<string>,
): Promise<MergedPackage> {
  try {
    const { type, format } = commonFormat(packs);
    const merger: Merger = await (format?.merger?.() ?? import("./any-zip.ts"));
    // Only a merge in which no side has won anything can be held to keeping every word.
    const merged = runMerger(merger, packs, new Conflicts(undefined, labels));
    const isClean = merged.conflicts.length === 0;
    const result =
      resolution && !isClean ? resolved(merger, packs, merged.conflicts, resolution, labels) : merged;
    const fault = newFault(result.pack, packs, merger);
    if (fault) throw new UserError(`the result would be unsound: ${fault}`);
    const loss =
      isClean &&
      format &&
      PROSE_TYPES.test(type) &&
      lostEdit(result.pack, packs, await format.reader(), merger);
    if (loss) throw new UserError(loss);
    return result;
  } catch (error) {
    return { pack: packs.ours, ...refused(describeError(error)) };
  }
}

function commonFormat(packs: Three<Package>): { type: string; format?: Format } {
  const { base, ours, theirs } = mapThree(packs, recogniseZip);
  const fault = ours.fault ?? theirs.fault ?? base.fault;
  if (fault) throw new UserError(fault);
  if ([base, theirs].every(({ type, format }) => (ours.format ? format === ours.format : type === ours.type)))
    return ours;
  throw new UserError(
    `the formats differ: the base is ${base.type}, ours ${ours.type} and theirs ${theirs.type}`,
  );
}

/** Merges again with conflicts settled. Those that stay open keep their numbers. */
function resolved(
  merger: Merger,
  packs: Three<Package>,
  known: readonly Conflict[],
  resolution: Resolution,
  labels: Sides<string> | undefined,
): MergedPackage {
  if (typeof resolution === "string") return runMerger(merger, packs, new Conflicts(resolution));
  const numbers = new Map(known.map(({ key, number }) => [key, number]));
  const choices = new Map<string, Side>();
  for (;;) {
    for (const [key, number] of numbers) {
      const side = resolution.get(number);
      if (side) choices.set(key, side);
    }
    const result = runMerger(merger, packs, new Conflicts(choices, labels));
    // A choice can raise a conflict of its own. That gets the next number, and may have been settled too.
    const conflicts = result.conflicts.map((conflict) => ({
      ...conflict,
      number: cached(numbers, conflict.key, () => numbers.size + 1),
    }));
    const isNewlySettled = ({ key, number }: Conflict): boolean =>
      resolution.has(number) && !choices.has(key);
    if (!conflicts.some(isNewlySettled)) return { ...result, conflicts };
  }
}

function runMerger(merger: Merger, packs: Three<Package>, conflicts: Conflicts): MergedPackage {
  const pack = merger.merge(packs, conflicts);
  const comments = mapThree(packs, ({ archive }) => archive.comment.toString("latin1"));
  const { comment } = packs[conflicts.choose("the zip's comment", comments)].archive;
  return {
    pack: comment.equals(pack.archive.comment) ? pack : new Package({ parts: pack.archive.parts, comment }),
    conflicts: conflicts.list,
    notices: conflicts.notices,
  };
}

/** The first fault of the result that the sides did not bring with them. */
export function newFault(merged: Package, packs: Three<Package>, merger: Merger): string | undefined {
  const isFromASide = (data: Buffer): boolean =>
    SIDES.some((side) => packs[side].parts.some((part) => part.data === data));
  const faults = groupBy(merger.check(merged), (fault) => fault);
  // What the check has read need not be parsed again.
  for (const { name, data } of merged.parts)
    if (looksLikeXml(data) && !isFromASide(data)) merged.assertWellFormed(name);
  if (faults.size === 0) return undefined;
  const inherited = groupBy(
    SIDES.flatMap((side) => merger.check(packs[side])),
    (fault) => fault,
  );
  return [...faults].find(([fault, times]) => times.length > (inherited.get(fault)?.length ?? 0))?.[0];
}
