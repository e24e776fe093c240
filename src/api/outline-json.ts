import type { Block, Cell, Outline, Section } from "../flow/outline.ts";
import type * as Json from "./types.ts";

// These fields are a released interface (docs/diffs.md), so each is named here: the outline may grow without them.

export function outlineJson({ type, properties, sections }: Outline): Json.Outline {
  return { type, properties, sections: sections.map(sectionJson) };
}

function sectionJson({ kind, title, digest, blocks }: Section): Json.Section {
  return { kind, title, digest, blocks: blocks.map(blockJson) };
}

function blockJson({ kind, text, level, digest, row, repeat, cells, span }: Block): Json.Block {
  return { kind, text, level, digest, row, repeat, cells: cells?.map(cellJson), span };
}

function cellJson({ column, repeat, text, value, formula, note }: Cell): Json.Cell {
  return { column, repeat, text, value, formula, note };
}
