import { interleave } from "../align/pairing.ts";
import { keepInOrder } from "../align/sequence.ts";
import type { Block, Outline, Section } from "../flow/outline.ts";
import { allSections } from "../formats/outline-text.ts";
import { diffBlocks } from "./blocks.ts";
import type { SectionDiff } from "./changes.ts";
import { diffGrids } from "./grids.ts";
import { settingRemarks } from "./remarks.ts";
import { pairSections } from "./sections.ts";

/** Aligns two versions of a file. A side is undefined where the file was added or deleted. */
export function diffOutlines(before: Outline | undefined, after: Outline | undefined): SectionDiff[] {
  const [left, right] = [before ? allSections(before) : [], after ? allSections(after) : []];
  const matches = pairSections(left, right);
  const origins = new Map([...matches].map((match, place) => [match, place]));
  const [leftNumbers, rightNumbers] = [numbersByKind(left), numbersByKind(right)];

  const pairs = interleave(keepInOrder(matches), right.length)
    // A moved section shows once, in its new place.
    .filter(([from, to]) => to >= 0 || matches[from] === -1)
    .map(([from, to]) => {
      const origin = from >= 0 ? from : (origins.get(to) ?? -1);
      return {
        before: left[origin],
        after: right[to],
        beforeNumber: leftNumbers[origin],
        afterNumber: rightNumbers[to],
        isMoved: origin !== from,
      };
    })
    .filter((pair) => hasContent(pair.before) || hasContent(pair.after));

  const sheets = pairs.filter((pair) => (pair.after ?? pair.before)?.kind === "sheet");
  const grids = new Map(diffGrids(sheets).map((grid, index) => [sheets[index], grid]));
  return pairs.map((pair) => ({
    ...pair,
    blocks: diffBlocks(blocksOutsideGrid(pair.before), blocksOutsideGrid(pair.after)),
    grid: grids.get(pair),
    remarks: [
      ...(grids.get(pair)?.remarks ?? []),
      ...(pair.before && pair.after ? settingRemarks(pair.before, pair.after, grids.get(pair)?.shift) : []),
    ],
  }));
}

function hasContent(section: Section | undefined): boolean {
  return section !== undefined && (section.kind !== "parts" || section.blocks.length > 0);
}

function blocksOutsideGrid(section: Section | undefined): Block[] {
  return section?.blocks.filter(({ row }) => section.kind !== "sheet" || row === undefined) ?? [];
}

function numbersByKind(sections: readonly Section[]): number[] {
  const counts = { body: 0, sheet: 0, slide: 0, source: 0, parts: 0 };
  return sections.map(({ kind }) => ++counts[kind]);
}
