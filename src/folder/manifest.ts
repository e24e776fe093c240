import { UserError } from "../support/errors.ts";
import type { PartKind } from "../zip/archive.ts";
import { isWritableName } from "../zip/names.ts";
import { FAULT_KINDS, hasConflictMarkers, type PartFault } from "./faults.ts";
import { MANIFEST_NAME } from "./paths.ts";

const HEADER = "zipdoc folder 1";
const KINDS: readonly PartKind[] = ["file", "executable", "symlink", "directory"];
const LONGEST_COMMENT = 0xffff;
/** In the zip's comment, a reader would take this for the end of the directory. */
const END_SIGNATURE = "PK\x05\x06";

export interface ManifestEntry {
  readonly name: string;
  readonly kind: PartKind;
  readonly comment: string;
  /** A fault that the part had in the document, and that is therefore no reason to refuse it. */
  readonly fault?: PartFault["kind"];
}

/** What a zip holds besides the bytes of its parts. See docs/stored-format.md. */
export interface Manifest {
  readonly entries: readonly ManifestEntry[];
  readonly comment: Buffer;
}

export function formatManifest({ entries, comment }: Manifest): Buffer {
  const records: object[] = entries.map((entry) => ({
    name: entry.name,
    kind: entry.kind === "file" ? undefined : entry.kind,
    comment: entry.comment || undefined,
    fault: entry.fault,
  }));
  if (comment.length > 0) records.unshift({ zipComment: comment.toString("latin1") });
  return Buffer.from(`${[HEADER, ...records.map((record) => JSON.stringify(record))].join("\n")}\n`);
}

export function parseManifest(data: Buffer): Manifest {
  if (hasConflictMarkers(data)) throw new UserError(`${MANIFEST_NAME} has conflict markers; resolve them`);
  const [header, ...lines] = new TextDecoder().decode(data).split(/\r?\n/);
  if (header !== HEADER)
    throw new UserError(
      `${MANIFEST_NAME} does not start with "${HEADER}"; a newer zipdoc may have written it`,
    );

  // A merge can list a part twice.
  const entries = new Map<string, ManifestEntry>();
  let comment = Buffer.alloc(0);
  for (const [index, line] of lines.entries()) {
    if (line.trim() === "") continue;
    const record = parseRecord(line);
    const entry = entryOf(record);
    if (entry) entries.set(entry.name, entry);
    else if (isComment(record.zipComment, "latin1") && !record.zipComment.includes(END_SIGNATURE))
      comment = Buffer.from(record.zipComment, "latin1");
    else throw new UserError(`line ${index + 2} of ${MANIFEST_NAME} is not a valid entry`);
  }
  return { entries: [...entries.values()], comment };
}

function parseRecord(line: string): Record<string, unknown> {
  try {
    return JSON.parse(line) ?? {};
  } catch {
    return {};
  }
}

function isComment(value: unknown, encoding: BufferEncoding): value is string {
  return typeof value === "string" && Buffer.byteLength(value, encoding) <= LONGEST_COMMENT;
}

function entryOf({
  name,
  kind: word = "file",
  comment = "",
  fault,
}: Record<string, unknown>): ManifestEntry | undefined {
  const kind = KINDS.find((known) => known === word);
  if (!kind || typeof name !== "string" || !isComment(comment, "utf8")) return undefined;
  if (!isWritableName(name) || name.endsWith("/") !== (kind === "directory")) return undefined;
  return { name, kind, comment, fault: FAULT_KINDS.find((known) => known === fault) };
}
