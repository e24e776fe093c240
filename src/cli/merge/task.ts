import type { Conflict } from "../../align/conflicts.ts";
import type { Side, Sides, Three } from "../../align/three.ts";
import { type CleanOptions, clean } from "../../filter/clean.ts";
import { smudge } from "../../filter/smudge.ts";
import { recogniseType } from "../../formats/read-outline.ts";
import { mergeDocuments } from "../../merge/merge-documents.ts";
import { CONFLICTED_BASE } from "../../merge/virtual-base.ts";
import { type ByteSource, bufferSource, readAll } from "../../support/bytes.ts";
import { conflictReport, type MergeContext } from "../merge-report.ts";

/** All of a merge that takes much memory. It is plain data, so that another process can do it. */
export interface MergeTask extends Omit<MergeContext, "type"> {
  readonly inputs: Three<Buffer>;
  readonly favoured?: Side;
  readonly take?: ReadonlyMap<number, Side>;
  readonly labels?: Sides<string>;
  readonly maxSize?: number;
  /** Set if the result is to be in stored form. */
  readonly settings?: CleanOptions;
  /** Blobs from the index have to become a work file, even if nothing comes from theirs. */
  readonly isFromIndex?: boolean;
  readonly isVirtualBase?: boolean;
}

export interface MergeOutcome {
  /** Undefined if ours stays byte for byte. */
  readonly content?: Buffer;
  /** Empty if there is no conflict to tell of. */
  readonly report: readonly string[];
  readonly conflicts: readonly Conflict[];
  readonly isRefused: boolean;
  readonly notices?: readonly string[] | undefined;
}

export async function perform(task: MergeTask): Promise<MergeOutcome> {
  const { inputs, favoured, take, labels, maxSize, name, host } = task;
  const { bytes, notices, ...verdict } = await mergeDocuments(inputs, { favoured, take, labels, maxSize });
  const told = { conflicts: verdict.conflicts, isRefused: verdict.refusal !== undefined };
  const isClean = verdict.conflicts.length === 0;
  if (task.isVirtualBase) return { content: isClean ? bytes : CONFLICTED_BASE, report: [], ...told };

  const report = isClean ? [] : conflictReport(verdict, { name, host, type: await recogniseType(bytes) });
  if (bytes === inputs.ours && !task.isFromIndex) return { report, notices, ...told };
  return { content: readAll(await encoded(bufferSource(bytes), task.settings)), report, notices, ...told };
}

async function encoded(merged: ByteSource, settings: CleanOptions | undefined): Promise<ByteSource> {
  const stored = settings && (await clean(merged, settings));
  if (stored && !stored.refusal) return stored.output;
  // A merge can outgrow the limit that its inputs kept to, and such a document is stored compressed.
  return (await smudge(merged, { maxSize: Number.POSITIVE_INFINITY })).output;
}
