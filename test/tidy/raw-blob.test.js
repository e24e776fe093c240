import { expect, test } from "vitest";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { show } from "../../src/api/index.ts";
import { parseTidyRules } from "../../src/formats/tidy/rules.ts";
import { cleaned, smudged } from "../support/filters.js";
import { partsOf } from "../support/read-zip.js";

test("a raw blob with filler cells reads as its checkout does", async () => {
  const workbook = xlsx({ Data: [["near", null, null, "far"], [], [], [null, "=D1"]] });
  const blob = await cleaned(workbook, { tidy: parseTidyRules("refs") });
  expect(partsOf(blob)["xl/worksheets/sheet1.xml"]).toContain("<c  />");
  expect(await show(blob)).toEqual(await show(await smudged(blob)));
});
