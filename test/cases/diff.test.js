// Runs every case in diff/. CONTRIBUTING.md says how to add one.
import { expect, test } from "vitest";
import { casesOf } from "../support/cases.js";
import { diffLines } from "../support/diffs.js";

for (const { title, sections, version } of casesOf("diff")) {
  test(title, async () => {
    expect(await diffLines(version("old"), version("new"))).toEqual(sections.diff);
  });
}
