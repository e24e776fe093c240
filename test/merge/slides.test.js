import { describe, expect, test } from "vitest";
import { odp } from "../../scripts/samples/odf.js";
import { pptx } from "../../scripts/samples/pptx.js";
import { convert } from "../support/libreoffice.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { readableLines } from "../support/text-view.js";

// A slide is written "title | paragraph | paragraph | notes: text".
const [A, B, C] = ["Aims | grow the team", "Budget | ten new desks", "Close | thank you all"];
const CASES = {
  "edits to different slides": {
    ours: ["Aims | grow the firm", B, C],
    theirs: [A, B, "Close | thank you both"],
    result: ["Aims | grow the firm", B, "Close | thank you both"],
  },
  "different words of one paragraph": {
    ours: [A, "Budget | six new desks", C],
    theirs: [A, "Budget | ten new **desks**", C],
    result: [A, "Budget | six new **desks**", C],
  },
  "two new slides with one id": {
    ours: [A, B, C, "Risks | rain"],
    theirs: [A, B, C, "Dates | May | notes: be brief"],
    result: [A, B, C, "Risks | rain", "Dates | May | notes: be brief"],
  },
  "one new slide on both sides": {
    ours: [A, "New", B, C],
    theirs: [A, "New", B, C, "End"],
    result: [A, "New", B, C, "End"],
  },
  "a move and an edit": {
    ours: [A, B, "Close | thank you both"],
    theirs: [C, A, B],
    result: ["Close | thank you both", A, B],
  },
  "a deletion and an edit elsewhere": {
    ours: [A, "Budget | six new desks", C],
    theirs: [B, C],
    result: ["Budget | six new desks", C],
  },
  "first notes and an edit": {
    ours: ["Aims | grow the firm", B, C],
    theirs: [`${A} | notes: smile`, B, C],
    result: ["Aims | grow the firm | notes: smile", B, C],
  },
  "a conflict, beside edits that merge": {
    ours: ["New", A, "Budget | six new desks | and a lamp", C],
    theirs: [A, "Costs | two new desks | notes: ask Kim", C],
    result: [
      ...["New", A],
      "Costs | six new desks | and a lamp | Conflict: ours | notes: ask Kim",
      "Costs | two new desks | and a lamp | Conflict: theirs | notes: ask Kim",
      C,
    ],
    places: ['slide 3 "Budget"'],
    ifTheirsWins: ["New", A, "Costs | two new desks | and a lamp | notes: ask Kim", C],
  },
  "different first notes": {
    ours: [`${A} | notes: smile`, B, C],
    theirs: [`${A} | notes: wave`, B, C],
    result: [`${A} | Conflict: ours | notes: smile`, `${A} | Conflict: theirs | notes: wave`, B, C],
    places: ['slide 1 "Aims"'],
    ifTheirsWins: [`${A} | notes: wave`, B, C],
  },
  "an edit of a slide that theirs deleted": {
    ours: [A, "Budget | six new desks", C],
    theirs: [A, C],
    result: [A, "Budget | six new desks | Conflict: ours (theirs deleted this slide)", C],
    places: ['slide 2 "Budget"'],
    ifTheirsWins: [A, C],
  },
  "notes on a slide that ours deleted": {
    ours: [A, C],
    theirs: [A, `${B} | notes: ask Kim`, C],
    result: [A, `${B} | Conflict: theirs (ours deleted this slide) | notes: ask Kim`, C],
    places: ['slide 2 "Budget"'],
    ifTheirsWins: [A, `${B} | notes: ask Kim`, C],
  },
};

function slideOf(text) {
  const [content, notes] = text.split(" | notes: ");
  const [title, ...body] = content.split(" | ");
  return { title, body: body.length ? body : undefined, notes };
}

async function slidesIn(bytes) {
  const lines = (await readableLines(bytes)).map((line) => line.trim().replace("[notes]", "notes:"));
  const text = lines.filter((line) => !line.startsWith("[")).join(" | ");
  return text.split(/(?: \| )?# Slide: /).slice(1);
}

describe.each([
  ["pptx", pptx],
  ["odp", odp],
])("merging %s files", (extension, build) => {
  const mergeOf = ({ ours, theirs }, favoured) =>
    merged(...[[A, B, C], ours, theirs].map((slides) => build(slides.map(slideOf))), favoured);

  test.each(Object.entries(CASES))("%s", async (_, example) => {
    const { bytes, conflicts } = await mergeOf(example);
    expect(conflicts).toMatchObject((example.places ?? []).map((place) => ({ place, isMarked: true })));
    expect(await slidesIn(bytes)).toEqual(example.result);

    const settled = await mergeOf(example, "theirs");
    expect(settled.conflicts).toEqual([]);
    expect(await slidesIn(settled.bytes)).toEqual(example.ifTheirsWins ?? example.result);
  });

  describeWith(["soffice"], "LibreOffice", () => {
    test("finds every slide and label of the results", { timeout: 240_000 }, async () => {
      const folder = sandbox();
      const examples = Object.values(CASES).map((example, index) => [`${index}.${extension}`, example]);
      for (const [name, example] of examples) folder.write(name, (await mergeOf(example)).bytes);
      const read = convert(
        folder,
        "odp",
        examples.map(([name]) => name),
      );
      for (const [name, { result }] of examples) {
        const content = partsOf(read(name))["content.xml"];
        expect(content.match(/<draw:page /g)).toHaveLength(result.length);
        expect(content.match(/Conflict: \w+/g)).toEqual(result.join().match(/Conflict: \w+/g));
      }
    });
  });
});
