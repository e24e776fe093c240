// Merges in which the sides change the masters, layouts and themes of a presentation, or which of them a slide uses.
import { posix } from "node:path";
import AdmZip from "adm-zip";
import { describe, expect, test } from "vitest";
import { officePackage } from "../../scripts/samples/opc.js";
import { shape, slideXml } from "../../scripts/samples/pptx.js";
import { merged } from "../support/merge.js";
import { rewritten } from "../support/text-view.js";

const DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main";

/**
 * `masters` gives the layouts of each master, and `slides` the layout of each slide, all by name. A layout with a "!"
 * was edited. As in PowerPoint, parts are numbered by position. `themes` names the themes that are not called as their masters.
 */
function deck(masters, slides, themes = {}) {
  const part = (type, root, name, text, rest, links) => ({
    type: `presentationml.${type}`,
    data: slideXml(
      root,
      `<p:cSld name="${name}"><p:spTree>${shape(2, "Text", [text])}</p:spTree></p:cSld>${rest}`,
    ),
    links,
  });
  const list = (name, entries) =>
    `<p:${name}Lst>${entries.map(([id, link]) => `<p:${name} id="${id}" r:id="${link}"/>`).join("")}</p:${name}Lst>`;
  const linkTo = (kind, index) => [kind, `/ppt/${kind}s/${kind}${index + 1}.xml`];
  const layouts = Object.values(masters).flat();
  const parts = {};
  const add = (kind, index, content) => {
    parts[linkTo(kind, index)[1].slice(1)] = content;
  };
  const linksTo = (kind, indexes) =>
    Object.fromEntries(indexes.map((index) => [kind + index, linkTo(kind, index)]));

  Object.entries(masters).forEach(([name, own], master) => {
    const indexes = own.map((layout) => layouts.indexOf(layout));
    const entries = list(
      "sldLayoutId",
      indexes.map((index) => [2 ** 31 + 100 + index, `slideLayout${index}`]),
    );
    const links = { ...linksTo("slideLayout", indexes), ...linksTo("theme", [master]) };
    add("slideMaster", master, part("slideMaster", "sldMaster", name, name, entries, links));
    add("theme", master, {
      type: "theme",
      data: `<a:theme xmlns:a="${DRAWING}" name="${themes[name] ?? name}"/>`,
    });
    for (const index of indexes) {
      const text = layouts[index];
      add(
        "slideLayout",
        index,
        part("slideLayout", "sldLayout", text.replace("!", ""), text, "", linksTo("slideMaster", [master])),
      );
    }
  });
  Object.entries(slides).forEach(([title, layout], index) => {
    add(
      "slide",
      index,
      part("slide", "sld", title, title, "", linksTo("slideLayout", [layouts.indexOf(layout)])),
    );
  });
  const [masterIndexes, slideIndexes] = [masters, slides].map((all) => [...Object.keys(all).keys()]);
  const lists =
    list(
      "sldMasterId",
      masterIndexes.map((index) => [2 ** 31 + index, `slideMaster${index}`]),
    ) +
    list(
      "sldId",
      slideIndexes.map((index) => [256 + index, `slide${index}`]),
    );
  return officePackage({
    "ppt/presentation.xml": {
      type: "presentationml.presentation.main",
      data: slideXml("presentation", lists),
      links: {
        ...linksTo("slideMaster", masterIndexes),
        ...linksTo("slide", slideIndexes),
        ...linksTo("theme", [0]),
      },
    },
    ...parts,
  });
}

