// Office splits runs where someone typed or the spelling was checked, so the splits differ from save to save.
import { attributeEdits, type Edit, newContent, removal } from "../../xml/edits.ts";
import { escapeText } from "../../xml/escape.ts";
import type { XmlElement } from "../../xml/tree.ts";

/** Joins neighbouring runs of plain text that have the same properties. `prefix` is "w" or "a". */
export function joinRuns(root: XmlElement, prefix: string): Edit[] {
  const parents = new Set(root.descendants(`${prefix}:r`).map(({ parent }) => parent));
  return [...parents].flatMap((parent) => {
    const groups: { format: string | undefined; runs: XmlElement[] }[] = [];
    for (const child of parent?.elements() ?? []) {
      const [format, last] = [formatOf(child, prefix), groups.at(-1)];
      if (format !== undefined && last?.format === format) last.runs.push(child);
      else groups.push({ format, runs: [child] });
    }
    return groups.flatMap(({ runs }) => joined(runs, prefix));
  });
}

/** Undefined for anything but a run with a single text element. */
function formatOf(run: XmlElement, prefix: string): string | undefined {
  const content = run.elements().filter(({ name }) => name !== `${prefix}:rPr`);
  const isPlain =
    content.length === 1 && content[0]?.name === `${prefix}:t` && Object.keys(run.attributes).length === 0;
  if (run.name !== `${prefix}:r` || !isPlain || hasIgnoredSpaces(content[0])) return undefined;
  return run.child(`${prefix}:rPr`)?.markup.replace(/>\s+</g, "><") ?? "";
}

/** Word skips the spaces at the ends of such text, so joining would bring them to light. */
function hasIgnoredSpaces(text: XmlElement | undefined): boolean {
  return (
    text?.name === "w:t" && text.attributes["xml:space"] !== "preserve" && text.text !== text.text.trim()
  );
}

function joined([first, ...others]: readonly XmlElement[], prefix: string): Edit[] {
  const holder = first?.child(`${prefix}:t`);
  if (!first || !holder || others.length === 0) return [];
  const text = [first, ...others].map((run) => run.child(`${prefix}:t`)?.text).join("");
  const space = prefix === "w" && text !== text.trim() ? "preserve" : undefined;
  return [
    ...attributeEdits(holder, { "xml:space": space }),
    newContent(holder, escapeText(text)),
    ...others.map(removal),
  ];
}
