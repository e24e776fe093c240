import { describe, expect, test } from "vitest";
import { odfParagraph, odp } from "../../scripts/samples/odf.js";
import { RELATIONSHIPS } from "../../scripts/samples/opc.js";
import { appearing, pptx, shape } from "../../scripts/samples/pptx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { readableLines } from "../support/text-view.js";

// A slide is written "title | bullet | bullet". `drift` widens each list by so many hundredths of a millimetre.
function pptxList(bullets, drift) {
  return shape(3, "List", bullets, "body").replace(
    /cx="(\d+)"/,
    (_, width) => `cx="${+width + 360 * drift}"`,
  );
}

function odpList(bullets, drift) {
  const items = bullets.map(
    (text) => `<text:list><text:list-item>${odfParagraph(text)}</text:list-item></text:list>`,
  );
  const place = `svg:x="1cm" svg:y="5cm" svg:width="${200 + drift / 100}mm" svg:height="3cm"`;
  return `<draw:frame presentation:class="outline" ${place}><draw:text-box>${items.join("")}</draw:text-box></draw:frame>`;
}

describe.each([
  ["pptx", pptx, pptxList],
  ["odp", odp, odpList],
])("merging %s slides", (_, build, list) => {
  const deck = (slides, drift = 0) =>
    build(
      slides
        .map((slide) => slide.split(" | "))
        .map(([title, ...bullets]) => ({ title, shapes: bullets.length ? list(bullets, drift) : "" })),
    );
  async function expectClean(result, slides) {
    const { bytes, conflicts } = await result;
    expect(conflicts).toEqual([]);
    expect(await readableLines(bytes)).toEqual(await readableLines(deck(slides)));
  }

  // biome-ignore format: one case a line
  test.each([
    ["bullets added at one place", "T | one", "T | one | mine", "T | one | yours", "T | one | mine | yours"],
    ["a moved bullet and an edit of it", "T | sow in March | dig | rake", "T | dig | rake | sow in March", "T | sow in April | dig | rake", "T | dig | rake | sow in April"],
    ["a split bullet and an edit of it", "T | dig the bed and sow in March", "T | dig the bed | and sow in March", "T | dig the bed and sow in April", "T | dig the bed | and sow in April"],
  ])("%s", (_, base, ours, theirs, expected) =>
    expectClean(merged(deck([base]), deck([ours]), deck([theirs])), [expected]));

  test.each([
    ["slide", ["Aims | grow"]],
    ["shape", ["Aims | grow", "Costs"]],
  ])("a drift does not keep a deleted %s, but a resize does", async (_, left) => {
    const slides = ["Aims | grow", "Costs | ten desks"];
    await expectClean(merged(deck(slides), deck(left), deck(slides, 1)), left);
    await expectClean(merged(deck(slides), deck(slides, 1), deck(left)), left);
    expect((await merged(deck(slides), deck(left), deck(slides, 500))).conflicts).toHaveLength(1);
  });

  // Each letter is a slide. The sides moved A and H, and the conflicts come in that order.
  test.each([
    ["theirs", "ours", "BCDAEHFG"],
    ["ours", "theirs", "BCADHEFG"],
  ])("of two slides moved to two places, one can follow %s and one %s", (first, second, expected) => {
    const [base, ours, theirs] = ["ABCDEFGH", "BCADEHFG", "BCDAHEFG"].map((titles) => deck([...titles]));
    const take = new Map([
      [1, first],
      [2, second],
    ]);
    return expectClean(mergeDocuments({ base, ours, theirs }, { take }), [...expected]);
  });

  describe("with three conflicts", () => {
    const inputs = {
      base: deck(["Costs | ten desks | pay in May", "Risks | rain at noon"]),
      ours: deck(["Costs | six desks | pay in June"]),
      theirs: deck(["Costs | two desks | pay in July", "Risks | snow at noon"]),
    };

    test("each names its slide and quotes the words", async () => {
      expect((await mergeDocuments(inputs)).conflicts).toMatchObject([
        { number: 1, place: 'slide 1 "Costs"', ours: "six", theirs: "two" },
        { number: 2, place: 'slide 1 "Costs"', ours: "June", theirs: "July" },
        { number: 3, place: 'slide 3 "Risks"', ours: "(deleted)", theirs: "snow at noon" },
      ]);
    });

    test("each can be settled on its own", () => {
      const take = new Map([1, 2, 3].map((number) => [number, number === 1 ? "theirs" : "ours"]));
      return expectClean(mergeDocuments(inputs, { take }), ["Costs | two desks | pay in June"]);
    });

    test("one that is settled is so in both copies of its slide, which carry the sides' names", async () => {
      const options = { take: new Map([[1, "ours"]]), labels: { ours: "R&D", theirs: "sales" } };
      const { bytes, conflicts } = await mergeDocuments(inputs, options);
      expect(conflicts.map(({ number }) => number)).toEqual([2, 3]);
      expect((await readableLines(bytes)).join()).toMatch(
        /six.*June.*Conflict: R&D.*six.*July.*Conflict: sales/,
      );
    });
  });
});

describe("a first save by Impress", () => {
  const deck = (application, slides) => {
    const spelled = (xml) =>
      application === "LibreOffice/7" ? xml.replaceAll("<a:p>", '<a:p><a:pPr indent="0"/>') : xml;
    const models = slides.map(([title, ...bullets]) => ({
      title,
      shapes: bullets.length ? spelled(shape(3, "List", bullets, "body")) : "",
    }));
    const properties = `<Properties xmlns="http://schemas.openxmlformats.org/officeDocument/2006/extended-properties"><Application>${application}</Application></Properties>`;
    const parts = partsOf(pptx(models));
    const link = `<Relationship Id="app" Type="${RELATIONSHIPS}/extended-properties" Target="docProps/app.xml"/>`;
    return zipOf({
      ...parts,
      "docProps/app.xml": properties,
      "_rels/.rels": parts["_rels/.rels"].replace("</Rel", `${link}</Rel`),
    });
  };
  const slides = [
    ["Aims", "grow"],
    ["Costs", "ten desks", "a lamp"],
  ];

  test.each([
    ["slide", [slides[0]]],
    ["shape", [slides[0], ["Costs"]]],
    ["bullet", [slides[0], ["Costs", "a lamp"]]],
  ])("does not keep a deleted %s, but an edit in it does", async (_, left) => {
    const [base, deleted, saved] = [
      deck("PowerPoint", slides),
      deck("PowerPoint", left),
      deck("LibreOffice/7", slides),
    ];
    for (const sides of [
      [deleted, saved],
      [saved, deleted],
    ]) {
      const { bytes, conflicts } = await merged(base, ...sides);
      expect([await readableLines(bytes), conflicts]).toEqual([await readableLines(deleted), []]);
    }
    const edited = deck("LibreOffice/7", [slides[0], ["Costs", "six desks", "a lamp"]]);
    expect((await merged(base, deleted, edited)).conflicts).toHaveLength(1);
  });
});

test("a conflict of animations names their shapes", async () => {
  const versions = ["", appearing(2), appearing(3)].map((timing) =>
    pptx([{ title: "Aims", body: ["grow"], timing }]),
  );
  expect((await merged(...versions)).conflicts).toMatchObject([
    { ours: '(animates "Title")', theirs: '(animates "Body")' },
  ]);
});
