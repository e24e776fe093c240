// Marks around a paragraph's text would leave it behind, empty. A change that takes in the paragraph's end, or else the
// end of the one before, removes all of it. A row goes with its text if its style says so.

import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { appending, attributeEdits, newElement, removal } from "../../../xml/edits.ts";
import { spell } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { automaticStyle, stylesIn } from "../../odf/styles.ts";
import { CHANGE_ID } from "./meaning.ts";
import { isParagraph, surrounding } from "./paragraphs.ts";

const LIBREOFFICE = "urn:org:documentfoundation:names:experimental:office:xmlns:loext:1.0";

/** The marks at the two ends of a paragraph's text. */
export interface Enclosure {
  readonly start: XmlElement;
  readonly end: XmlElement;
}

export function enclosureOf(
  paragraph: XmlElement,
  ids: ReadonlySet<string | undefined>,
): Enclosure | undefined {
  const [start, end] = paragraph.elements().filter(({ attributes }) => ids.has(attributes[CHANGE_ID]));
  return start && end && { start, end };
}

/** `ids` are those of the changes that stand for whole paragraphs. */
export function includeParagraphEnds(editor: PackageEditor, ids: ReadonlySet<string>): void {
  const root = editor.pack.xml("content.xml");
  const arrivals = new Map<XmlElement, { before: string; after: string }>();
  function move(mark: XmlElement, to: XmlElement, place: "before" | "after"): void {
    editor.edit(root, removal(mark));
    cached(arrivals, to, () => ({ before: "", after: "" }))[place] = mark.markup;
  }
  for (const flow of flowsIn(root)) {
    const enclosures = flow.map((paragraph) => enclosureOf(paragraph, ids));
    const lastPlain = enclosures.lastIndexOf(undefined);
    enclosures.forEach((marks, index) => {
      const [previous, next] = [flow[index - 1], flow[index + 1]];
      if (!marks) return;
      const runsToTheEnd = lastPlain >= 0 && index > lastPlain;
      if (previous && runsToTheEnd) move(marks.start, previous, "after");
      else if (next) move(marks.end, next, "before");
    });
  }
  for (const [paragraph, { before, after }] of arrivals)
    editor.edit(root, surrounding(paragraph, before, after));
}

/** The runs of paragraphs that Writer can join: through lists, but not into or out of a table, section or frame. */
function flowsIn(root: XmlElement): XmlElement[][] {
  const flows: XmlElement[][] = [];
  function visit(holder: XmlElement, flow: XmlElement[]): void {
    for (const child of holder.elements()) {
      if (child.name.startsWith("text:list")) visit(child, flow);
      else if (isParagraph(child)) {
        flow.push(child);
        visitApart(child);
      } else if (child.children.length) {
        flows.push(flow.splice(0));
        visitApart(child);
      }
    }
  }
  function visitApart(holder: XmlElement): void {
    const flow: XmlElement[] = [];
    visit(holder, flow);
    flows.push(flow);
  }
  visitApart(root);
  return flows;
}

/** `ids` are those of the changes in rows that stand for one side's version. LibreOffice knows such rows from 7.3. */
export function trackRows(editor: PackageEditor, ids: ReadonlySet<string>): void {
  const root = editor.pack.xml("content.xml");
  const styles = root.child("office:automatic-styles");
  const marks = root
    .descendants("text:change-start")
    .filter(({ attributes }) => ids.has(attributes[CHANGE_ID] ?? ""));
  const rows = new Set(marks.flatMap((mark) => mark.ancestor("table:table-row") ?? []));
  if (!styles || rows.size === 0) return;
  const fresh = new FreshIds(stylesIn(styles).keys());
  const added = [...rows].map((row) => {
    const name = fresh.like("TrackedRow1");
    editor.edit(root, attributeEdits(row, { "table:style-name": name }));
    const old = automaticStyle(row, row.attributes["table:style-name"] ?? "")?.child(
      "style:table-row-properties",
    );
    const kept = Object.entries(old?.attributes ?? {}).filter(([attribute]) =>
      /^(style|fo):/.test(attribute),
    );
    const tag = `<${spell(root, "style:table-row-properties")}`;
    const properties = newElement(root, "style:table-row-properties", Object.fromEntries(kept)).replace(
      tag,
      `${tag} xmlns:loext="${LIBREOFFICE}" loext:text-changes-only="false"`,
    );
    return newElement(root, "style:style", { "style:name": name, "style:family": "table-row" }, properties);
  });
  editor.edit(root, appending(styles, added.join("")));
}
