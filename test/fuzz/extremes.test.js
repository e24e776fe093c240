import { expect, test } from "vitest";
import { versionsOf } from "../../scripts/fuzz/documents.js";
import { EXTREMES } from "../../scripts/fuzz/extremes.js";
import { merged } from "../support/merge.js";
import { shown } from "../support/shown.js";

test.each([
  ["entities", /declares XML entities/],
  ["deep XML", /256/],
  ["xlsx long string", /repeats a long text or formula/],
  ["odt endless spaces", /repeats spaces/],
  ["note chain", /refer to each other in a chain/],
  ["note circle", /refer to each other in a chain/],
  ["part chain", /refer to each other in a chain/],
  ["odt style chain", /refer to each other in a chain/],
])("show and merge say why they refuse %s", async (name, cause) => {
  const { base, ours, theirs } = versionsOf(EXTREMES[name]);
  expect((await shown(base)).split("\n", 1)[0]).toMatch(cause);
  expect((await merged(base, ours, theirs)).refusal).toMatch(cause);
});
