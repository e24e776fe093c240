import type { Outline, Section } from "../../flow/outline.ts";
import { allSections } from "../../formats/outline-text.ts";
import { numberedTitle } from "../wording.ts";
import { showBlocks } from "./block.ts";
import { CellClasses } from "./cell-styles.ts";
import { plainGrid } from "./grid.ts";
import { element, type Markup } from "./markup.ts";
import { page } from "./page.ts";

/** One self-contained page that shows what a file holds. */
export function outlinePage(name: string, outline: Outline): string {
  let slides = 0;
  const styles = new CellClasses();
  const sections = allSections(outline)
    .filter(({ kind, blocks }) => kind !== "parts" || blocks.length > 0)
    .map((section) => showSection(section, section.kind === "slide" ? ++slides : 0, styles));
  return page(name, "", sections, styles.rules);
}

function showSection(section: Section, number: number, styles: CellClasses): Markup {
  const rows = section.blocks.filter(({ row }) => row !== undefined);
  const others = showBlocks(section.blocks.filter(({ row }) => row === undefined));
  return element("article", [
    section.title && element("h2", numberedTitle(section, number)),
    plainGrid(rows, styles.forSheet(section, section)),
    others.length > 0 && element("div.reading", others),
  ]);
}
