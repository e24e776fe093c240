import { describe, expect, test } from "vitest";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { merged } from "../support/merge.js";
import { partsOf, readZip } from "../support/read-zip.js";

/** Merges a zip of `parts` with two sets of changes to it, in which null deletes a part. */
function mergedChanges(parts, ours, theirs, favoured) {
  const zip = (changes) =>
    zipOf(Object.fromEntries(Object.entries({ ...parts, ...changes }).filter(([, data]) => data !== null)));
  return merged(zip({}), zip(ours), zip(theirs), favoured);
}

async function cleanParts(...args) {
  const { bytes, conflicts } = await mergedChanges(...args);
  expect(conflicts).toEqual([]);
  return partsOf(bytes);
}

describe("a plain zip", () => {
  const FILES = { a: "1", b: "1", c: "1" };

  test("keeps changes, additions and deletions of both sides", async () => {
    const parts = await cleanParts(FILES, { a: "2", d: "new" }, { b: "3", c: null, "empty/": "" });
    expect(parts).toEqual({ a: "2", b: "3", d: "new", "empty/": "" });
  });

  test.each([
    ["changed", "3"],
    ["deleted", null],
  ])("a part that ours changed and theirs %s is a conflict, and the rest merges", async (what, a) => {
    const { bytes, conflicts } = await mergedChanges(FILES, { a: "2" }, { a, b: "3" });
    expect(conflicts).toMatchObject([
      { place: "a", ours: "(changed)", theirs: `(${what})`, isMarked: false },
    ]);
    expect(partsOf(bytes)).toEqual({ a: "2", b: "3", c: "1" });
  });

  const DIGEST = "0a".repeat(20);
  test.each([
    ["by its path", "images/a.png", '{"image":"images/a.png"}'],
    ["without its extension", `images/${DIGEST}.png`, `{"image":"images/${DIGEST}"}`],
    ["in UTF-16", "images/a.png", Buffer.from('{"image":"a.png"}', "utf16le")],
  ])(
    "a part that one side deleted and the other now cites %s is not dropped in silence",
    async (_, name, use) => {
      const [files, edits] = [{ page: "{}", [name]: "picture" }, [{ [name]: null }, { page: use }]];
      for (const sides of [edits, edits.toReversed()])
        expect((await mergedChanges(files, ...sides)).conflicts).toHaveLength(1);
    },
  );

  test("names with backslashes, or in UTF-8 without its flag, are the same names", async () => {
    const zip = (names, values) =>
      rawZip(names.map((name, index) => ({ name, data: values[index], flags: 0 })));
    const { bytes, conflicts } = await merged(
      zip(["d\\a", "é"], ["1", "1"]),
      zipOf({ "d/a": "2", é: "1" }),
      zip(["d\\a", "é"], ["1", "3"]),
    );
    expect([conflicts, partsOf(bytes)]).toEqual([[], { "d/a": "2", é: "3" }]);
  });

  test("the time at which an EPUB was saved never conflicts", async () => {
    const saved = (day) => ({
      "a.opf": `<package><meta property="dcterms:modified">${day}</meta></package>`,
    });
    const book = { mimetype: "application/epub+zip", ...saved(1), ...FILES };
    const parts = await cleanParts(book, { ...saved(2), a: "2" }, { ...saved(3), b: "3" });
    expect(parts).toEqual({ ...book, ...saved(2), a: "2", b: "3" });
  });

  test("a favoured side wins the conflict only", async () => {
    expect(await cleanParts(FILES, { a: "2", b: "2" }, { a: "3" }, "theirs")).toEqual({
      a: "3",
      b: "2",
      c: "1",
    });
  });

  test("keeps their comment and their file mode", async () => {
    const zip = (text, mode, comment) =>
      rawZip(
        [
          { name: "a", data: text },
          { name: "run", data: "echo", mode },
        ],
        { comment },
      );
    const { bytes } = await merged(zip("1", 0o100644, ""), zip("2", 0o100644, ""), zip("1", 0o100755, "v2"));
    expect(bytes.toString("latin1")).toMatch(/v2$/);
    expect(readZip(bytes).entries).toMatchObject([{ data: Buffer.from("2") }, { mode: 0o100755 }]);
  });

  test("an inner zip that was only compressed again is unchanged", async () => {
    const inner = (text, method) => zipOf({ inner: text }, { method });
    const { conflicts } = await mergedChanges(
      { z: inner("1", 8), a: "1" },
      { z: inner("1", 0), a: "2" },
      { z: inner("2", 8) },
    );
    expect(conflicts).toEqual([]);
  });
});

