import type { Outline, Section } from "../../flow/outline.ts";
import { allSections } from "../../formats/outline-text.ts";
import { numberedTitle } from "../wording.ts";
import { showBlocks } from "./block.ts";
import { plainGrid } from "./grid.ts";
import { element, type Markup } from "./markup.ts";
import { page } from "./page.ts";

/** One self-contained page that shows what a file holds. */
export function outlinePage(name: string, outline: Outline): string {
  let slides = 0;
  const sections = allSections(outline)
    .filter(({ kind, blocks }) => kind !== "parts" || blocks.length > 0)
    .map((section) => showSection(section, section.kind === "slide" ? ++slides : 0));
  return page(name, "", sections);
}

function showSection(section: Section, number: number): Markup {
  const rows = section.blocks.filter(({ row }) => row !== undefined);
  const others = showBlocks(section.blocks.filter(({ row }) => row === undefined));
  return element("article", [
    section.title && element("h2", numberedTitle(section, number)),
    plainGrid(rows),
    others.length > 0 && element("div.reading", others),
  ]);
}
