// The way into a merge: three files in, one file and its conflicts out. This file takes the short cuts that need no
// knowledge of a format, and refuses what cannot be opened. `merge-packages.ts` does the rest.
import { isComplete, mapThree, type Side, type Sides, type Three, VERSIONS } from "../align/three.ts";
import { Package } from "../flow/package.ts";
import { contentDigest } from "../formats/common/content-digest.ts";
import { outlineText } from "../formats/outline-text.ts";
import { readOutline } from "../formats/read-outline.ts";
import { restored } from "../formats/tidy/restored.ts";
import { bufferSource, readAll } from "../support/bytes.ts";
import type { Archive, Part } from "../zip/archive.ts";
import { Budget } from "../zip/limits.ts";
import { withUsualName } from "../zip/names.ts";
import { isSigned } from "../zip/protection.ts";
import { readArchive } from "../zip/read.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";
import { writeArchive } from "../zip/write.ts";
import { mergePackages } from "./merge-packages.ts";
import { refused, type Verdict } from "./verdict.ts";
import { CONFLICTED_BASE } from "./virtual-base.ts";

export interface MergeOptions {
  /** Wins each conflict. It does not settle a refusal, which would drop all of the other side's edits. */
  readonly favoured?: Side;
  /** Settles single conflicts, by their numbers in the merge without it. */
  readonly take?: ReadonlyMap<number, Side>;
  /** What the marks in the document call each side. */
  readonly labels?: Sides<string>;
  readonly maxSize?: number;
}

export interface MergedDocument extends Verdict {
  /** One of the inputs itself, or an uncompressed zip. */
  readonly bytes: Buffer;
}

type Opened = Archive | Refusal;

const LABELS: Three<string> = { base: "the base", ours: "our version", theirs: "their version" };

/** Merges three versions of a file, each of which may be in its stored form. The base is empty if both added it. */
export async function mergeDocuments(
  inputs: Three<Buffer>,
  { favoured, take: chosen, labels, maxSize }: MergeOptions = {},
): Promise<MergedDocument> {
  const take = (side: Side): MergedDocument => ({ bytes: inputs[side], conflicts: [] });
  const refuse = (reason: string): MergedDocument => ({ bytes: inputs.ours, ...refused(reason) });

  const identical = onlyChanged(inputs, (left, right) => left.equals(right));
  if (identical) return take(identical);
  const opened = {
    base: await open(inputs.base, maxSize),
    ours: await open(inputs.ours, maxSize),
    theirs: await open(inputs.theirs, maxSize),
  };
  const equivalent = onlyChanged(opened, isSameArchive);
  if (equivalent) return take(equivalent);

  if (inputs.base.equals(CONFLICTED_BASE))
    return refuse("the branches have several common ancestors, and those conflict with each other");
  if (inputs.base.length === 0) {
    if (await readAlike(inputs.ours, inputs.theirs)) return take("ours");
    // With no base there are no edits to keep apart: the document is one conflict, which a side can win.
    return favoured
      ? take(favoured)
      : refuse("both sides added it, so there is no base to compare them with");
  }
  const packs = mapThree(opened, (archive) =>
    archive instanceof Refusal || isSigned(archive) ? undefined : new Package(archive),
  );
  if (!isComplete(packs)) return refuse(describeObstacle(opened));

  const { pack, ...verdict } = await mergePackages(
    packs,
    favoured ?? (chosen?.size ? chosen : undefined),
    labels,
  );
  return { bytes: pack === packs.ours ? inputs.ours : readAll(await writeArchive(pack.archive)), ...verdict };
}

/** Whether two files are one document, compressed or in stored form. */
export async function haveSameParts(left: Buffer, right: Buffer, maxSize?: number): Promise<boolean> {
  return left.equals(right) || isSameArchive(await open(left, maxSize), await open(right, maxSize));
}

async function open(bytes: Buffer, maxSize: number | undefined): Promise<Opened> {
  const archive = orRefusal(() => readArchive(bufferSource(bytes), new Budget(maxSize), withUsualName));
  return archive instanceof Refusal ? archive : restored(archive);
}

/** The side that is the whole answer, because the other is the same as it or as the base. */
function onlyChanged<T>({ base, ours, theirs }: Three<T>, isSame: (a: T, b: T) => boolean): Side | undefined {
  if (isSame(theirs, base) || isSame(theirs, ours)) return "ours";
  return isSame(ours, base) ? "theirs" : undefined;
}

function isSameArchive(left: Opened, right: Opened): boolean {
  if (left instanceof Refusal || right instanceof Refusal) return false;
  return (
    left.comment.equals(right.comment) &&
    left.parts.length === right.parts.length &&
    left.parts.every((part, index) => isSamePart(part, right.parts[index]))
  );
}

function isSamePart({ name, kind, comment, data }: Part, other: Part | undefined): boolean {
  if (name !== other?.name || kind !== other.kind || comment !== other.comment) return false;
  return data.equals(other.data) || contentDigest(data) === contentDigest(other.data);
}

/** Whether two files differ only in save noise. */
async function readAlike(left: Buffer, right: Buffer): Promise<boolean> {
  return outlineText(await readOutline(left)) === outlineText(await readOutline(right));
}

function describeObstacle(opened: Three<Opened>): string {
  const obstacles = mapThree(opened, (archive) => {
    if (archive instanceof Refusal) return archive.message;
    return isSigned(archive) ? "signed, and a merge would break the signature" : undefined;
  });
  const first = obstacles.ours ?? obstacles.theirs ?? obstacles.base;
  const affected = VERSIONS.filter((version) => obstacles[version] === first);
  if (affected.length === VERSIONS.length) return `${first}`;
  return `${affected.map((version) => LABELS[version]).join(" and ")}: ${first}`;
}
