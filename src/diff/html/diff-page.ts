import { plural } from "../../support/text.ts";
import type { FileDiff, Remark, SectionDiff } from "../changes.ts";
import { countChanges, isBlockChanged, isOneSided, isRowChanged, isSectionChanged } from "../count.ts";
import { foldUnchanged } from "../fold.ts";
import { describeLeftOut } from "../narrow.ts";
import type { Drawing } from "../pictures/pages.ts";
import { fileEvent, fileName, sectionEvents, sectionLabel } from "../wording.ts";
import { showBlocks } from "./block.ts";
import { CellClasses } from "./cell-styles.ts";
import { drawnPages } from "./drawn-pages.ts";
import { changedGrid } from "./grid.ts";
import { type Content, element, type Markup } from "./markup.ts";
import { page } from "./page.ts";
import { sideBySide } from "./side-by-side.ts";

const MOST_NAMED_SECTIONS = 3;
const MOST_OPEN_REMARKS = 8;

export interface PageFile extends FileDiff {
  readonly drawing?: Drawing | undefined;
}

/** One self-contained page with the changes to all the files. */
export function diffPage(files: readonly PageFile[], title: string): string {
  if (files.length === 0) return page(title, "", element("article", element("p", "Nothing changed.")));
  const controls = [
    element("span", "", { id: "position", "aria-live": "polite" }),
    element("button", "↑ Previous", { id: "previous", title: "Previous change (P or K)" }),
    element("button", "↓ Next", { id: "next", title: "Next change (N or J)" }),
  ];
  const links = files.map((file, index) => element("a", fileSummary(file), { href: `#file-${index + 1}` }));
  const styles = new CellClasses();
  const content = [
    files.length > 1 && element("nav", links, { "aria-label": "Files" }),
    files.map((file, index) => fileArticle(file, `file-${index + 1}`, styles)),
  ];
  return page(title, controls, content, styles.rules);
}

function fileSummary(file: FileDiff): Content {
  const { added, removed } = countChanges(file);
  const event = fileEvent(file);
  const counts = [element("span", `+${added}`), `−${removed}`];
  const title = `${plural(added, "line")} added, ${plural(removed, "line")} removed`;
  return [fileName(file), event && badge(event), element("span.counts", counts, { title })];
}

function badge(event: string): Markup {
  const tone = event === "deleted" ? "removed" : event === "added" && "added";
  return element(`span.remark.${tone || ""}`, event);
}

function fileArticle(file: PageFile, id: string, styles: CellClasses): Markup {
  const leftOut = describeLeftOut(file);
  let number = 0;
  const content = file.sections.some(isSectionChanged)
    ? foldUnchanged(file.sections, isSectionChanged, 0).map(({ isFolded, items }) =>
        isFolded
          ? unchangedSections(items)
          : items.map((section) =>
              isSectionChanged(section)
                ? changedSection(section, `${id}-${++number}`, styles)
                : unchangedSections([section]),
            ),
      )
    : element("p", leftOut ? "No other change." : "No change to the content.");
  return element(
    "article",
    [
      element("h2", fileSummary(file)),
      leftOut && element("p.left-out", leftOut),
      file.drawing && drawnPages(file.drawing),
      content,
    ],
    { id },
  );
}

function unchangedSections(sections: readonly SectionDiff[]): Content {
  const labels = sections
    .filter(({ after }) => after?.kind !== "parts")
    .map((one) => sectionLabel(one) || "Text");
  const rest = labels.length - MOST_NAMED_SECTIONS;
  const names = labels.slice(0, MOST_NAMED_SECTIONS).join(" · ") + (rest > 0 ? ` and ${rest} more` : "");
  return labels.length > 0 && element("div.fold", `Unchanged — ${names}`);
}

function changedSection(section: SectionDiff, id: string, styles: CellClasses): Markup {
  const { before, after, blocks, grid, remarks } = section;
  const isWhole = !before || !after;
  const events = sectionEvents(section);
  const label = sectionLabel(section);
  const hasGridChanges =
    grid && (grid.rows.some(isRowChanged) || grid.columns.some(isOneSided) || grid.moves.length > 0);
  const heading = element("h3", [label || "Text", events.map(badge)], {
    "data-change": isWhole || events.length > 0,
  });
  return element("section", [
    (label !== "" || events.length > 0) && heading,
    remarks.length > 0 && remarkList(remarks),
    hasGridChanges && changedGrid(grid, isWhole, styles.forSheet(before, after)),
    isWhole ? wholeSection(section) : blocks.some(isBlockChanged) && changedBlocks(section, id),
  ]);
}

function remarkList(remarks: readonly Remark[]): Markup {
  const items = remarks.map(({ text }) => element("li", text));
  const rest = items.splice(MOST_OPEN_REMARKS);
  const more =
    rest.length > 0 && element("details", [element("summary", `${rest.length} more`), element("ul", rest)]);
  return element("div.remarks", [element("ul", items), more], { "data-change": true });
}

function wholeSection({ after, blocks }: SectionDiff): Content {
  const content = showBlocks(blocks.flatMap((block) => block.after ?? block.before ?? []));
  return content.length > 0 && element(`div.reading.${after ? "added" : "removed"}`, content);
}

function changedBlocks({ after, blocks }: SectionDiff, id: string): Content {
  const isParts = after?.kind === "parts";
  return [
    isParts && element("p.hint", "Settings and other pieces inside the file that have no text to compare"),
    element("div.sides", [element("div", "Before"), element("div", "After")]),
    sideBySide(isParts ? blocks.filter(isBlockChanged) : blocks, id),
  ];
}
