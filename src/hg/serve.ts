import type { Side } from "../align/three.ts";
import { type FilterOutcome, warningFor } from "../filter/outcome.ts";
import type { Verdict } from "../merge/verdict.ts";
import { type ByteSource, bufferSource, readAll } from "../support/bytes.ts";
import { decodePath } from "../support/paths.ts";
import { printable } from "../support/text.ts";
import { PROTOCOL, protocolError, readMessage, writeMessage } from "./messages.ts";
import { undoOldExtension } from "./old-revisions.ts";
import { decode, encode } from "./revisions.ts";

/** Words a merge's conflicts: a heading, then details. */
export type ConflictReporter = (verdict: Verdict, path: string, merged: Buffer) => Promise<string[]>;

interface Answer {
  readonly content: Buffer;
  readonly lines?: readonly string[];
  readonly hasConflicts?: boolean;
}

const MERGES = new Map<string, Side | undefined>([
  ["merge", undefined],
  ["merge-ours", "ours"],
  ["merge-theirs", "theirs"],
]);

/** Answers the extension's requests for one Mercurial command. A failure ends the process, and Mercurial aborts. */
export async function serveExtension(protocol: string, reportConflicts: ConflictReporter): Promise<void> {
  if (protocol !== PROTOCOL) throw protocolError("the extension belongs to another version of zipdoc");
  for (let request = readMessage(); request; request = readMessage()) {
    const { content, lines = [], hasConflicts } = await answer(request, reportConflicts);
    const message = lines.map((line, index) => `${index ? "" : "zipdoc: "}${printable(line)}\n`).join("");
    writeMessage([Buffer.from(hasConflicts ? "conflict" : "ok"), Buffer.from(message), content]);
  }
}

async function answer(request: readonly Buffer[], reportConflicts: ConflictReporter): Promise<Answer> {
  const [action = "", path = ""] = request.slice(0, 2).map((field) => decodePath(field));
  const [first, ...others] = request.slice(2).map(bufferSource);
  if (!first) throw protocolError("a request has no content");
  if (action === "encode") return filtered(path, await encode(first, others));
  if (action === "decode") return filtered(path, await decode(first));
  if (action === "show") return { content: await show(first) };

  const [ours, theirs] = others;
  if (!MERGES.has(action) || !ours || !theirs) throw protocolError(`cannot answer "${action}"`);
  const { mergeDocuments } = await import("../merge/merge-documents.ts");
  // In one form, so that indentation is nobody's edit.
  const inputs = { base: await stored(first), ours: await stored(ours), theirs: await stored(theirs) };
  const { bytes, ...verdict } = await mergeDocuments(inputs, { favoured: MERGES.get(action) });
  const hasConflicts = verdict.conflicts.length > 0;
  return {
    content: bytes === inputs.ours ? readAll(ours) : await stored(bufferSource(bytes)),
    lines: hasConflicts ? await reportConflicts(verdict, path, bytes) : [],
    hasConflicts,
  };
}

function filtered(path: string, outcome: FilterOutcome): Answer {
  const warning = warningFor(path, outcome);
  return { content: readAll(outcome.output), lines: warning ? [warning] : [] };
}

async function stored(version: ByteSource): Promise<Buffer> {
  return readAll((await encode(version)).output);
}

async function show(revision: ByteSource): Promise<Buffer> {
  const { readableBytes } = await import("../diff/versions.ts");
  const { readOutline } = await import("../formats/read-outline.ts");
  const { outlineText } = await import("../formats/outline-text.ts");
  return Buffer.from(outlineText(await readOutline(readableBytes(await undoOldExtension(revision)))));
}
