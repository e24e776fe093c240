import { describe, expect, test } from "vitest";
import { odfTable, odt, textStyle } from "../../scripts/samples/odf.js";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { readableLines, rewritten } from "../support/text-view.js";

const p = (content, style) => `<text:p${style ? ` text:style-name="${style}"` : ""}>${content}</text:p>`;
const list = (...items) =>
  `<text:list>${items.map((item) => `<text:list-item>${item.startsWith("<") ? item : p(item)}</text:list-item>`).join("")}</text:list>`;
const heading = (text, name) =>
  `<text:h text:outline-level="1"><text:bookmark-start text:name="${name}"/>${text}<text:bookmark-end text:name="${name}"/></text:h>`;
const xmlOf = (bytes) => partsOf(bytes)["content.xml"];

/** The results of merging both ways, which must be clean. */
async function bothWays(base, one, other) {
  const results = [await merged(base, one, other), await merged(base, other, one)];
  expect(results.flatMap(({ conflicts }) => conflicts)).toEqual([]);
  return results.map(({ bytes }) => bytes);
}

describe("what Writer derives", () => {
  const contents = (name, page) =>
    `<text:table-of-content text:name="Contents"><text:index-body>${p(`<text:a xlink:href="#${name}">Plan<text:tab/>${page}</text:a>`)}</text:index-body></text:table-of-content>`;
  const report = (number, page, title, ...rest) =>
    odt([
      contents(`__RefHeading___Toc${number}`, page),
      heading(title, `__RefHeading___Toc${number}`),
      ...rest,
    ]);
  const base = report(1, 1, "The garden plan", "sow", "reap");

  test("a table of contents that both updated is ours, with its bookmarks", async () => {
    const sides = [
      report(2, 2, "Our garden plan", "sow", "reap"),
      report(3, 3, "The garden year", "sow", "reap"),
    ];
    const [first, second] = (await bothWays(base, ...sides)).map(xmlOf);
    expect(first).toContain(
      contents("__RefHeading___Toc2", 2) + heading("Our garden year", "__RefHeading___Toc2"),
    );
    expect(second).toContain(
      contents("__RefHeading___Toc3", 3) + heading("Our garden year", "__RefHeading___Toc3"),
    );
  });

  test("one that only one side updated is that side's", async () => {
    const sides = [
      report(1, 1, "The garden plan", "dig", "reap"),
      report(3, 3, "The garden plan", "sow", "eat"),
    ];
    for (const bytes of await bothWays(base, ...sides))
      expect(xmlOf(bytes)).toMatch(/#__RefHeading___Toc3".*start text:name="__RefHeading___Toc3".*dig.*eat/);
  });

  test("entries that each side renamed are both taken", async () => {
    const index = (...titles) =>
      odt([
        `<text:table-of-content><text:index-body>${titles.map((title) => p(title)).join("")}</text:index-body></text:table-of-content>`,
      ]);
    for (const bytes of await bothWays(index("Sow", "Reap"), index("Dig", "Reap"), index("Sow", "Eat")))
      expect(await readableLines(bytes)).toEqual(["Dig", "Eat"]);
  });

  test("captions that both add are counted through, and references follow them", async () => {
    const caption = (number, text) =>
      p(
        `Figure <text:sequence text:ref-name="refFigure${number}" text:name="Figure">${number}</text:sequence> ${text}`,
      );
    const see = (number) =>
      p(
        `See <text:sequence-ref text:reference-format="value" text:ref-name="refFigure${number}">${number}</text:sequence-ref>`,
      );
    const results = await bothWays(
      odt(["start", "middle", caption(1, "the pond in winter"), "end"]),
      odt([caption(1, "apples"), "start", "middle", caption(2, "the pond in winter"), "end"]),
      odt(["start", caption(1, "old shed"), "middle", caption(2, "the pond in winter"), "end", see(1)]),
    );
    for (const bytes of results) {
      expect((await readableLines(bytes)).join()).toBe(
        "Figure 1 apples,start,Figure 2 old shed,middle,Figure 3 the pond in winter,end,See 2",
      );
      const [, name] = /"(\w+)"[^>]*>2<\/text:sequence> old/.exec(
        xmlOf(bytes).replaceAll(' text:name="Figure"', ""),
      );
      expect(xmlOf(bytes)).toContain(`text:ref-name="${name}">2</text:sequence-ref>`);
    }
  });

  test("imported list styles of one name keep their kinds", async () => {
    const listed = (kind, blocks) =>
      odt(
        blocks.map((block) => block.replace("<text:list>", '<text:list text:style-name="WWNum2">')),
        {
          styles: `<text:list-style style:name="WWNum2"><text:list-level-style-${kind} text:level="1"/></text:list-style>`,
        },
      );
    const sides = [listed("number", [list("first"), "text"]), listed("bullet", ["text", list("point")])];
    for (const bytes of await bothWays(odt(["text"]), ...sides))
      expect(await readableLines(bytes)).toEqual(["1. first", "text", "- point"]);
  });
});

test("a new reference to a deleted heading conflicts, and a comment says why", async () => {
  const section = ["start", heading("Summer", "Mark"), "middle"];
  const see = p('See <text:bookmark-ref text:ref-name="Mark">Summer</text:bookmark-ref>');
  const inputs = { base: odt(section), ours: odt(["start", "middle"]), theirs: odt([...section, see]) };
  const { bytes, conflicts } = await mergeDocuments(inputs, { labels: { ours: "R&D", theirs: "sales" } });
  expect(conflicts).toMatchObject([{ ours: "(deleted)", isMarked: true }]);
  expect(xmlOf(bytes)).toMatch(/>sales<\/dc:creator>.*R&amp;D deleted text here that sales/);
});

describe("a paragraph that gets another parent", () => {
  const [item, edited] = ["water the beans daily", "water the peas daily"];
  const two = (first, second) => [list("dig", "rake", ...first), "between", list("pick", "eat", ...second)];

  // biome-ignore format: one case a line
  test.each([
    ["moved to another list", (text) => two([text], []), (text) => two([], [text])],
    ["indented", (text) => [list("dig", text)], (text) => [list(p("dig") + list(text))]],
    ["bulleted", (text) => ["start", text, "end"], (text) => ["start", list(text), "end"]],
  ])("%s takes an edit along", async (_, before, after) => {
    for (const bytes of await bothWays(odt(before(item)), odt(after(item)), odt(before(edited))))
      expect(await readableLines(bytes)).toEqual(await readableLines(odt(after(edited))));
  });

  test("goes if the other side deleted it", async () => {
    for (const bytes of await bothWays(odt(two([item], [])), odt(two([], [item])), odt(two([], []))))
      expect(await readableLines(bytes)).toEqual(await readableLines(odt(two([], []))));
  });
});

test("comments on the same words are both kept, each with its end", async () => {
  const commented = (author) =>
    odt([
      p(
        `the <office:annotation office:name="c1"><dc:creator>${author}</dc:creator>${p("why?")}</office:annotation>south fence<office:annotation-end office:name="c1"/> falls`,
      ),
    ]);
  const [bytes] = await bothWays(odt(["the south fence falls"]), commented("Ann"), commented("Bob"));
  expect(xmlOf(bytes)).toMatch(
    /"c1".*Ann.*"c2".*Bob.*south fence.*end office:name="c1".*end office:name="c2"/,
  );
});

describe("formatting", () => {
  const spanned = (properties) =>
    odt([p('<text:span text:style-name="T1">sow the beans</text:span>')], {
      automaticStyles: textStyle("T1", properties),
    });
  const aligned = (properties) =>
    odt([p("sow the beans", "P1")], {
      automaticStyles: `<style:style style:name="P1" style:family="paragraph"><style:paragraph-properties ${properties}/></style:style>`,
    });

  test.each([
    ["words", spanned, 'fo:font-weight="bold"', 'fo:font-style="italic"'],
    ["a paragraph", aligned, 'fo:text-align="center"', 'fo:margin-left="2cm"'],
  ])("of %s merges property by property", async (_, build, one, other) => {
    const [bytes] = await bothWays(odt(["sow the beans"]), build(one), build(other));
    expect(xmlOf(bytes)).toMatch(
      new RegExp(`style:name="(\\w+)"[^>]*><[^>]*${one} ${other}/>.*text:style-name="\\1">sow the beans<`),
    );
  });

  test.each([
    ["words", spanned, 'fo:color="#ff0000"', 'fo:color="#0000ff"', "color #0000ff"],
    ["a paragraph", aligned, 'fo:text-align="center"', 'fo:text-align="end"', "text align end"],
  ])("of %s that clashes is one conflict", async (_, build, one, other, value) => {
    const { conflicts } = await merged(odt(["sow the beans"]), build(one), build(other));
    expect(conflicts).toMatchObject([{ theirs: expect.stringContaining(value) }]);
  });
});

describe("the change of a whole block", () => {
  const marksOf = async (...versions) =>
    xmlOf((await merged(...versions.map((blocks) => odt(blocks)))).bytes)
      .replace(/.*<\/text:tracked-changes>|<office:annotation>.*<\/office:annotation>/gs, "")
      .replace(/<text:change-(start|end)[^>]*>/g, (_, edge) => (edge === "start" ? "[" : "]"))
      .replaceAll("</text:p>", "¶")
      .replace(/<[^>]*>/g, "");

  test("takes in its paragraph's end, or at the end of the text the one before", async () => {
    expect(await marksOf(["a", "old text", "b"], ["a", "b"], ["a", "old text too", "b"])).toBe(
      "a¶[old text too¶]b¶",
    );
    expect(await marksOf(["a"], ["a", "mine"], ["a", "yours"])).toBe("a[¶mine][¶yours]¶");
  });

  test("takes in its row", async () => {
    const versions = [[["old cell"]], [], [["old cell too"]]].map((rows) =>
      odt([odfTable([["head"], ...rows])]),
    );
    expect(xmlOf((await merged(...versions)).bytes)).toMatch(
      /style:name="(\w+)"[^>]*><[^>]*text-changes-only="false".*table:style-name="\1"><table:table-cell><text:p><text:change-start/,
    );
  });
});

test("a font that a side began to use is declared, once", async () => {
  const face = '<style:font-face style:name="Lato" svg:font-family="Lato"/>';
  const automaticStyles = textStyle("T1", 'style:font-name="Lato"');
  const lettered = rewritten(odt(["**Sow** in **May**", "Reap"], { automaticStyles }), (xml) =>
    xml.replace("<office:automatic-styles>", `<office:font-face-decls>${face}</office:font-face-decls>$&`),
  );
  for (const bytes of await bothWays(odt(["Sow in May", "Reap"]), odt(["Sow in May", "Reap all"]), lettered))
    expect(xmlOf(bytes).match(/<style:font-face .*?>/g)).toEqual([face]);
});

test.each([
  ["a point", (text) => `<text:bookmark text:name="here"/>${text}`],
  [
    "a range",
    (text) => `<text:bookmark-start text:name="here"/>${text}<text:bookmark-end text:name="here"/>`,
  ],
])(
  "a bookmark of %s that the sides set at two places conflicts, and stands at the winner's",
  async (_, mark) => {
    const at = (place) => odt(["Dill", "Mint", "Sage"].map((text) => p(text === place ? mark(text) : text)));
    for (const [ours, theirs] of [
      ["Dill", "Sage"],
      ["Sage", "Dill"],
    ]) {
      const versions = [undefined, ours, theirs].map(at);
      const { bytes, conflicts } = await merged(...versions);
      expect(conflicts).toMatchObject([{ place: "bookmark here" }]);
      expect(xmlOf(bytes)).toBe(xmlOf(at(ours)));
      expect(xmlOf((await merged(...versions, "theirs")).bytes)).toBe(xmlOf(at(theirs)));
    }
  },
);