/** The arguments of `deck` for a presentation, found by following its lists. */
function designsOf(bytes) {
  const entries = new AdmZip(bytes).getEntries();
  const parts = Object.fromEntries(entries.map((entry) => [entry.entryName, entry.getData().toString()]));
  const linksOf = (owner) => {
    const folder = posix.dirname(owner);
    const links = parts[`${folder}/_rels/${posix.basename(owner)}.rels`].match(/<Relationship .*?>/g);
    return links.map((link) => {
      const [id, type, target] = ["Id", "Type", "Target"].map(
        (name) => link.split(`${name}="`)[1].split('"')[0],
      );
      return { id, kind: posix.basename(type), target: posix.resolve("/", folder, target).slice(1) };
    });
  };
  const linked = (owner, kind) => linksOf(owner).flatMap((link) => (link.kind === kind ? link.target : []));
  const listed = (owner, entry) =>
    Array.from(
      parts[owner].matchAll(new RegExp(`<p:${entry} [^>]*r:id="(\\w+)"`, "g")),
      ([, id]) => linksOf(owner).find((link) => link.id === id).target,
    );
  const textOf = (name) => /<a:t>(.*?)</.exec(parts[name])[1];
  const themeOf = (name) =>
    linked(name, "theme")
      .map((theme) => /name="(.*?)"/.exec(parts[theme])[1])
      .join();
  const masters = listed("ppt/presentation.xml", "sldMasterId");
  const slides = listed("ppt/presentation.xml", "sldId");
  expect(linked("ppt/presentation.xml", "theme")).toHaveLength(1);
  expect(new Set(masters.flatMap((name) => linked(name, "theme"))).size).toBe(masters.length);
  return {
    masters: Object.fromEntries(
      masters.map((name) => [textOf(name), listed(name, "sldLayoutId").map(textOf).sort()]),
    ),
    slides: Object.fromEntries(
      slides.map((name) => [textOf(name), linked(name, "slideLayout").map(textOf).join()]),
    ),
    themes: masters.map((name) => [textOf(name), themeOf(name)]).sort(),
  };
}

const PLAIN = { Plain: ["Cover", "List", "Photo"] };
const NO_PHOTO = { Plain: ["Cover", "List"] };
const DARK = { Dark: ["Night"] };
const TWO = { ...PLAIN, Dark: ["Night"] };

