// Takes the rows out of a package, but for those that a shape or an id ties to the rest of the document, and puts
// the merged rows back. All that merges or checks by tree works in between, and so costs the same however long the
// sheets are.
import { randomUUID } from "node:crypto";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { type Edit, insertion } from "../../../xml/edits.ts";
import { decodeXml, encodeXml } from "../../../xml/encoding.ts";
import { escapeAttribute } from "../../../xml/escape.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { CONTENT, ROW } from "../names.ts";
import type { ScannedContent } from "../scan.ts";

const SPACE = /[ \t\r\n]*/y;

/** It also gets the namespaces of `guest`, the root of a version from which it is to take attributes. */
export function withoutRows(pack: Package, { root, sheets }: ScannedContent, guest = root): Package {
  const cuts: Edit[] = [];
  for (const line of sheets.flatMap(({ columns, rows }) => [
    ...columns,
    ...rows.map(({ element }) => element),
  ])) {
    const start = line.name === ROW && line.children.length === 0 ? line.start : line.end;
    const previous = cuts.at(-1)?.end === start ? cuts.pop() : undefined;
    cuts.push({ start: previous?.start ?? start, end: line.end + spaceAfter(line).length, text: "" });
  }
  const afterName = root.start + "<".length + tagsOf(root).name.length;
  return revised(pack, (editor) =>
    editor.edit(root, [...cuts, insertion(afterName, missingNamespaces(root, guest))]),
  );
}

/** In an indented file, it goes with its row or column. */
export function spaceAfter({ source, end }: XmlElement): string {
  SPACE.lastIndex = end;
  return SPACE.exec(source.text)?.[0] ?? "";
}

function missingNamespaces({ namespaces }: XmlElement, guest: XmlElement): string {
  const declared = new Set(namespaces.values());
  return [...guest.namespaces]
    .filter(([prefix, uri]) => prefix && !namespaces.has(prefix) && !declared.has(uri))
    .map(([prefix, uri]) => ` xmlns:${prefix}="${escapeAttribute(uri)}"`)
    .join("");
}

/** Holds merged rows until the rest of the package is merged. */
export class HeldRows {
  readonly #token = randomUUID();
  readonly #batches: (readonly string[])[] = [];

  /** Returns a comment that keeps their place. Rows may still be added to the list. */
  hold(rows: readonly string[]): string {
    return `<!--${this.#token} ${this.#batches.push(rows) - 1}-->`;
  }

  putInto(rowless: Package): Package {
    const part = rowless.part(CONTENT);
    if (!part) return rowless;
    const source = decodeXml(part.name, part.data);
    const markups = source.text
      .split(new RegExp(`<!--${this.#token} (\\d+)-->`))
      .flatMap((markup, index) => (index % 2 ? (this.#batches[Number(markup)] ?? []) : markup));
    return revised(rowless, (editor) => editor.put(part.name, encodeXml(source, markups.join(""))));
  }
}
