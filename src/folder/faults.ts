import { describeError } from "../support/errors.ts";
import { decodeXml } from "../xml/encoding.ts";
import { readStreaming } from "../xml/streaming-reader.ts";
import type { Part } from "../zip/archive.ts";

export const FAULT_KINDS = ["markers", "malformed"] as const;

/** What a merge or a slip of the hand does to a part. */
export interface PartFault {
  readonly kind: (typeof FAULT_KINDS)[number];
  readonly description: string;
}

const XML_NAME = /\.(xml|rels|xhtml|opf|ncx|vml|rdf)$/i;

export function faultOf({ name, data }: Pick<Part, "name" | "data">): PartFault | undefined {
  if (hasConflictMarkers(data)) return { kind: "markers", description: "has conflict markers; resolve them" };
  if (!XML_NAME.test(name)) return undefined;
  try {
    // No tree is needed, and the tree's reader for small parts forgives too much.
    readStreaming(decodeXml(name, data));
    return undefined;
  } catch (error) {
    return { kind: "malformed", description: `is not well-formed XML (${describeError(error)})` };
  }
}

export function hasConflictMarkers(data: Buffer): boolean {
  const opens = data.toString("latin1", 0, 7) === "<<<<<<<" || data.includes("\n<<<<<<<");
  return opens && data.includes("\n>>>>>>>");
}
