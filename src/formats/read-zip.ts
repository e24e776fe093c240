import { posix } from "node:path";
import type { Outline, Section } from "../flow/outline.ts";
import { Package } from "../flow/package.ts";
import { bufferSource } from "../support/bytes.ts";
import { byCodeUnit } from "../support/collections.ts";
import { shortDigest } from "../support/digest.ts";
import { describeError } from "../support/errors.ts";
import type { Part } from "../zip/archive.ts";
import type { LenientArchive } from "../zip/lenient.ts";
import { isCompoundFile } from "../zip/sniff.ts";
import type { Format, ReadingHints } from "./format.ts";
import { FORMATS } from "./formats.ts";
import type { Nesting } from "./nesting.ts";
import { allSections } from "./outline-text.ts";
import { listedParts, partSection } from "./plain/listing.ts";
import { outlineOf, remarkSection } from "./plain/sections.ts";
import { zipKindOf } from "./plain/zip-kinds.ts";
import { powerQuerySections } from "./power-query.ts";
import { basicSections } from "./vba/basic.ts";
import { isVbaProject } from "./vba/recognise.ts";

interface Recognition {
  readonly type: string;
  readonly format?: Format;
  /** Why a format could not tell whether the package is its own. */
  readonly fault?: string;
}

export function recogniseZip(pack: Package): Recognition {
  let fault: string | undefined;
  for (const format of FORMATS) {
    try {
      const type = format.recognise(pack);
      if (type) return { type, format };
    } catch (error) {
      fault ??= describeError(error);
    }
  }
  return { type: zipKindOf(pack).type, fault };
}

/** Reads a zip as the document that it is, or else part by part. */
export async function readZip(
  archive: LenientArchive,
  nesting: Nesting,
  hints?: ReadingHints,
): Promise<Outline> {
  const pack = new Package(archive);
  let { type, format, fault } = recogniseZip(pack);
  const remarks = containerRemarks(archive);
  try {
    if (format) {
      const { properties, sections } = (await format.reader()).read(pack, hints);
      const enclosed = await enclosedSections(pack, nesting);
      return { type, properties, sections: [...sections, ...enclosed, ...shadowedParts(pack), ...remarks] };
    }
  } catch (error) {
    fault = describeError(error);
  }
  const warning = fault ? [remarkSection(`[shown part by part, because ${fault}]`)] : [];
  const sections = [...warning, ...(await listing(pack, nesting)), ...remarks];
  return {
    ...outlineOf(type, sections.length ? sections : [remarkSection("[zip with no content]")]),
    unread: fault,
  };
}

async function listing(pack: Package, nesting: Nesting): Promise<Section[]> {
  const kind = zipKindOf(pack);
  const sections: Section[][] = [];
  for (const part of listedParts(pack.archive, kind)) {
    sections.push((await openPart(part, part.name, nesting)) ?? [partSection(part, kind)]);
  }
  return sections.flat();
}

/** The macros and embedded documents of a recognised document. */
async function enclosedSections(pack: Package, nesting: Nesting): Promise<Section[]> {
  // A save renumbers embedded files, but keeps them in the order of the document.
  const orderOf = ({ name }: Part): string => name.replace(/\d+/g, (digits) => digits.padStart(10, "0"));
  const parts = pack.parts.toSorted((left, right) => byCodeUnit(orderOf(left), orderOf(right)));
  const sections = [basicSections(pack)];
  for (const part of parts) {
    const label = posix.basename(part.name).replace(/ ?\d+(?=(\.\w+)?$)/, "");
    sections.push((await openPart(part, `Embedded ${label}`, nesting)) ?? []);
  }
  return sections.flat();
}

/** The sections of a part that is a VBA project, Power Query, a zip or a legacy Word file. */
async function openPart(part: Part, place: string, nesting: Nesting): Promise<Section[] | undefined> {
  if (isVbaProject(part)) return (await import("./vba/sections.ts")).vbaSections(part.data);
  const queries = powerQuerySections(part, nesting);
  if (queries) return queries;
  const inner = nesting.openInnerZip(part.data);
  if (inner) return placed(await readZip(inner.archive, inner.nesting), place);
  if (!nesting.deeper || !isCompoundFile(bufferSource(part.data))) return undefined;
  const outline = await (await import("./legacy/read.ts")).readIfWord(part.data);
  return outline && placed(outline, place);
}

/** Says in each title where the section is. Spans go, since they count in another package's parts. */
function placed(outline: Outline, place: string): Section[] {
  return allSections(outline).map((section) => ({
    ...section,
    title: section.title ? `${place} › ${section.title}` : place,
    name: section.name && `${place}/${section.name}`,
    blocks: section.blocks.map((block) => (block.span ? { ...block, span: undefined } : block)),
  }));
}

function containerRemarks({ comment, strayBytes }: LenientArchive): Section[] {
  return Object.entries({ "zip comment": comment, "bytes outside the zip": strayBytes })
    .filter(([, bytes]) => bytes.length > 0)
    .map(([what, bytes]) => remarkSection(`[${what}]`, shortDigest(bytes)));
}

/** Of parts that share a name, a format reads the last. */
function shadowedParts(pack: Package): Section[] {
  const shadowed = pack.parts.filter((part) => pack.part(part.name) !== part);
  return shadowed.map(({ name, data }) => remarkSection(`[earlier entry named ${name}]`, shortDigest(data)));
}
