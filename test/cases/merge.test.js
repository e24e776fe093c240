// Runs every case in merge/. CONTRIBUTING.md says how to add one.
import { expect, test } from "vitest";
import { casesOf } from "../support/cases.js";
import { merged } from "../support/merge.js";

for (const { title, sections, version, read, expected } of casesOf("merge")) {
  test(title, async () => {
    const { result, conflicts = [] } = sections;
    expect(result ?? conflicts[0], "a case needs a result or a conflict").toBeDefined();
    const [base, ours, theirs] = ["base", "ours", "theirs"].map(version);
    const expectLines = async ({ bytes }, lines, message) => {
      if (lines) expect(await read(bytes), message).toBe(await expected(lines));
    };

    const straight = await merged(base, ours, theirs);
    const found = straight.conflicts.map((open) => `${open.place}: ${open.ours} <> ${open.theirs}`);
    expect(found, "conflicts").toEqual(conflicts);
    await expectLines(straight, result, "result");

    const swapped = await merged(base, theirs, ours);
    expect(swapped.conflicts, "conflicts if swapped").toHaveLength(conflicts.length);
    const resultIfSwapped = sections["result if swapped"] ?? (conflicts.length ? undefined : result);
    await expectLines(swapped, resultIfSwapped, "result if swapped");

    if (conflicts.length === 0) return;
    const settled = await merged(base, ours, theirs, "theirs");
    expect(settled.conflicts, "conflicts if theirs wins").toEqual([]);
    await expectLines(settled, sections["result if theirs wins"], "result if theirs wins");
  });
}
