import { expect, test } from "vitest";
import { odp } from "../../scripts/samples/odf.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { rewritten } from "../support/text-view.js";

const OASIS = "urn:oasis:names:tc:opendocument:xmlns";
const box = (text, id) =>
  `<draw:rect draw:name="${text}"${id ? ` xml:id="${id}" draw:id="${id}"` : ""}><text:p>${text}</text:p></draw:rect>`;
const connector = (from, to) =>
  `<draw:connector draw:name="to ${to}" draw:start-shape="${from}" draw:end-shape="${to}"/>`;
const appearing = (id) =>
  `<anim:par xmlns:anim="${OASIS}:animation:1.0" xmlns:smil="${OASIS}:smil-compatible:1.0">` +
  `<anim:set smil:targetElement="${id}"/></anim:par>`;
const deckOf = (shapes) => odp([{ title: "Plan", shapes }]);
const contentOf = ({ bytes }) => partsOf(bytes)["content.xml"];

/** The names of the shapes that connectors and animations refer to. */
function targetsIn(content) {
  const shapes = Array.from(content.matchAll(/<draw:rect draw:name="(\w+)"[^>]* xml:id="(\w+)"/g));
  const cited = Array.from(content.matchAll(/(?:-shape|targetElement)="(\w+)"/g), (match) => match[1]);
  return cited.map((id) => shapes.find((match) => match[2] === id)?.[1]);
}

test("connectors and animations keep their shapes, though both sides made up the same ids", async () => {
  const result = await merged(
    deckOf(box("A") + box("B") + box("C")),
    deckOf(box("A", "id1") + box("B", "id2") + box("C") + connector("id1", "id2")),
    deckOf(
      box("A") +
        box("B", "id1") +
        box("C", "id2") +
        box("D", "id3") +
        connector("id1", "id3") +
        appearing("id2"),
    ),
  );
  expect(result.conflicts).toEqual([]);
  expect(targetsIn(contentOf(result))).toEqual(["A", "B", "B", "D", "C"]);
});

test("an animation of a shape that the other side deleted is a conflict, and never dangles", async () => {
  const result = await merged(deckOf(box("A")), deckOf(""), deckOf(box("A", "id1") + appearing("id1")));
  expect(result.conflicts).toMatchObject([{ place: 'slide 1 "Plan"', isMarked: true }]);
  expect(contentOf(result).split("</draw:page>").slice(0, 2).map(targetsIn)).toEqual([[], ["A"]]);
});

test("a shape's link follows its slide to a new number", async () => {
  const link = { title: "Menu", shapes: `<draw:a xlink:href="#page2">${box("Go")}</draw:a>` };
  const [menu, end] = [{ title: "Menu" }, { title: "End" }];
  const result = await merged(odp([menu, end]), odp([menu, { title: "Middle" }, end]), odp([link, end]));
  expect(result.conflicts).toEqual([]);
  expect(contentOf(result).match(/page\d/g)).toEqual(["page1", "page3", "page2", "page3"]);
});

test("each slide keeps its footer, though a save numbers the footers anew", async () => {
  const footed = (...footers) => {
    const texts = [...new Set(footers.filter(Boolean))];
    const nameOf = (text) => `ftr${texts.indexOf(text) + 1}`;
    const declarations = texts.map(
      (text) =>
        `<presentation:footer-decl presentation:name="${nameOf(text)}">${text}</presentation:footer-decl>`,
    );
    return rewritten(odp(["Aims", "Costs", "Risks"].map((title) => ({ title }))), (xml) =>
      xml
        .replace("<office:presentation>", `$&${declarations.join("")}`)
        .replace(/draw:name="page(\d)"/g, (name, number) =>
          footers[number - 1]
            ? `${name} presentation:use-footer-name="${nameOf(footers[number - 1])}"`
            : name,
        ),
    );
  };
  const base = footed("", "Draft", "Secret");
  const sides = [footed("Welcome", "Draft", "Secret"), footed("", "Final", "")];
  for (const [ours, theirs] of [sides, sides.toReversed()]) {
    const result = await merged(base, ours, theirs);
    const content = contentOf(result);
    const declared = Array.from(content.matchAll(/footer-decl presentation:name="(\w+)">(\w+)/g));
    const footers = content
      .match(/<draw:page .*?>/g)
      .map((page) => declared.find(([, name]) => page.includes(`use-footer-name="${name}"`))?.[2]);
    expect([footers, declared.length, result.conflicts]).toEqual([["Welcome", "Final", undefined], 2, []]);
  }
});

test("a shape that one side moved and the other put on another layer is known by its size and content", async () => {
  const circle = (x, layer) =>
    `<draw:circle draw:layer="${layer}" svg:x="${x}cm" svg:y="1cm" svg:width="2cm" svg:height="2cm"/>`;
  const result = await merged(
    ...[circle(1, "layout"), circle(9, "layout"), circle(1, "controls")].map(deckOf),
  );
  expect(result.conflicts).toEqual([]);
  expect(contentOf(result).match(/<draw:circle.*?>/g)).toEqual([circle(9, "controls")]);
});
