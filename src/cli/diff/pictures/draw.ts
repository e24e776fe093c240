// Draws the changed slides or pages of a file: LibreOffice makes a PDF of each version, and poppler makes pictures
// of those. The way in is `drawChanges`.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Comparison } from "../../../diff/compare.ts";
import { comparePages, type MarkedPage } from "../../../diff/pictures/compare-pages.ts";
import type { Drawing, DrawnPage, Page } from "../../../diff/pictures/pages.ts";
import { smudge } from "../../../filter/smudge.ts";
import { readAll } from "../../../support/bytes.ts";
import { UserError } from "../../../support/errors.ts";
import { withTemporaryFolder } from "../../../support/files.ts";
import { convertToPdf, createProfile } from "./libreoffice.ts";
import { readPages } from "./poppler.ts";
import type { Programs } from "./programs.ts";

const PAGED_TYPES = /^(do[ct][xm]?|odt|ott)$/;
const SLIDE_TYPES = /^((ppt|pot|pps)[xm]?|odp|otp)$/;
/** For each file, to keep the page light. */
const MOST_PAIRS = 60;
/** Each version is converted and read, and then the pictures are made. */
const STEPS = 5;

/** Undefined for a file that has neither pages nor slides. */
export async function drawChanges(
  comparison: Comparison,
  programs: Programs,
  progress: (done: number, total: number) => void,
): Promise<Drawing | undefined> {
  const types = [comparison.before, comparison.after].flatMap((outline) => outline?.type ?? []);
  if (!types.every((type) => PAGED_TYPES.test(type) || SLIDE_TYPES.test(type))) return undefined;
  const noun = types.some((type) => SLIDE_TYPES.test(type)) ? "slide" : "page";
  let done = 0;
  const step = (): void => progress(done++, STEPS);
  try {
    return await withTemporaryFolder(async (folder) => {
      const [before, after] = await pagesOfBoth(comparison, folder, programs, step);
      step();
      const { changed, flowed } = comparePages(before, after, noun === "page");
      const pairs = [];
      for (const pair of changed.slice(0, MOST_PAIRS)) {
        const [old, current] = [await drawn(pair.before), await drawn(pair.after)];
        pairs.push({ before: old, after: current });
      }
      return { noun, pairs, flowed, omitted: changed.length - pairs.length };
    });
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    return { noun, pairs: [], flowed: 0, omitted: 0, failure: error.message };
  }
}

async function pagesOfBoth(
  comparison: Comparison,
  root: string,
  programs: Programs,
  step: () => void,
): Promise<[Page[], Page[]]> {
  const profile = join(root, "profile");
  createProfile(profile);
  async function pagesOf(side: "before" | "after"): Promise<Page[]> {
    const [version, outline, folder] = [comparison.pair[side], comparison[side], join(root, side)];
    if (!version || !outline) return [];
    step();
    mkdirSync(folder);
    // A version from git is a stored blob, which is a document again only after the filter.
    const data = await version.withContent(async (content) => readAll((await smudge(content)).output));
    await convertToPdf(data, outline.type, folder, profile, programs);
    step();
    return readPages(folder, programs);
  }
  return [await pagesOf("before"), await pagesOf("after")];
}

async function drawn(marked: MarkedPage | undefined): Promise<DrawnPage | undefined> {
  return marked && { number: marked.page.number, png: await marked.page.png(), marks: marked.marks };
}
