import { describeError } from "../support/errors.ts";
import { type Consumer, TreeBuilder } from "./builder.ts";
import { decodeXml } from "./encoding.ts";
import type { XmlReader } from "./listener.ts";
import { readStreaming } from "./streaming-reader.ts";
import { type XmlElement, XmlError, type XmlSource } from "./tree.ts";
import { readWhole } from "./whole-reader.ts";

/** Above this many characters the streaming reader takes over, which is many times as fast. */
const LARGE_PART = 4 * 1024;

interface ParseOptions {
  readonly prefixOf?: XmlSource["prefixOf"];
  readonly consume?: Consumer;
}

/** Returns the root element. Throws an `XmlError` that names the part. */
export function parseXml(name: string, data: Buffer, options: ParseOptions = {}): XmlElement {
  const source = { ...decodeXml(name, data), prefixOf: options.prefixOf };
  return parseWith(source.text.length > LARGE_PART ? readStreaming : readWhole, source, options.consume);
}

export function parseWith(read: XmlReader, source: XmlSource, consume?: Consumer): XmlElement {
  if (declaresEntities(source.text)) throw new XmlError(`${source.name} declares XML entities`);
  const builder = new TreeBuilder(source, consume);
  try {
    read(source, builder);
  } catch (error) {
    if (error instanceof XmlError) throw error;
    throw new XmlError(`${source.name} is not well-formed XML (${describeError(error)})`, { cause: error });
  }
  if (!builder.root) throw new XmlError(`${source.name} is not well-formed XML (no root element)`);
  return builder.root;
}

function declaresEntities(text: string): boolean {
  return text.includes("<!DOCTYPE") && text.includes("<!ENTITY");
}
