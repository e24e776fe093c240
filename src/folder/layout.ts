import { writeDeflated } from "../filter/smudge.ts";
import { restored } from "../formats/tidy/restored.ts";
import type { TidyRules } from "../formats/tidy/rules.ts";
import type { ByteSource } from "../support/bytes.ts";
import { describeError, UserError } from "../support/errors.ts";
import { type Archive, filePart, type Part } from "../zip/archive.ts";
import { Budget } from "../zip/limits.ts";
import { isWritableName } from "../zip/names.ts";
import { readArchive } from "../zip/read.ts";
import { faultOf } from "./faults.ts";
import { formatManifest, type ManifestEntry, parseManifest } from "./manifest.ts";
import { checkNoCollisions, DROPPINGS, isPartPath, MANIFEST_NAME, pathOfPart } from "./paths.ts";
import { sourceFiles } from "./sources.ts";

/** A folder's files by relative path, with `/` between names. */
export type FolderFiles = ReadonlyMap<string, Buffer>;

/** The innermost file wins, so these hold whatever the repository or the user has set. */
const GIT_FILES = {
  ".gitattributes": "* -text -filter -ident !eol !working-tree-encoding\n",
  ".gitignore": `${["!*", ...DROPPINGS].join("\n")}\n`,
};

export function folderNameOf(documentPath: string): string {
  return `${documentPath}.d`;
}

export function documentNameOf(folderPath: string): string | undefined {
  return /^(.*[^/])\.d\/*$/s.exec(folderPath)?.[1];
}

/** Every file of a document's folder. Throws a `UserError` that gives the reason but not the document's name. */
export async function folderFiles(
  document: ByteSource,
  rules?: TidyRules,
  maxSize?: number,
): Promise<Map<string, Buffer>> {
  let archive: Archive = readArchive(document, new Budget(maxSize));
  if (rules?.size) archive = await (await import("../formats/tidy/tidy.ts")).tidy(archive, rules);
  const parts = archive.parts.filter(({ kind }) => kind !== "directory");
  checkNoCollisions(parts.map(({ name }) => name));
  const entries = archive.parts.map((part) => ({ ...part, fault: faultOf(part)?.kind }));
  return new Map([
    [MANIFEST_NAME, formatManifest({ entries, comment: archive.comment })],
    ...Object.entries(GIT_FILES).map(([path, text]) => [path, Buffer.from(text)] as const),
    ...parts.map(({ name, data }) => [pathOfPart(name), data] as const),
    ...(await sourceFiles(parts)),
  ]);
}

/** The document that a folder stands for. Throws a `UserError` that names the file at fault, within the folder. */
export async function documentFromFiles(files: FolderFiles): Promise<ByteSource> {
  const manifest = files.get(MANIFEST_NAME);
  if (!manifest) throw new UserError(`it has no ${MANIFEST_NAME}, so "zipdoc unpack" did not make it`);
  const { entries, comment } = parseManifest(manifest);

  const unlisted = new Set([...files.keys()].filter(isPartPath).sort());
  // macOS may hand a name back in another Unicode form.
  const byComposedPath = new Map(Array.from(unlisted, (path) => [path.normalize(), path]));
  const listed = entries.map((entry): Part => {
    if (entry.kind === "directory") return { ...entry, data: Buffer.alloc(0) };
    const expected = pathOfPart(entry.name);
    const path = byComposedPath.get(expected.normalize()) ?? expected;
    unlisted.delete(path);
    return checkedPart(entry, path, files);
  });
  const added = Array.from(unlisted, (path) => checkedPart(filePart(path, ""), path, files));
  const parts = [...listed, ...added];
  checkNoCollisions(parts.filter(({ kind }) => kind !== "directory").map(({ name }) => name));
  return writeDeflated(await restored({ parts, comment }));
}

/** Puts the name of a document or a folder in front of the reason why it cannot be converted. */
export function naming<T>(subject: string, convert: () => Promise<T>): Promise<T> {
  return convert().catch((error: unknown) => {
    throw new UserError(`${subject}: ${describeError(error)}`, { cause: error });
  });
}

function checkedPart(entry: ManifestEntry, path: string, files: FolderFiles): Part {
  const data = files.get(path);
  if (!data) throw new UserError(`${path} is missing; put it back, or remove its line from ${MANIFEST_NAME}`);
  if (!isWritableName(entry.name) || /\p{Cs}/u.test(entry.name))
    throw new UserError(`${path} has a name that a zip cannot hold; rename it`);
  const part = { ...entry, data };
  const fault = faultOf(part);
  if (fault && fault.kind !== entry.fault) throw new UserError(`${path} ${fault.description}`);
  return part;
}
