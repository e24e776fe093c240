import { byCodeUnit } from "../support/collections.ts";
import { printable } from "../support/text.ts";
import type { Block, Outline, Section } from "./outline.ts";

/** The outline's sections, with its properties as one more. */
export function allSections({ properties, sections }: Outline): Section[] {
  const lines = Object.entries(properties).map(([label, value]) => `${label}: ${value}`);
  const blocks = lines.sort(byCodeUnit).map((text): Block => ({ kind: "paragraph", text, digest: "" }));
  return blocks.length
    ? [...sections, { kind: "body", title: "Properties", digest: "", blocks }]
    : [...sections];
}

/** The stable, Markdown-like view that git compares. Only titles and headings start with `#`. */
export function outlineText(outline: Outline): string {
  const lines: string[] = [];
  for (const section of allSections(outline)) {
    if (section.kind === "parts" && section.blocks.length === 0) continue;
    if (lines.length) lines.push("");
    if (section.title || section.digest)
      lines.push(withDigest(`# ${section.title || "Text"}`, section.digest));
    for (const block of section.blocks) lines.push(withDigest(lineOf(block), block.digest));
  }
  return lines.map((line) => `${printable(line)}\n`).join("");
}

/** A block's line, without its digest. */
export function lineOf({ kind, level = 0, text }: Block): string {
  if (kind === "heading") return `${"#".repeat(level)} ${text}`;
  return "  ".repeat(level) + text.replace(/^\\*#+ /, "\\$&");
}

function withDigest(line: string, digest: string): string {
  return digest ? `${line} {#${digest}}`.replace(/^ \{/, "{") : line;
}
