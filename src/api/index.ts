// The library. All that this file and types.ts export is a released interface, which docs/api.md describes.
// Each function loads its own code, so that importing costs little.
import type { FilterOutcome } from "../filter/outcome.ts";
import { type ByteSource, bufferSource, readAll } from "../support/bytes.ts";
import { describeError } from "../support/errors.ts";
import type {
  CleanOptions,
  Diff,
  DiffOptions,
  ErrorCode,
  Merged,
  MergeOptions,
  Outline,
  SmudgeOptions,
} from "./types.ts";

export type * from "./types.ts";

export class ZipdocError extends Error {
  override readonly name: string = "ZipdocError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

/** A document's stored, uncompressed form. */
export function clean(document: Uint8Array, options: CleanOptions = {}): Promise<Uint8Array> {
  return withCode(async () => {
    const [filter, { TIDY_RULES }] = [
      await import("../filter/clean.ts"),
      await import("../formats/tidy/rules.ts"),
    ];
    const tidy = new Set(options.tidy === "all" ? TIDY_RULES : allAmong(options.tidy ?? [], TIDY_RULES));
    return outputOf(await filter.clean(sourceOf(document), { tidy, maxSize: sizeOf(options) }));
  });
}

/** A stored document, compressed again. */
export function smudge(stored: Uint8Array, options: SmudgeOptions = {}): Promise<Uint8Array> {
  return withCode(async () => {
    const { level } = options;
    if (level !== undefined && !/^\d$/.test(String(level))) throw invalid("level must be from 0 to 9");
    const filter = await import("../filter/smudge.ts");
    return outputOf(await filter.smudge(sourceOf(stored), { level, maxSize: sizeOf(options) }));
  });
}

/** What a reader sees of a file, as data or as the text view. */
export function show(file: Uint8Array, options?: { as?: "json" }): Promise<Outline>;
export function show(file: Uint8Array, options: { as: "text" }): Promise<string>;
export function show(file: Uint8Array, options: { as?: "json" | "text" } = {}): Promise<Outline | string> {
  return withCode(async () => {
    const [view] = allAmong([options.as ?? "json"], ["json", "text"]);
    const { readOutline } = await import("../formats/read-outline.ts");
    const { readableBytes } = await import("../diff/versions.ts");
    const outline = await readOutline(readableBytes(sourceOf(file)), { withoutGrids: true });
    if (view === "text") return (await import("../formats/outline-text.ts")).outlineText(outline);
    return asPlainData((await import("./outline-json.ts")).outlineJson(outline));
  });
}

/** What changed between two versions of a file. */
export function diff(before: Uint8Array, after: Uint8Array, options: DiffOptions = {}): Promise<Diff> {
  return withCode(async () => {
    const { IGNORABLE } = await import("../diff/changes.ts");
    const { compare, fileDiffOf } = await import("../diff/compare.ts");
    const [{ narrowed }, { diffJson }] = [await import("../diff/narrow.ts"), await import("./diff-json.ts")];
    const ignore = new Set(allAmong(options.ignore ?? [], IGNORABLE));
    const [old, current] = [before, after].map(sourceOf).map((source) => ({
      path: "",
      withContent: async <T>(use: (content: ByteSource) => T | Promise<T>): Promise<T> => use(source),
    }));
    const comparison = await compare({ before: old, after: current }, {});
    if (!comparison) return { changes: [], leftOut: {} };
    return asPlainData(diffJson(narrowed(fileDiffOf(comparison), { ignore, all: options.all })));
  });
}

/** The edits of both sides in one compressed document, and the conflicts that are left in it. */
export function merge(
  base: Uint8Array,
  ours: Uint8Array,
  theirs: Uint8Array,
  options: MergeOptions = {},
): Promise<Merged> {
  return withCode(async () => {
    const { mergeDocuments } = await import("../merge/merge-documents.ts");
    const { conflictJson } = await import("./conflict-json.ts");
    const { take = {} } = options;
    allAmong(typeof take === "string" ? [take] : Object.values(take), ["ours", "theirs"]);
    const choices =
      typeof take === "string"
        ? { favoured: take }
        : { take: new Map(Object.entries(take).map(([number, side]) => [Number(number), side])) };
    const inputs = { base: bufferOf(base), ours: bufferOf(ours), theirs: bufferOf(theirs) };
    const result = await mergeDocuments(inputs, { ...choices, maxSize: sizeOf(options) });
    if (result.refusal) throw new ZipdocError("not-merged", result.refusal);
    const filter = await import("../filter/smudge.ts");
    const { output } = await filter.smudge(bufferSource(result.bytes), { maxSize: Number.POSITIVE_INFINITY });
    return {
      document: readAll(output),
      conflicts: result.conflicts.map(conflictJson),
      notices: [...(result.notices ?? [])],
    };
  });
}

async function withCode<T>(work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof ZipdocError
      ? error
      : new ZipdocError("failed", describeError(error), { cause: error });
  }
}

function outputOf({ output, refusal }: FilterOutcome): Buffer {
  if (refusal) throw new ZipdocError(refusal.code, refusal.message);
  return readAll(output);
}

function bufferOf(bytes: Uint8Array): Buffer {
  if (!ArrayBuffer.isView(bytes)) throw invalid("give a file's bytes, as a Buffer or Uint8Array");
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

function sourceOf(bytes: Uint8Array): ByteSource {
  return bufferSource(bufferOf(bytes));
}

function sizeOf({ maxSize }: { maxSize?: number }): number | undefined {
  if (maxSize === undefined || (Number.isInteger(maxSize) && maxSize > 0)) return maxSize;
  throw invalid("maxSize must be a number of bytes");
}

function allAmong<T extends string>(given: readonly T[], known: readonly T[]): readonly T[] {
  if (Array.isArray(given) && given.every((value) => known.includes(value))) return given;
  throw invalid(`${JSON.stringify(given)}: choose from ${known.join(", ")}`);
}

function invalid(message: string): ZipdocError {
  return new ZipdocError("invalid-argument", message);
}

/** Just what the command prints, so with no field that is undefined. */
function asPlainData<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}
