import type { Package } from "../../flow/package.ts";
import type { PackageEditor } from "../../flow/package-editor.ts";
import { revised } from "../../flow/package-editor.ts";
import type { Edit } from "../../xml/edits.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { tidyOdf } from "../odf/tidy.ts";
import type { TidyRules } from "../tidy/rules.ts";
import { ODS_VOCABULARY } from "./meaning.ts";

/** Results stay: OpenDocument has no way to ask for a recalculation on load. */
export function tidy(pack: Package, rules: TidyRules): Package {
  const tidied = tidyOdf(pack, rules, ODS_VOCABULARY);
  // Afterwards, when styles that are alike have one name.
  return rules.has("noise") ? revised(tidied, joinSpans) : tidied;
}

/** Calc splits a cell's text into spans of one style at places that move with every save. */
function joinSpans(editor: PackageEditor): void {
  if (!editor.pack.part("content.xml")?.data.length) return;
  const edits: Edit[] = [];
  const root = editor.pack.stream("content.xml", (element) => {
    const spans = element.name === "text:p" ? element.elements("text:span") : [];
    spans.forEach((right, index) => {
      const left = spans[index - 1];
      if (left && areAlike(left, right))
        edits.push({ start: tagsOf(left).contentEnd, end: tagsOf(right).contentStart, text: "" });
    });
    return element.name === "table:table-row";
  });
  editor.edit(root, edits);
}

function areAlike(left: XmlElement, right: XmlElement): boolean {
  const isPlain = (span: XmlElement): boolean => span.children.length > 0 && !span.child("text:span");
  // Readers differ in whether two spaces collapse across the edge of a span.
  const spacesMeet = /\s/.test(left.text.slice(-1)) && /^\s/.test(right.text);
  const isSameStyle = startTagOf(left) === startTagOf(right);
  return left.end === right.start && isSameStyle && isPlain(left) && isPlain(right) && !spacesMeet;
}

function startTagOf(span: XmlElement): string {
  return span.source.text.slice(span.start, tagsOf(span).contentStart);
}
