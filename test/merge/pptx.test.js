import { expect, test } from "vitest";
import { appearing, connector, pptx, shape, slideXml } from "../../scripts/samples/pptx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { readableLines, rewritten } from "../support/text-view.js";

const SLIDE = "ppt/slides/slide1.xml";
const box = (id, text) => shape(id, text, [text]);
const deckOf = (shapes, timing) => pptx([{ title: "Plan", shapes, timing }]);
const all = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);
const slide = (id, more) => ({ id, title: `Title${id}`, ...more });

async function cleanParts(...versions) {
  const { bytes, conflicts } = await merged(...versions);
  expect(conflicts).toEqual([]);
  return partsOf(bytes);
}

test("new shapes with one id both stay, and connectors and animations follow", async () => {
  const parts = await cleanParts(
    deckOf(box(4, "Old")),
    deckOf(box(4, "Old") + box(5, "Ours")),
    deckOf(box(4, "Old") + box(5, "Theirs") + connector(6, 4, 5), appearing(5)),
  );
  const [, id] = /id="(\d+)" name="Theirs"/.exec(parts[SLIDE]);
  expect(parts[SLIDE]).toContain('id="5" name="Ours"');
  expect(id).not.toBe("5");
  expect(all(parts[SLIDE], /(?:Cxn id|spid)="(\d+)"/g)).toEqual(["4", id, id]);
});

test("an animation of a shape that the other side deleted is a conflict, and never dangles", async () => {
  const shapes = box(4, "Stays") + box(5, "Goes");
  const versions = [deckOf(shapes), deckOf(box(4, "Stays")), deckOf(shapes, appearing(4, 5))];
  const { bytes, conflicts } = await merged(...versions);
  expect(conflicts).toMatchObject([{ place: 'slide 1 "Plan"', isMarked: true }]);
  const targets = [SLIDE, "ppt/slides/slide2.xml"].map((name) => all(partsOf(bytes)[name], /spid="(\d+)"/g));
  expect(targets).toEqual([["4"], ["4", "5"]]);
});

test("a shape that one side grouped and the other deleted is a conflict", async () => {
  const head =
    '<p:nvGrpSpPr><p:cNvPr id="9" name="Group"/><p:cNvGrpSpPr/><p:nvPr/></p:nvGrpSpPr><p:grpSpPr/>';
  const grouped = deckOf(`<p:grpSp>${head}${box(4, "Box")}</p:grpSp>`);
  expect((await merged(deckOf(box(4, "Box")), deckOf(""), grouped)).conflicts).toMatchObject([
    { isMarked: true },
  ]);
});

test("a blank notes page gives way to notes", async () => {
  const [base, blank, written] = [undefined, " ", "Smile"].map((notes) => pptx([slide(1, { notes })]));
  for (const sides of [
    [blank, written],
    [written, blank],
  ]) {
    const { bytes, conflicts } = await merged(base, ...sides);
    expect(conflicts).toEqual([]);
    expect(await readableLines(bytes)).toContain("[notes] Smile");
  }
});

test("sections and custom shows follow the slides", async () => {
  const deck = (sections) => {
    const ids = sections.flat();
    const section = (members, index) =>
      `<p14:section name="S${index}" id="{${index}}"><p14:sldIdLst>` +
      `${members.map((id) => `<p14:sldId id="${256 + id}"/>`).join("")}</p14:sldIdLst></p14:section>`;
    const shown = ids.flatMap((id, index) => (id < 2 ? `<p:sld r:id="rId${index + 1}"/>` : []));
    const ending =
      `<p:custShowLst><p:custShow name="Short" id="0"><p:sldLst>${shown.join("")}</p:sldLst></p:custShow></p:custShowLst>` +
      '<p:extLst><p:ext uri="sections"><p14:sectionLst xmlns:p14="http://schemas.microsoft.com/office/powerpoint/2010/main">' +
      `${sections.map(section).join("")}</p14:sectionLst></p:ext></p:extLst>`;
    return pptx(
      ids.map((id) => slide(id, id === 3 && { title: `New after ${ids[ids.indexOf(3) - 1]}` })),
      { ending },
    );
  };
  const parts = await cleanParts(deck([[0, 1], [2]]), deck([[0, 1, 3], [2]]), deck([[1], [2, 3]]));
  const presentation = parts["ppt/presentation.xml"];
  const members = all(presentation, /<p14:sldIdLst>(.*?)<\/p14:sldIdLst>/g).map((list) =>
    all(list, /id="(\d+)"/g),
  );
  expect(members).toEqual([
    ["257", "259"],
    ["258", "260"],
  ]);
  expect(all(presentation, /<p:sldId id="(\d+)"/g)).toEqual(members.flat());
  expect(all(presentation, /<p:sld r:id="(\w+)"/g)).toEqual(["rId2"]);
});