// Each state is the arguments of `deck`. A row has a `result`, or the place of a `conflict`, whose winner's state is
// the result unless `oneWins` or `otherWins` says otherwise.
describe.each([
  {
    name: "a slide is put on two layouts",
    base: [PLAIN, { Aims: "Cover" }],
    one: [PLAIN, { Aims: "List" }],
    other: [PLAIN, { Aims: "Photo" }],
    conflict: "slide 1",
  },
  {
    name: "a layout is deleted and gets a new slide",
    base: [PLAIN, { Aims: "Cover" }],
    one: [NO_PHOTO, { Aims: "Cover" }],
    other: [PLAIN, { Aims: "Cover", Team: "Photo" }],
    conflict: 'the layout "Photo"',
    oneWins: [PLAIN, { Aims: "Cover", Team: "Photo" }],
  },
  {
    name: "a layout is deleted and gets an old slide",
    base: [PLAIN, { Aims: "Cover" }],
    one: [NO_PHOTO, { Aims: "Cover" }],
    other: [PLAIN, { Aims: "Photo" }],
    conflict: 'the layout "Photo"',
    oneWins: [PLAIN, { Aims: "Photo" }],
  },
  {
    name: "a master is deleted and gets a new slide",
    base: [TWO, { Aims: "Cover" }],
    one: [PLAIN, { Aims: "Cover" }],
    other: [TWO, { Aims: "Cover", Team: "Night" }],
    conflict: 'the master "Dark"',
    oneWins: [TWO, { Aims: "Cover", Team: "Night" }],
  },
  {
    name: "an unused layout is deleted and edited",
    base: [PLAIN, { Aims: "Cover" }],
    one: [NO_PHOTO, { Aims: "Cover" }],
    other: [{ Plain: ["Cover", "List", "Photo!"] }, { Aims: "Cover" }],
    conflict: "the slide master",
  },
  {
    name: "a layout is edited, and deleted after its slide left it",
    base: [PLAIN, { Aims: "Photo" }],
    one: [NO_PHOTO, { Aims: "List" }],
    other: [{ Plain: ["Cover", "List", "Photo!"] }, { Aims: "Photo!" }],
    conflict: "the slide master",
    otherWins: [{ Plain: ["Cover", "List", "Photo!"] }, { Aims: "List" }],
  },
  {
    name: "a master is deleted and its layout edited",
    base: [TWO, { Aims: "Cover" }],
    one: [PLAIN, { Aims: "Cover" }],
    other: [{ ...PLAIN, Dark: ["Night!"] }, { Aims: "Cover" }],
    conflict: "the presentation's settings",
  },
  {
    name: "a master is deleted after its slide left it, and its layout edited",
    base: [TWO, { Aims: "Night" }],
    one: [PLAIN, { Aims: "Cover" }],
    other: [{ ...PLAIN, Dark: ["Night!"] }, { Aims: "Night!" }],
    conflict: "the presentation's settings",
    otherWins: [{ ...PLAIN, Dark: ["Night!"] }, { Aims: "Cover" }],
  },
  {
    name: "a master is deleted and gets a new layout",
    base: [TWO, { Aims: "Cover" }],
    one: [PLAIN, { Aims: "Cover" }],
    other: [{ ...PLAIN, Dark: ["Night", "Stars"] }, { Aims: "Cover" }],
    conflict: "the presentation's settings",
  },
  {
    name: "the first master is deleted and the theme of the second edited",
    base: [TWO, { Aims: "Night" }],
    one: [DARK, { Aims: "Night" }],
    other: [TWO, { Aims: "Night" }, { Dark: "Darker" }],
    result: [DARK, { Aims: "Night" }, { Dark: "Darker" }],
  },
  {
    name: "the first master is deleted and its theme edited",
    base: [TWO, { Aims: "Night" }],
    one: [DARK, { Aims: "Night" }],
    other: [TWO, { Aims: "Night" }, { Plain: "Plainer" }],
    conflict: "the presentation's settings",
  },
  {
    name: "a layout is renumbered and edited, and gets a new slide",
    base: [PLAIN, { Aims: "Cover" }],
    one: [{ Plain: ["Cover", "Photo!"] }, { Aims: "Cover" }],
    other: [PLAIN, { Aims: "Cover", Team: "Photo" }],
    result: [{ Plain: ["Cover", "Photo!"] }, { Aims: "Cover", Team: "Photo!" }],
  },
  {
    name: "each side adds a master",
    base: [PLAIN, { Aims: "Cover" }],
    one: [TWO, { Aims: "Night" }],
    other: [
      { ...PLAIN, Light: ["Day"] },
      { Aims: "Cover", Team: "Day" },
    ],
    result: [
      { ...TWO, Light: ["Day"] },
      { Aims: "Night", Team: "Day" },
    ],
  },
])(
  "$name",
  ({ base, one, other, conflict, result, oneWins = result ?? one, otherWins = result ?? other }) => {
    test.each([
      ["one way", [one, other], { ours: oneWins, theirs: otherWins }],
      ["the other way", [other, one], { ours: otherWins, theirs: oneWins }],
    ])("%s", async (_, sides, results) => {
      const versions = [base, ...sides].map((state) => deck(...state));
      const { conflicts } = await merged(...versions);
      expect(conflicts.map(({ place }) => place)).toEqual(conflict ? [conflict] : []);
      for (const [winner, [masters, slides, themes]] of Object.entries(results)) {
        const settled = await merged(...versions, winner);
        expect([designsOf(settled.bytes), settled.conflicts], winner).toEqual([
          {
            masters,
            slides,
            themes: Object.keys(masters)
              .map((name) => [name, themes?.[name] ?? name])
              .sort(),
          },
          [],
        ]);
      }
    });
  },
);

test("a conflict says that the deleted layout was edited", async () => {
  const masters = [PLAIN, NO_PHOTO, { Plain: ["Cover", "List", "Photo!"] }];
  const { conflicts } = await merged(...masters.map((each) => deck(each, { Aims: "Cover" })));
  expect(conflicts).toMatchObject([{ ours: "(deleted)", theirs: "[layout] (layout edited)" }]);
});

test("masters that share a theme on their side get one each", async () => {
  const shared = rewritten(deck(TWO, { Aims: "Night" }), (xml) =>
    xml.replace(/(?<=Target="[^"]*)theme2/, "theme1"),
  );
  const base = deck(PLAIN, { Aims: "Cover" });
  const { bytes, conflicts } = await merged(base, deck(PLAIN, { Aims: "Cover", Team: "List" }), shared);
  expect(conflicts).toEqual([]);
  expect(designsOf(bytes).themes).toEqual([
    ["Dark", "Plain"],
    ["Plain", "Plain"],
  ]);
});
