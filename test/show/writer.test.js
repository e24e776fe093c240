import { describe, expect, test } from "vitest";
import { odfPicture, odfTable, odt, textStyle } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { sandbox } from "../support/sandbox.js";
import { changedLines, readableLines, textView } from "../support/text-view.js";

const p = (content) => `<text:p>${content}</text:p>`;
const styled = (name, properties) =>
  odt([p(`<text:span text:style-name="${name}">Word</text:span>`)], {
    automaticStyles: textStyle(name, properties),
  });
const changeInfo = "<office:change-info><dc:creator>Ann</dc:creator></office:change-info>";

describe("a Writer document shows", () => {
  test.each([
    [
      "headings, bold and spaces",
      odt(["# Plan", "A **bold** idea", p('a<text:s text:c="2"/>b')]),
      ["# Plan", "A **bold** idea", "a  b"],
    ],
    [
      "nested lists",
      odt([
        `<text:list><text:list-item>${p("one")}<text:list><text:list-item>${p("two")}</text:list-item></text:list></text:list-item></text:list>`,
      ]),
      ["- one", "  - two"],
    ],
    ["a table", odt([odfTable([["a", "b"]])]), ["[table]", "  | a | b |"]],
    [
      "links",
      odt([p('<text:a xlink:href="https://example.com/">here</text:a>')]),
      ["[here](https://example.com/)"],
    ],
    [
      "notes and comments",
      odt([
        p(
          `Claim<text:note text:note-class="footnote"><text:note-citation>1</text:note-citation><text:note-body>${p("Source")}</text:note-body></text:note>`,
        ),
        p(`<office:annotation><dc:creator>Ann</dc:creator>${p("Why?")}</office:annotation>Text`),
      ]),
      ["Claim[^]", "  [footnote] Source", "Text", "  [comment: Ann] Why?"],
    ],
    [
      "tracked changes",
      odt([
        `<text:tracked-changes><text:changed-region text:id="a"><text:insertion>${changeInfo}</text:insertion></text:changed-region>` +
          `<text:changed-region text:id="b"><text:deletion>${changeInfo}${p("old")}</text:deletion></text:changed-region></text:tracked-changes>`,
        p(
          '<text:change text:change-id="b"/><text:change-start text:change-id="a"/>new<text:change-end text:change-id="a"/>',
        ),
      ]),
      ["[tracked insertion: Ann]", "[tracked deletion: Ann] old", "{--old--}{++new++}"],
    ],
    [
      "a footer",
      odt(["Body"], {
        masterStyles: `<style:master-page style:name="Standard"><style:footer>${p("Page <text:page-number>3</text:page-number>")}</style:footer></style:master-page>`,
      }),
      ["Body", "# Footer: Standard", "Page «page-number»"],
    ],
  ])("%s", async (_, bytes, lines) => {
    expect(await readableLines(bytes)).toEqual(lines);
  });

  test("a shape that was brought to the front", async () => {
    const stacked = (...heights) =>
      odt(heights.map((height, index) => p(`<draw:rect draw:name="${index}" draw:z-index="${height}"/>`)));
    expect(await changedLines(stacked(0, 1), stacked(1, 0))).toEqual(["-[shape: 0]", "+[shape: 0]"]);
  });

  test("a changed automatic style on the line that uses it", async () => {
    const [red, blue] = [styled("T1", 'fo:color="#ff0000"'), styled("T1", 'fo:color="#0000ff"')];
    expect(await changedLines(red, blue)).toEqual(["-Word", "+Word"]);
  });
});

describe("save noise shows nothing", () => {
  const withPicture = (path) => odt([odfPicture(path)], { parts: { [path]: png() } });
  test.each([
    ["renamed automatic styles", styled("T1", 'fo:color="#ff0000"'), styled("T9", 'fo:color="#ff0000"')],
    ["a span that only carries a revision id", odt(["Word"]), styled("T2", 'officeooo:rsid="00a1"')],
    ["renamed pictures", withPicture("Pictures/1.png"), withPicture("Pictures/2.png")],
  ])("%s", async (_, before, after) => {
    expect(await textView(after)).toBe(await textView(before));
  });
});

describeWith(["soffice"], "after LibreOffice saves", () => {
  test.each(["odt", "docx"])("one changed sentence is one line of a %s", async (format) => {
    const folder = sandbox();
    const version = (sentence) => odt(["# Plan", sentence, odfTable([["a", "**b**"]]), "The end."]);
    folder.write("before.odt", version("An idea.")).write("after.odt", version("A better idea."));
    const saved = convert(folder, format, ["before.odt", "after.odt"]);
    expect(await changedLines(saved("before"), saved("after"))).toEqual(["-An idea.", "+A better idea."]);
  });
});
