import { type CleanOptions, clean } from "../../filter/clean.ts";
import { bufferSource, readAll } from "../../support/bytes.ts";
import type { RefusalCode } from "../../zip/refusal.ts";
import { fetchLfsObject } from "../lfs/objects.ts";
import { parsePointer } from "../lfs/pointer.ts";
import type { ObjectWriter } from "../object-writer.ts";
import type { Git } from "../run.ts";
import type { ObjectReader } from "./object-reader.ts";
import { checkSameContent, checkSameParts } from "./verify.ts";

export interface Job {
  readonly id: string;
  /** One of the paths at which the blob is a document. */
  readonly path: string;
  readonly settings: CleanOptions;
}

export interface ConvertedBlob {
  readonly id: string;
  /** Of the document as it was saved. */
  readonly size: number;
  readonly wasInLfs: boolean;
  readonly refusal?: { readonly code: RefusalCode; readonly reason: string };
}

export interface Workbench {
  readonly git: Git;
  readonly reader: ObjectReader;
  readonly writer: ObjectWriter;
  readonly fromLfs: boolean;
}

/** A blob is converted once for each way in which it is to be stored. */
export function jobKey(id: string, { maxSize, tidy = new Set() }: CleanOptions): string {
  return `${id} ${maxSize} ${[...tidy]}`;
}

export async function convert({ id, path, settings }: Job, bench: Workbench): Promise<ConvertedBlob> {
  const { data: blob } = await bench.reader.read(id);
  const wasInLfs = bench.fromLfs && parsePointer(blob) !== undefined;
  const original = wasInLfs ? fetchLfsObject(bench.git, blob, path) : blob;

  const { output, refusal } = await clean(bufferSource(original), { maxSize: settings.maxSize });
  let stored = readAll(output);
  if (!stored.equals(original)) checkSameParts(original, stored);
  if (settings.tidy?.size && !refusal) {
    const tidied = readAll((await clean(bufferSource(stored), settings)).output);
    if (!tidied.equals(stored)) await checkSameContent(stored, tidied, settings.tidy);
    stored = tidied;
  }
  return {
    id: stored.equals(blob) ? id : bench.writer.write("blob", stored),
    size: original.length,
    wasInLfs,
    refusal: refusal?.isNoteworthy ? { code: refusal.code, reason: refusal.message } : undefined,
  };
}
