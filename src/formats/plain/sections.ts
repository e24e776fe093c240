import type { Block, Outline, Section } from "../../flow/outline.ts";

/** Text that is kept line for line. A string that holds line breaks becomes several lines. */
export function sourceSection(title: string, lines: readonly string[], digest = ""): Section {
  const blocks: Block[] = [];
  for (const line of lines) {
    for (const text of line.split("\n")) blocks.push({ kind: "source", text, digest: "" });
  }
  return { kind: "source", title, digest, blocks };
}

/** One line that says something about a file, rather than showing it. */
export function remarkSection(text: string, digest = ""): Section {
  const block: Block = { kind: "paragraph", text, digest, isOpaque: digest !== "" };
  return { kind: "body", title: "", digest: "", blocks: [block] };
}

export function outlineOf(type: string, sections: readonly Section[]): Outline {
  return { type, properties: {}, sections };
}
