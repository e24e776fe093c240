import { applyEdits, type Edit } from "./edits.ts";
import { escapeAttribute } from "./escape.ts";
import { parseWith } from "./parse.ts";
import { readStreaming } from "./streaming-reader.ts";
import { tagsOf } from "./tags.ts";
import type { XmlElement } from "./tree.ts";

/** Parses markup that is spelled for a place inside `context`, and returns an element that holds it. */
export function parseFragment(markup: string, { source, namespaces }: XmlElement): XmlElement {
  const { name, prefixOf } = source;
  const declarations = [...namespaces].map(
    ([prefix, uri]) => ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`,
  );
  const text = `<fragment${declarations.join("")}>${markup}</fragment>`;
  // There are two for each conflict, and over so many the streaming reader is by far the faster.
  return parseWith(readStreaming, { name, text, encoding: "utf-8", prefixOf });
}

/** Such markup, with the edits that `editsOf` gives for each of its outermost elements. */
export function editedFragment(
  markup: string,
  context: XmlElement,
  editsOf: (element: XmlElement) => Edit[],
): string {
  const holder = parseFragment(markup, context);
  const { contentStart, contentEnd } = tagsOf(holder);
  return applyEdits(holder.source.text, holder.elements().flatMap(editsOf), contentStart, contentEnd);
}