test("a new link to a slide that the other side deleted is a conflict", async () => {
  const link = '<a:p><a:r><a:rPr><a:hlinkClick r:id="jump"/></a:rPr><a:t>See</a:t></a:r></a:p>';
  const linking = slide(1, { body: [link], links: { jump: ["slide", "slide2.xml"] } });
  const versions = [[slide(1), slide(2)], [slide(1)], [linking, slide(2)]].map((slides) => pptx(slides));
  expect((await merged(...versions)).conflicts).toMatchObject([
    { place: 'slide 2 "Title2"', isMarked: true },
  ]);
  const parts = await cleanParts(...versions, "ours");
  expect(parts[SLIDE]).toContain("See");
  expect(parts[SLIDE]).not.toContain("hlinkClick");
  expect(Object.keys(parts)).not.toContain("ppt/slides/slide2.xml");
});

test("both sides' first comments stay, each with its author", async () => {
  const commented = (name) =>
    pptx([slide(1, { links: { comments: ["comments", "../comments/comment1.xml"] } })], {
      links: { authors: ["commentAuthors", "commentAuthors.xml"] },
      parts: {
        "ppt/comments/comment1.xml": {
          type: "presentationml.comments",
          data: slideXml(
            "cmLst",
            `<p:cm authorId="0" idx="1"><p:pos x="1" y="1"/><p:text>By ${name}</p:text></p:cm>`,
          ),
        },
        "ppt/commentAuthors.xml": {
          type: "presentationml.commentAuthors",
          data: slideXml(
            "cmAuthorLst",
            `<p:cmAuthor id="0" name="${name}" initials="" lastIdx="1" clrIdx="0"/>`,
          ),
        },
      },
    });
  const { bytes, conflicts } = await merged(pptx([slide(1)]), commented("Ann"), commented("Bo"));
  expect(conflicts).toEqual([]);
  expect((await readableLines(bytes)).slice(1)).toEqual(["[comment: Ann] By Ann", "[comment: Bo] By Bo"]);
});

test("new slides bring their layouts, under ids of their own", async () => {
  const withLayout = (name) => {
    const data = slideXml("sldLayout", `<p:cSld name="${name}"><p:spTree/></p:cSld>`);
    const links = { master: ["slideMaster", "../slideMasters/slideMaster1.xml"] };
    const added = slide(2, {
      title: name,
      links: { layout: ["slideLayout", "../slideLayouts/slideLayout2.xml"] },
    });
    const parts = {
      "ppt/slideLayouts/slideLayout2.xml": { type: "presentationml.slideLayout", data, links },
    };
    return rewritten(pptx([slide(1), added], { parts }), (text, part) =>
      part.endsWith("slideMaster1.xml.rels")
        ? text.replace(
            /<Relationship .*?>/,
            (link) => link + link.replace('"layout"', '"more"').replace("1.xml", "2.xml"),
          )
        : text.replace("</p:sldLayoutIdLst>", '<p:sldLayoutId id="2147483650" r:id="more"/>$&'),
    );
  };
  const parts = await cleanParts(pptx([slide(1)]), withLayout("Wide"), withLayout("Tall"));
  expect(new Set(all(parts["ppt/slideMasters/slideMaster1.xml"], /LayoutId id="(\d+)"/g)).size).toBe(3);
  const [layout] = all(parts["ppt/slides/_rels/slide3.xml.rels"], /(slideLayout\d\.xml)/g);
  expect(parts[`ppt/slideLayouts/${layout}`]).toContain('name="Tall"');
});

test.each([
  ["only theirs changed", "old", "theirs", "theirs"],
  ["both changed", "ours", "theirs", "ours"],
  ["ours dropped and theirs changed", undefined, "theirs", undefined],
  ["ours changed and theirs dropped", "ours", undefined, undefined],
])("printer settings that %s are no conflict", async (_, ours, theirs, expected) => {
  const name = "printerSettings/printerSettings1.bin";
  const printer = (data) =>
    data && {
      links: { printer: ["printerSettings", name] },
      parts: { [`ppt/${name}`]: { data, type: "application/octet-stream" } },
    };
  const parts = await cleanParts(
    pptx([slide(1)], printer("old")),
    pptx([slide(1), slide(2)], printer(ours)),
    pptx([slide(3), slide(1)], printer(theirs)),
  );
  expect(parts[`ppt/${name}`]).toBe(expected);
});

