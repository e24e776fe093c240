// Word, Excel and PowerPoint 97–2003 files, which are compound files and no zips. They are only read: Word's text by
// word.ts, and the rest by a converter if the user has one. The way in is `readLegacyFile`.
import type { Outline, Section } from "../../flow/outline.ts";
import { type Converter, convertedSections } from "../plain/file.ts";
import { outlineOf } from "../plain/sections.ts";
import { fileRemark } from "../unreadable.ts";
import { hasVbaProject } from "../vba/project.ts";
import { vbaSections } from "../vba/sections.ts";
import { type LegacyFile, openLegacy } from "./recognise.ts";

/** Reads a compound file. Throws if it is locked or damaged. */
export function readLegacyFile(data: Buffer, convert: Converter | undefined): Promise<Outline> {
  return read(openLegacy(data), data, convert);
}

/** Undefined for any compound file but a readable Word file. */
export async function readIfWord(data: Buffer): Promise<Outline | undefined> {
  try {
    const file = openLegacy(data);
    return file.type === "doc" ? await read(file, data, undefined) : undefined;
  } catch {
    return undefined;
  }
}

async function read(
  { type, streams }: LegacyFile,
  data: Buffer,
  convert: Converter | undefined,
): Promise<Outline> {
  const macros = hasVbaProject(streams) ? vbaSections(data) : [];
  const text = type === "doc" ? await wordText(streams) : undefined;
  // The digest stands for the formatting and the pictures.
  if (text) return outlineOf(type, [...text, ...macros, fileRemark("doc file", data)]);
  return outlineOf(type, [
    ...convertedSections(type, data, type === "binary" ? undefined : convert),
    ...macros,
  ]);
}

/** Undefined for a file older than Word 97, or a damaged one. */
async function wordText(streams: LegacyFile["streams"]): Promise<Section[] | undefined> {
  const { wordSections } = await import("./word.ts");
  return wordSections(streams).catch(() => undefined);
}
