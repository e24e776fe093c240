import { describe, expect, test } from "vitest";
import { odp } from "../../scripts/samples/odf.js";
import { drawingParagraph, pptx, shape, slideXml } from "../../scripts/samples/pptx.js";
import { changedLines, readableLines, textView } from "../support/text-view.js";

const INTRO = { id: 1, title: "Intro", body: ["A **bold** start"], notes: "Smile" };
const END = { id: 2, title: "End", body: ["Thanks"], notes: "Bow" };

describe.each([
  ["pptx", pptx, "[shape: Body]"],
  ["odp", odp, "[subtitle]"],
])("a %s file", (_, build, bodyLabel) => {
  test("shows slides in order, with shapes and notes", async () => {
    expect(await readableLines(build([INTRO, END]))).toEqual([
      ...["# Slide: Intro", bodyLabel, "  A **bold** start", "[notes] Smile"],
      ...["# Slide: End", bodyLabel, "  Thanks", "[notes] Bow"],
    ]);
  });

  test("keeps the other slides' lines when one is inserted", async () => {
    expect(await changedLines(build([INTRO, END]), build([{ id: 3, title: "New" }, INTRO, END]))).toEqual([
      "+# Slide: New",
    ]);
  });

  test("shows a new title as one line", async () => {
    expect(await changedLines(build([INTRO]), build([{ ...INTRO, title: "Hello" }]))).toEqual([
      "-# Slide: Intro",
      "+# Slide: Hello",
    ]);
  });

  test("shows a new order", async () => {
    expect(await textView(build([END, INTRO]))).not.toBe(await textView(build([INTRO, END])));
  });
});

describe("a pptx file", () => {
  test("shows tables, comments and hidden slides", async () => {
    const cell = (text) => `<a:tc><a:txBody>${drawingParagraph(text)}</a:txBody></a:tc>`;
    const table =
      '<p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id="4" name="Prices"/></p:nvGraphicFramePr>' +
      `<a:graphic><a:graphicData><a:tbl><a:tr>${cell("Tea")}${cell("3")}</a:tr></a:tbl></a:graphicData></a:graphic></p:graphicFrame>`;
    const bytes = pptx(
      [{ shapes: table, attributes: 'show="0"', links: { talk: ["comments", "../comments/comment1.xml"] } }],
      {
        links: { people: ["commentAuthors", "commentAuthors.xml"] },
        parts: {
          "ppt/comments/comment1.xml": {
            data: slideXml("cmLst", '<p:cm authorId="0"><p:text>Too dear</p:text></p:cm>'),
          },
          "ppt/commentAuthors.xml": { data: slideXml("cmAuthorLst", '<p:cmAuthor id="0" name="Ann"/>') },
        },
      },
    );
    expect(await readableLines(bytes)).toEqual([
      "# Slide (hidden)",
      "[shape: Prices]",
      "  | Tea | 3 |",
      "[comment: Ann] Too dear",
    ]);
  });

  test("hides a cached slide number", async () => {
    const numbered = (number) =>
      pptx([
        {
          shapes: shape(5, "Number", [
            `<a:p><a:fld id="{${number}}" type="slidenum"><a:t>${number}</a:t></a:fld></a:p>`,
          ]),
        },
      ]);
    expect(await textView(numbered(2))).toBe(await textView(numbered(3)));
  });
});
