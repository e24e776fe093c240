import { basename } from "node:path";
import { diffJson } from "../../api/diff-json.ts";
import type { FileDiff } from "../../diff/changes.ts";
import { type Comparison, compare, differsOutwardly, fileDiffOf } from "../../diff/compare.ts";
import { countChanges, isSectionChanged } from "../../diff/count.ts";
import type { PageFile } from "../../diff/html/diff-page.ts";
import { type ListedFile, listedFile, markdownSummary } from "../../diff/markdown.ts";
import { narrowed } from "../../diff/narrow.ts";
import { Palette } from "../../diff/palette.ts";
import type { Drawing } from "../../diff/pictures/pages.ts";
import { type FileCounts, statText } from "../../diff/stat.ts";
import { terminalText } from "../../diff/terminal.ts";
import { type FilePair, labelOf, pathOf } from "../../diff/versions.ts";
import { replaceFile } from "../../support/files.ts";
import { plural, printable } from "../../support/text.ts";
import { withConverters } from "../converters.ts";
import { print, printJson, say } from "../output.ts";
import type { Pager } from "../pager.ts";
import { withProgressBar } from "../terminal.ts";
import { type DiffFlags, wantsColour } from "./flags.ts";
import { findPrograms, type Programs } from "./pictures/programs.ts";
import { openInTool } from "./tool.ts";

export interface View {
  /** Returns whether the two versions differ. */
  show(pair: FilePair): Promise<boolean>;
  finish?(): Promise<void>;
}

export function chooseView(flags: DiffFlags, title: string, pager: Pager): View {
  return flags.xml ? partsView(flags, pager) : outlinesView(flags, title, pager);
}

function partsView(flags: DiffFlags, pager: Pager): View {
  const palette = new Palette(wantsColour(flags));
  return {
    async show(pair) {
      const { unifiedParts } = await import("../../diff/unified-parts.ts");
      const text = await unifiedParts(pair, palette);
      if (!flags.quiet) await pager.write(text);
      return text !== "";
    },
  };
}

function outlinesView(flags: DiffFlags, title: string, pager: Pager): View {
  const { html, json, markdown, quiet, stat, tool } = flags;
  const colour = wantsColour(flags);
  const options = withConverters();
  const counts: FileCounts[] = [];
  const listedFiles: ListedFile[] = [];
  const jsonFiles: object[] = [];
  const pageFiles: PageFile[] = [];
  const programs = flags.pictures ? findPrograms() : undefined;
  return {
    async show(pair) {
      const comparison = await compare(pair, options);
      if (!comparison) return false;
      const file = narrowed(fileDiffOf(comparison), flags);
      const differs = differsOutwardly(pair) || file.sections.some(isSectionChanged);
      if (tool !== undefined && differs) await openInTool(tool, comparison);
      if (tool !== undefined) return differs;

      if (html !== undefined)
        pageFiles.push({
          ...file,
          drawing: programs && differs ? await draw(comparison, programs) : undefined,
        });
      if (quiet) return differs;
      if (markdown) listedFiles.push(listedFile(file));
      else if (json) jsonFiles.push(fileJson(file, pair));
      else if (stat) counts.push({ label: labelOf(pair), ...countChanges(file) });
      else if (html === undefined) await pager.write(terminalText(file, { colour }));
      return differs;
    },
    async finish() {
      if (markdown && !quiet) print(markdownSummary(listedFiles));
      if (json && !quiet) printJson({ files: jsonFiles });
      await pager.write(statText(counts, new Palette(colour)));
      if (html === undefined) return;
      const { diffPage } = await import("../../diff/html/diff-page.ts");
      const page = diffPage(pageFiles, title);
      if (html === "-") return print(page);
      replaceFile(html, [Buffer.from(page)]);
      if (!quiet) say(`wrote ${html}, with ${plural(pageFiles.length, "changed file")}`);
    },
  };
}

/** A file that cannot be drawn still has its changes on the page, in words. */
async function draw(comparison: Comparison, programs: Programs): Promise<Drawing | undefined> {
  const { drawChanges } = await import("./pictures/draw.ts");
  const label = labelOf(comparison.pair);
  const drawing = await withProgressBar(
    `Drawing ${printable(basename(pathOf(comparison.pair)))}`,
    (progress) => drawChanges(comparison, programs, progress),
  );
  if (drawing?.failure) say(`${label} has no pictures: ${drawing.failure}`);
  return drawing;
}

function fileJson(file: FileDiff, { before, after }: FilePair): object {
  return {
    before: before?.path ?? null,
    after: after?.path ?? null,
    ...diffJson(file),
  };
}
