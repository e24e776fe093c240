import { escapeAttribute } from "../../xml/escape.ts";
import { parseXml } from "../../xml/parse.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** Parses markup that is spelled for a place inside `context`, and returns an element that holds it. */
export function parseFragment(markup: string, { source, namespaces }: XmlElement): XmlElement {
  const declarations = [...namespaces].map(
    ([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`,
  );
  const text = `<fragment${declarations.join("")}>${markup}</fragment>`;
  return parseXml(source.name, Buffer.from(text), { prefixOf: source.prefixOf });
}
