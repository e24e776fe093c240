import { describe, expect, test } from "vitest";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { NOTATIONS } from "../support/notations.js";
import { shown } from "../support/shown.js";

describe.each(Object.entries(NOTATIONS.workbook.formats))("in %s", (_, build) => {
  const book = (text) => build(text.split(" / ").map((row) => row.replace(" ", " | ")));

  test("each conflict is settled on its own, and the others keep their numbers", async () => {
    const [base, ours, theirs] = [
      "a 1 / b 2 / c 3 / d 4",
      "b 20 / c 30 / d 4",
      "a 100 / b 200 / c 300 / d 4",
    ].map(book);
    const settle = (...choices) => mergeDocuments({ base, ours, theirs }, { take: new Map(choices) });
    expect((await settle()).conflicts).toMatchObject([
      { number: 1, place: "S!1:1", ours: "(deleted)", theirs: "B1: 100", outcome: "the row stays" },
      { number: 2, place: "S!B2", ours: "20", theirs: "200", base: "2" },
      { number: 3, place: "S!B3", ours: "30", theirs: "300", base: "3" },
    ]);
    expect((await settle([1, "ours"], [2, "theirs"])).conflicts).toMatchObject([
      { number: 3, place: "S!B2" },
    ]);
    const { bytes } = await settle([1, "ours"], [2, "theirs"], [3, "ours"]);
    expect(await shown(bytes)).toBe(await shown(book("b 200 / c 30 / d 4")));
  });
});
