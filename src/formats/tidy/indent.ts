import type { PackageEditor } from "../../flow/package-editor.ts";
import { cached } from "../../support/collections.ts";
import type { Edit } from "../../xml/edits.ts";
import { isDocumentNamespace } from "../../xml/namespaces.ts";
import { tagsOf } from "../../xml/tags.ts";
import type { XmlElement } from "../../xml/tree.ts";

/**
 * Puts each element of a part on a line of its own. Left alone are elements that hold text, those named in `whole`,
 * those of an unknown vocabulary, and all inside these.
 */
export function indentPart(editor: PackageEditor, name: string, whole: ReadonlySet<string>): void {
  const edits: Edit[] = [];
  /** For each open element, the start and end of each child so far. */
  const childBounds = new Map<XmlElement, number[]>();
  const depths = new Map<XmlElement, number>();

  /** -1 where whitespace may be content. */
  function depthOf(element: XmlElement): number {
    if (whole.has(element.name)) return -1;
    return cached(depths, element, () => {
      const outer = element.parent ? depthOf(element.parent) : 0;
      return outer < 0 || !isKnown(element) ? -1 : outer + 1;
    });
  }

  function close(element: XmlElement): boolean {
    const { parent, children } = element;
    const bounds = childBounds.get(element);
    if (bounds && children.every((text) => isBlank(String(text))))
      addLineBreaks(element, bounds, depthOf(element), edits);
    childBounds.delete(element);
    depths.delete(element);
    if (parent && depthOf(parent) > 0) cached(childBounds, parent, () => []).push(element.start, element.end);
    return true;
  }

  const root = editor.pack.stream(name, close);
  close(root);
  editor.edit(root, edits);
}

function addLineBreaks(
  element: XmlElement,
  childBounds: readonly number[],
  depth: number,
  edits: Edit[],
): void {
  const { contentStart, contentEnd } = tagsOf(element);
  const gaps = [contentStart, ...childBounds, contentEnd];
  const [beforeChild, beforeEndTag] = [depth, depth - 1].map((level) => `\n${"\t".repeat(level)}`);
  for (let index = 0; index < gaps.length; index += 2) {
    const [start = 0, end = 0] = [gaps[index], gaps[index + 1]];
    const text = (end === contentEnd ? beforeEndTag : beforeChild) ?? "";
    const gap = element.source.text.slice(start, end);
    // A gap with a comment in it stays.
    if (gap !== text && isBlank(gap)) edits.push({ start, end, text });
  }
}

function isKnown({ name, namespaces, parent }: XmlElement): boolean {
  if (name.startsWith("{")) return parent !== undefined && isDocumentNamespace(name.slice(1));
  return name.includes(":") ? !name.startsWith("math:") && namespaces.size > 0 : Boolean(namespaces.get(""));
}

function isBlank(text: string): boolean {
  return !/[^ \t\r\n]/.test(text);
}