describe("an Office package that has no merger of its own", () => {
  const SCHEMAS = "http://schemas.openxmlformats.org/package/2006";
  const types = (...extensions) =>
    `<Types xmlns="${SCHEMAS}/content-types">${["xml", "rels", ...extensions].map((extension) => `<Default Extension="${extension}" ContentType="type/${extension}"/>`).join("")}</Types>`;
  const links = (targets) =>
    `<Relationships xmlns="${SCHEMAS}/relationships">${Object.entries(targets)
      .map(([id, target]) => `<Relationship Id="${id}" Type="urn:link" Target="${target}"/>`)
      .join("")}</Relationships>`;
  const core = (modified, title = "Plan") =>
    `<core><title>${title}</title><modified>${modified}</modified></core>`;
  const LINKS = "visio/_rels/document.xml.rels";
  const PAGES = { rId1: "pages/page1.xml", rId2: "pages/page2.xml" };
  const DRAWING = {
    "[Content_Types].xml": types(),
    "_rels/.rels": links({ rId1: "visio/document.xml" }),
    "docProps/core.xml": core(1),
    "docProps/thumbnail.emf": "1",
    "visio/document.xml": "<document/>",
    [LINKS]: links(PAGES),
    "visio/pages/page1.xml": "<page/>",
    "visio/pages/page2.xml": "<page/>",
  };
  const adding = (id, extension) => ({
    "[Content_Types].xml": types(extension),
    [LINKS]: links({ ...PAGES, [id]: `new.${extension}` }),
    [`visio/new.${extension}`]: extension,
  });

  test("edits to two pages merge, and save noise hides no new title", async () => {
    const parts = await cleanParts(
      DRAWING,
      { "visio/pages/page1.xml": "<ours/>", "docProps/core.xml": core(2), "docProps/thumbnail.emf": "2" },
      {
        "visio/pages/page2.xml": "<theirs/>",
        "docProps/core.xml": core(3, "New"),
        "docProps/thumbnail.emf": "3",
      },
    );
    expect(parts).toMatchObject({
      "visio/pages/page1.xml": "<ours/>",
      "visio/pages/page2.xml": "<theirs/>",
      "docProps/core.xml": core(3, "New"),
    });
  });

  test("relationships and content types merge as sets", async () => {
    expect(await cleanParts(DRAWING, adding("rId3", "png"), adding("rId4", "gif"))).toMatchObject({
      "[Content_Types].xml": types("png", "gif"),
      [LINKS]: links({ ...PAGES, rId3: "new.png", rId4: "new.gif" }),
      "visio/new.gif": "gif",
    });
  });

  test("the package's own relationships get fresh ids, as nothing refers to them", async () => {
    const side = (name) => ({
      "_rels/.rels": links({ rId1: "visio/document.xml", rId2: name }),
      [name]: "<a/>",
    });
    const parts = await cleanParts(DRAWING, side("a.xml"), side("b.xml"));
    expect(parts["_rels/.rels"]).toBe(links({ rId1: "visio/document.xml", rId2: "a.xml", rId3: "b.xml" }));
  });

  test("one id for two targets is refused, even with a favoured side", async () => {
    const { refusal } = await mergedChanges(DRAWING, adding("rId3", "png"), adding("rId3", "gif"), "theirs");
    expect(refusal).toContain("rId3");
  });

  test("a new link to a part that the other side deleted is refused", async () => {
    const { refusal } = await mergedChanges(
      DRAWING,
      { "visio/pages/page2.xml": null, [LINKS]: links({ rId1: PAGES.rId1 }) },
      { "visio/pages/_rels/page1.xml.rels": links({ rId1: "page2.xml" }) },
    );
    expect(refusal).toContain("missing part");
  });
});

describe("another OpenDocument file", () => {
  const manifest = (...paths) =>
    `<manifest:manifest xmlns:manifest="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0">${["content.xml", ...paths].map((path) => `<manifest:file-entry manifest:full-path="${path}"/>`).join("")}</manifest:manifest>`;
  const DRAWING = {
    mimetype: "application/vnd.oasis.opendocument.formula",
    "content.xml": "<content/>",
    "settings.xml": "<zoom>1</zoom>",
    "Pictures/old.png": "old",
    "META-INF/manifest.xml": manifest("Pictures/old.png"),
  };

  test("the manifest lists the parts of both sides", async () => {
    const side = (name) => ({
      [name]: name,
      "settings.xml": `<zoom>${name}</zoom>`,
      "META-INF/manifest.xml": manifest("Pictures/old.png", name),
    });
    const parts = await cleanParts(DRAWING, side("a.png"), side("b.png"));
    expect(parts["META-INF/manifest.xml"]).toBe(manifest("Pictures/old.png", "a.png", "b.png"));
    expect(Object.keys(parts)[0]).toBe("mimetype");
  });

  test("a new use of a picture that the other side deleted is refused", async () => {
    const ours = { "Pictures/old.png": null, "META-INF/manifest.xml": manifest() };
    const { refusal } = await mergedChanges(DRAWING, ours, {
      "content.xml": '<image href="Pictures/old.png"/>',
    });
    expect(refusal).toContain("deleted Pictures/old.png");
  });
});

describe("parts that depend on each other", () => {
  const MODEL = {
    "Document.xml": "<a/>",
    "Box.brp": "1",
    "GuiDocument.xml": '<gui><View/><Camera at="1"/></gui>',
  };
  const WORKBOOK = { "xl/workbook.bin": "1", "xl/sharedStrings.bin": "1", "xl/worksheets/sheet1.bin": "1" };

  test.each([
    ["a FreeCAD model and its shapes", MODEL, "Document.xml", "Box.brp"],
    ["a binary workbook's strings and sheets", WORKBOOK, "xl/sharedStrings.bin", "xl/worksheets/sheet1.bin"],
  ])("%s are not combined", async (_, parts, shared, dependent) => {
    const { refusal } = await mergedChanges(parts, { [shared]: "<b/>" }, { [dependent]: "2" });
    expect(refusal).toBe(`ours changed ${shared} and theirs changed ${dependent}, which depends on it`);
  });

  test("against a mere re-save, theirs is taken whole and in its order", async () => {
    const theirs = {
      "Document.xml": "<b/>",
      "New.brp": "2",
      "Box.brp": "1",
      "GuiDocument.xml": MODEL["GuiDocument.xml"],
    };
    const resaved = { ...MODEL, "GuiDocument.xml": '<gui><View/><Camera at="2"/></gui>' };
    const { bytes, conflicts } = await merged(zipOf(MODEL), zipOf(resaved), zipOf(theirs));
    expect(conflicts).toEqual([]);
    expect(Object.entries(partsOf(bytes))).toEqual(Object.entries(theirs));
  });
});
