// The way in to a redline: two versions of a document in, one with tracked changes out.
import { mapSides, type Sides } from "../align/three.ts";
import { Package } from "../flow/package.ts";
import type { Redlined } from "../flow/redline/redline.ts";
import { recogniseZip } from "../formats/read-zip.ts";
import { restored } from "../formats/tidy/restored.ts";
import { bufferSource } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import { Budget } from "../zip/limits.ts";
import { isSigned } from "../zip/protection.ts";
import { readArchive } from "../zip/read.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";
import { newFault } from "./merge-packages.ts";

export const VERSION_NAMES: Sides<string> = { ours: "the old version", theirs: "the new version" };
const ONLY_TEXT = "only docx and odt files can hold tracked changes";

/** Ours is the old version and theirs the new; either may be in its stored form. `type` is the usual extension. */
export async function redlineOf(inputs: Sides<Buffer>, author: string): Promise<Redlined & { type: string }> {
  const packs = {
    ours: await open(inputs.ours, VERSION_NAMES.ours),
    theirs: await open(inputs.theirs, VERSION_NAMES.theirs),
  };
  const { ours, theirs } = mapSides((side) => recogniseZip(packs[side]));
  const fault = ours.fault ?? theirs.fault;
  if (fault) throw new UserError(fault);
  if (ours.type !== theirs.type)
    throw new UserError(`the old version is ${ours.type} and the new one ${theirs.type}`);
  const merger = await ours.format?.merger?.();
  const redliner = await ours.format?.redliner?.();
  if (!merger || !redliner) throw new UserError(`${ONLY_TEXT}; for ${ours.type}, use --html`);
  const result = redliner.redline(packs, author);
  const damage = newFault(result.pack, { base: packs.ours, ...packs }, merger);
  if (damage) throw new UserError(`the redline would be unsound: ${damage}`);
  return { ...result, type: ours.type };
}

async function open(bytes: Buffer, name: string): Promise<Package> {
  const archive = orRefusal(() => readArchive(bufferSource(bytes), new Budget()));
  if (archive instanceof Refusal) throw new UserError(`${name}: ${explain(archive)}`);
  if (isSigned(archive)) throw new UserError(`${name} is signed, and a redline would break the signature`);
  return new Package(await restored(archive));
}

function explain({ code, message }: Refusal): string {
  // The usual message points to a flag and an attribute, which a redline does not heed.
  if (code === "over-limit") return "too large for a redline; use --html";
  return code === "not-zip" ? `${message}; ${ONLY_TEXT}` : message;
}
