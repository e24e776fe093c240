// Power Query's source, from the binary that [MS-QDEFF] describes: a version, a length, and a zip of formulas.
import type { Section } from "../flow/outline.ts";
import { shortDigest } from "../support/digest.ts";
import type { Part } from "../zip/archive.ts";
import type { Nesting } from "./nesting.ts";
import { sourceSection } from "./plain/sections.ts";
import { readText } from "./plain/text.ts";

const HEADER_SIZE = 8;
const FORMULAS = /^Formulas\/(.+\.m)$/;

/** Undefined for any other part. */
export function powerQuerySections(part: Part, nesting: Nesting): Section[] | undefined {
  const mashup = mashupIn(part);
  if (!mashup || mashup.length < HEADER_SIZE) return undefined;
  const end = HEADER_SIZE + mashup.readUInt32LE(4);
  const parts = nesting.openInnerZip(mashup.subarray(HEADER_SIZE, end))?.archive.parts ?? [];
  const sources = parts.flatMap(({ name, data }) => {
    const [file, text] = [FORMULAS.exec(name)?.[1], readText(data)];
    return file && text ? sourceSection(`Power Query: ${file}`, text.lines) : [];
  });
  if (sources.length === 0) return undefined;
  // A workbook lists the part's digest anyway.
  return part.name === "DataMashup"
    ? [...sources, sourceSection("Power Query settings", [], shortDigest(part.data))]
    : sources;
}

/** Power BI has it as a part. Excel keeps it in custom XML, as base64. */
function mashupIn({ name, data }: Part): Buffer | undefined {
  if (name === "DataMashup") return data;
  if (!/^customXml\/item\d+\.xml$/i.test(name)) return undefined;
  const encoded = /<(?:\w+:)?DataMashup\b[^<>]*>([^<]+)</.exec(readText(data)?.lines.join("") ?? "")?.[1];
  return encoded ? Buffer.from(encoded, "base64") : undefined;
}
