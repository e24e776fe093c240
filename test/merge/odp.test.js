import { expect, test } from "vitest";
import { odp } from "../../scripts/samples/odf.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";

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
