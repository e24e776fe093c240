import type { FileDiff } from "../../diff/changes.ts";
import { compare, fileDiffOf } from "../../diff/compare.ts";
import { countChanges } from "../../diff/count.ts";
import { Palette } from "../../diff/palette.ts";
import { type FileCounts, statText } from "../../diff/stat.ts";
import { terminalText } from "../../diff/terminal.ts";
import { labelOf, type Pair } from "../../diff/versions.ts";
import { replaceFile } from "../../support/files.ts";
import { plural } from "../../support/text.ts";
import { withConverters } from "../converters.ts";
import { print, say } from "../output.ts";
import { type DiffFlags, wantsColour } from "./flags.ts";
import { openInTool } from "./tool.ts";

export interface View {
  /** Returns whether the two versions differ. */
  show(pair: Pair): Promise<boolean>;
  finish?(): Promise<void>;
}

export function chooseView(flags: DiffFlags, title: string): View {
  return flags.xml ? partsView(flags) : outlinesView(flags, title);
}

function partsView(flags: DiffFlags): View {
  const palette = new Palette(wantsColour(flags));
  return {
    async show(pair) {
      const { unifiedParts } = await import("../../diff/unified-parts.ts");
      const text = await unifiedParts(pair, palette);
      if (!flags.quiet) print(text);
      return text !== "";
    },
  };
}

function outlinesView(flags: DiffFlags, title: string): View {
  const { html, quiet, stat, tool } = flags;
  const colour = wantsColour(flags);
  const options = withConverters();
  const counts: FileCounts[] = [];
  const pageFiles: FileDiff[] = [];
  return {
    async show(pair) {
      const comparison = await compare(pair, options);
      if (!comparison) return false;
      if (tool !== undefined) await openInTool(tool, comparison);
      if (tool !== undefined || (quiet && html === undefined)) return true;

      const file = fileDiffOf(comparison);
      if (html !== undefined) pageFiles.push(file);
      if (stat) counts.push({ label: labelOf(pair), ...countChanges(file) });
      else if (html === undefined) print(terminalText(file, { colour }));
      return true;
    },
    async finish() {
      if (!quiet) print(statText(counts, new Palette(colour)));
      if (html === undefined) return;
      const { diffPage } = await import("../../diff/html/diff-page.ts");
      const page = diffPage(pageFiles, title);
      if (html === "-") return print(page);
      replaceFile(html, [Buffer.from(page)]);
      if (!quiet) say(`wrote ${html}, with ${plural(pageFiles.length, "changed file")}`);
    },
  };
}
