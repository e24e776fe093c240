// A zip as an ordered list of parts. `readArchive` makes one from bytes, or refuses what it could not write again
// without loss; `writeArchive` turns it back. "APPNOTE" in this folder is PKWARE's specification of the format, 6.3.
export type PartKind = "file" | "executable" | "symlink" | "directory";

export interface Part {
  readonly name: string;
  readonly data: Buffer;
  readonly kind: PartKind;
  readonly comment: string;
}

/** All that zipdoc keeps of a zip. Times, owners and compression are not part of it. */
export interface Archive {
  readonly parts: readonly Part[];
  readonly comment: Buffer;
}

export function filePart(name: string, data: Buffer | string): Part {
  return { name, data: typeof data === "string" ? Buffer.from(data) : data, kind: "file", comment: "" };
}

export function archiveOf(parts: readonly Part[]): Archive {
  return { parts, comment: Buffer.alloc(0) };
}

export function findPart(archive: Archive, name: string): Part | undefined {
  return archive.parts.find((part) => part.name === name);
}
