// Outlines written by hand, for testing what compares and renders them.
import { diffOutlines } from "../../src/diff/outlines.ts";

/** A block from its text, in which `# ` starts a heading, or from some of its fields. */
export function block(source) {
  if (typeof source !== "string") return { kind: "paragraph", text: "", digest: "", ...source };
  return block(
    source.startsWith("# ") ? { kind: "heading", level: 1, text: source.slice(2) } : { text: source },
  );
}

export const body = (...blocks) => ({
  kind: "body",
  title: "",
  digest: "",
  blocks: blocks.flat().map(block),
});

export const slide = (title, ...blocks) => ({ ...body(...blocks), kind: "slide", title: `Slide: ${title}` });

/** A cell is null, its text, or some of its fields. */
export function sheet(name, rows) {
  const blocks = rows.map((values, index) => {
    const cells = values.flatMap((value, place) => {
      const fields = typeof value === "object" ? value : { text: String(value) };
      return fields ? { column: place + 1, digest: "", ...fields } : [];
    });
    return { kind: "row", row: index + 1, cells, text: cells.map(({ text }) => text).join(" | ") };
  });
  return { ...body(blocks), kind: "sheet", title: `Sheet: ${name}`, name };
}

export const outline = (sections) => ({ type: "docx", properties: {}, sections: [sections].flat() });

/** Each side is a section, a list of them, or undefined for a file that is not there. */
export function fileDiff(before, after, path = "a.docx") {
  return {
    beforePath: before && path,
    afterPath: after && path,
    sections: diffOutlines(before && outline(before), after && outline(after)),
  };
}
