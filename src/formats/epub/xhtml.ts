import { decodeXml } from "../../xml/encoding.ts";
import { prefixOf } from "../../xml/namespaces.ts";
import { parseWith } from "../../xml/parse.ts";
import { readStreaming } from "../../xml/streaming-reader.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Part } from "../../zip/archive.ts";
import { ENTITIES } from "./entities.ts";

/** Parses XHTML, which may use the entities of HTML; an unknown one stays as it is. The offsets do not count in the part's own text. */
export function parseXhtml({ name, data }: Part): XmlElement {
  const source = decodeXml(name, data);
  const text = source.text.replace(/&(\w+);/g, (_, entity: string) =>
    ENTITIES.has(entity) ? `&#x${ENTITIES.get(entity)};` : `&amp;${entity};`,
  );
  return parseWith(readStreaming, { ...source, text, prefixOf });
}
