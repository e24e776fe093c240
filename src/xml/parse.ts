import { cached } from "../support/collections.ts";
import { describeError } from "../support/errors.ts";
import { type BuildOptions, TreeBuilder } from "./builder.ts";
import { decodeXml } from "./encoding.ts";
import type { XmlReader } from "./listener.ts";
import { Scope } from "./scope.ts";
import { readStreaming } from "./streaming-reader.ts";
import { type XmlElement, XmlError, type XmlSource } from "./tree.ts";
import { readWhole } from "./whole-reader.ts";

/** Above this many characters the streaming reader takes over, which is many times as fast. */
const LARGE_PART = 4 * 1024;

const fragmentScopes = new WeakMap<object, Scope>();

interface ParseOptions extends BuildOptions {
  readonly prefixOf?: XmlSource["prefixOf"];
}

/** Returns the root element. Throws an `XmlError` that names the part. */
export function parseXml(name: string, data: Buffer, options: ParseOptions = {}): XmlElement {
  const source = { ...decodeXml(name, data), prefixOf: options.prefixOf };
  return parseWith(
    options.skip || source.text.length > LARGE_PART ? readStreaming : readWhole,
    source,
    options,
  );
}

/** Parses the markup of one element as if it stood in `parent`. Its offsets count from the start of the markup. */
export function parseElement(markup: string, parent: XmlElement): XmlElement {
  const { namespaces, source } = parent;
  const scope = cached(fragmentScopes, namespaces, () => new Scope(source.prefixOf, namespaces));
  const read: XmlReader = (fragment, listener) => readStreaming(fragment, listener, scope);
  return parseWith(read, { ...source, text: markup }, { parent });
}

export function parseWith(read: XmlReader, source: XmlSource, options?: BuildOptions): XmlElement {
  if (declaresEntities(source.text)) throw new XmlError(`${source.name} declares XML entities`);
  const builder = new TreeBuilder(source, options);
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