test.each([
  ["the height of a box that grows", (size) => ["<a:spAutoFit/>", size * 10_000]],
  ["a font that shrinks", (size) => [`<a:normAutofit fontScale="${200_000 - size * 1000}"/>`, 900_000]],
])("%s with its text is no conflict", async (_, fitting) => {
  const deck = (size, ...lines) => {
    const [fit, height] = fitting(size);
    const text = shape(4, "Box", lines).replace("<a:bodyPr/>", `<a:bodyPr>${fit}</a:bodyPr>`);
    return deckOf(text.replace('cy="900000"', `cy="${height}"`));
  };
  const parts = await cleanParts(deck(110, "dig"), deck(130, "plan", "dig"), deck(150, "dig", "sow", "reap"));
  expect(all(parts[SLIDE], /<a:t>(\w+)/g)).toEqual(["Plan", "plan", "dig", "sow", "reap"]);
});

test("a new diagram brings its drawing, which only its data names", async () => {
  const OFFICE = "http://schemas.microsoft.com/office";
  const DIAGRAM = "http://schemas.openxmlformats.org/drawingml/2006/diagram";
  const withDiagram = (word) => {
    const frame =
      `<p:graphicFrame><p:nvGraphicFramePr><p:cNvPr id="4" name="${word}"/></p:nvGraphicFramePr><a:graphic>` +
      `<a:graphicData uri="${DIAGRAM}"><dgm:relIds xmlns:dgm="${DIAGRAM}" r:dm="rId2"/></a:graphicData></a:graphic></p:graphicFrame>`;
    const drawingNamespace = `xmlns:dsp="${OFFICE}/drawing/2008/diagram"`;
    const links = {
      rId2: ["diagramData", "../diagrams/data1.xml"],
      rId3: [`${OFFICE}/2007/relationships/diagramDrawing`, "../diagrams/drawing1.xml"],
    };
    return pptx([{ title: "Plan", shapes: frame, links }], {
      parts: {
        "ppt/diagrams/data1.xml": {
          type: "drawingml.diagramData",
          data: `<dgm:dataModel xmlns:dgm="${DIAGRAM}"><dgm:t>${word}</dgm:t><dgm:extLst><dsp:dataModelExt ${drawingNamespace} relId="rId3"/></dgm:extLst></dgm:dataModel>`,
        },
        "ppt/diagrams/drawing1.xml": {
          type: "application/vnd.ms-office.drawingml.diagramDrawing+xml",
          data: `<dsp:drawing ${drawingNamespace}>${word}</dsp:drawing>`,
        },
      },
    });
  };
  const parts = await cleanParts(deckOf(""), withDiagram("Cycle"), withDiagram("Pyramid"));
  const links = parts["ppt/slides/_rels/slide1.xml.rels"];
  const partOf = (id) => parts[`ppt/${new RegExp(`Id="${id}"[^>]*(diagrams/[^"]+)`).exec(links)[1]}`];
  const diagrams = all(parts[SLIDE], /r:dm="(\w+)"/g).map(partOf);
  const drawings = diagrams.map((data) => partOf(/relId="(\w+)"/.exec(data)[1]));
  expect([diagrams, drawings].map((texts) => all(texts.join(""), />(\w+)</g))).toEqual([
    ["Cycle", "Pyramid"],
    ["Cycle", "Pyramid"],
  ]);
});

test("a slide's comments that one side deleted and the other edited are a conflict", async () => {
  const commented = (text) =>
    pptx([slide(1, { links: { comments: ["comments", "../comments/comment1.xml"] } })], {
      parts: {
        "ppt/comments/comment1.xml": {
          type: "presentationml.comments",
          data: slideXml("cmLst", `<p:cm authorId="0" idx="1"><p:text>${text}</p:text></p:cm>`),
        },
      },
    });
  const [base, deleted, edited] = [commented("Why?"), pptx([slide(1)]), commented("Why not?")];
  for (const [ours, theirs] of [
    [deleted, edited],
    [edited, deleted],
  ]) {
    expect((await merged(base, ours, theirs)).conflicts).toMatchObject([{ place: 'slide 1 "Title1"' }]);
    for (const [winner, expected] of Object.entries({ ours, theirs })) {
      const { bytes } = await merged(base, ours, theirs, winner);
      expect(await readableLines(bytes)).toEqual(await readableLines(expected));
    }
  }
});
