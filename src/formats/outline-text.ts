import { LINE_BREAK } from "../flow/inline-text.ts";
import type { Block, Outline, Section } from "../flow/outline.ts";
import { byCodeUnit } from "../support/collections.ts";
import { shortDigest } from "../support/digest.ts";
import { printable } from "../support/text.ts";

/** The outline's sections, with its properties as one more. */
export function allSections({ properties, sections }: Outline): Section[] {
  const lines = Object.entries(properties).map(
    ([label, value]) => `${label}: ${value.replaceAll("\n", LINE_BREAK)}`,
  );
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
    const heading = headingInTitle(section);
    const digest = heading ? shortDigest(section.digest + heading.digest) : section.digest;
    if (section.title || digest) lines.push(withDigest(`# ${section.title || "Text"}`, digest));
    for (const block of section.blocks) {
      if (block !== heading) lines.push(withDigest(lineOf(block), block.digest));
    }
  }
  return lines.map((line) => `${printable(line)}\n`).join("");
}

/** A slide's title is printed once, so that changing it changes one line. */
function headingInTitle({ kind, title, blocks: [first] }: Section): Block | undefined {
  return kind === "slide" && first?.kind === "heading" && title.endsWith(first.text) ? first : undefined;
}

/** A block's line, without its digest. */
export function lineOf({ kind, level = 0, text }: Block): string {
  if (kind === "heading") return `${"#".repeat(level)} ${text}`;
  return "  ".repeat(level) + text.replace(/^\\*#+ /, "\\$&");
}

function withDigest(line: string, digest: string): string {
  return digest ? `${line} {#${digest}}`.replace(/^ \{/, "{") : line;
}
