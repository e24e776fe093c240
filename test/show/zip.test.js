import { describe, expect, it } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { png } from "../../scripts/samples/png.js";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { partTexts } from "../../src/formats/part-texts.ts";
import { recogniseType } from "../../src/formats/read-outline.ts";
import { cleaned } from "../support/filters.js";
import { partsOf } from "../support/read-zip.js";
import { shown, shownLines } from "../support/shown.js";

const nested = (depth) => (depth ? zipOf({ "in.zip": nested(depth - 1) }) : zipOf({ "a.txt": "core\n" }));

describe("a zip with no reader of its own", () => {
  it.each(["utf8", "utf16le"])(
    "lays out JSON in %s, with the JSON and the source in its strings",
    async (encoding) => {
      const inner = JSON.stringify({ config: JSON.stringify({ x: 1 }), measure: "SUM(\n  a)", none: [] });
      const json = `{"id":12345678901234567890,"list":[${inner}]}`;
      const lines = await shownLines(zipOf({ Layout: Buffer.from(json, encoding) }));
      expect(lines.slice(1)).toEqual([
        ...["{", '  "id": 12345678901234567890', '  "list": [', "    {"],
        ...['      "config": (JSON in a string)', "        {", '          "x": 1', "        }"],
        ...['      "measure": (text)', "        | SUM(", "        |   a)"],
        ...['      "none": []', "    }", "  ]", "}"],
      ]);
    },
  );

  it("shows attributes in one order", async () => {
    const project = (attributes) =>
      shownLines(zipOf({ "a.qgs": `<a ${attributes}><b ${attributes}>x</b></a>` }));
    expect(await project('y="1" x="2"')).toEqual(await project('x="2" y="1"'));
    expect(await project('y="1" x="2"')).toContain('  <b x="2" y="1">x</b>');
  });

  it("shows Power Query's source, in Power BI and in a workbook", async () => {
    const formulas = zipOf({ "Formulas/Section1.m": "section Section1;\r\nshared Rate = 2;" });
    const mashup = Buffer.concat([Buffer.alloc(8), formulas, Buffer.alloc(12)]);
    mashup.writeUInt32LE(formulas.length, 4);
    const item = Buffer.from(`\ufeff<DataMashup>${mashup.toString("base64")}</DataMashup>`, "utf16le");
    const workbook = zipOf({ ...partsOf(xlsx({ S: [[1]] })), "customXml/item1.xml": item });
    for (const file of [zipOf({ DataMashup: mashup }), workbook])
      expect(await shown(file)).toContain("# Power Query: Section1.m\nsection Section1;\nshared Rate = 2;");
  });

  it("lists its parts by name", async () => {
    const zip = zipOf({
      "z.txt": "one\ntwo\n",
      "a.xml": "<a><b>x</b></a>",
      "p.png": png(0, 3),
      "q.bin": "\0\x01",
    });
    expect(await shownLines(zip)).toEqual([
      ...["# Part: a.xml", "<a>", "  <b>x</b>", "</a>", ""],
      ...["# Part: p.png", expect.stringMatching(/^\[image png 3×3 \w{8}\]$/), ""],
      ...["# Part: q.bin", expect.stringMatching(/^\[binary, 2 B, \w{8}\]$/), ""],
      ...["# Part: z.txt", "one", "two"],
    ]);
  });

  it("shows changes that are not in the words", async () => {
    const entry = { name: "run.sh", data: "a\n" };
    const zips = [
      ...[{}, { data: "a\r\n" }, { data: "a" }, { mode: 0o100755 }, { comment: "c" }].map((change) =>
        rawZip([{ ...entry, ...change }]),
      ),
      rawZip([entry], { comment: "c" }),
      rawZip([entry, { name: "empty/", method: 0 }]),
      rawZip([entry, { name: "metadata/thumbnail.png", data: png() }]),
    ];
    expect(new Set(await Promise.all(zips.map((zip) => shown(zip)))).size).toBe(zips.length);
  });

  it("opens inner zips three deep, and shows the same for the stored form", async () => {
    expect(await shownLines(nested(3))).toEqual(["# in.zip › in.zip › in.zip › Part: a.txt", "core"]);
    expect(await shown(await cleaned(nested(3)))).toBe(await shown(nested(3)));
    expect(await shown(nested(4))).toContain("[binary");
  });

  it.each([
    ["vsdx", { "visio/document.xml": "<a/>" }],
    ["slx", { "simulink/blockdiagram.xml": "<a/>" }],
    ["fcstd", { "Document.xml": "<a/>" }],
    ["3mf", { "3D/3dmodel.model": "<a/>" }],
    ["kra", { mimetype: "application/x-krita" }],
    ["xlsb", { "xl/workbook.bin": "" }],
    ["odg", { mimetype: "application/vnd.oasis.opendocument.graphics" }],
    ["jar", { "META-INF/MANIFEST.MF": "" }],
    ["zip", { "a.txt": "" }],
  ])("is recognised as %s", async (type, parts) => {
    expect(await recogniseType(zipOf(parts))).toBe(type);
  });

  it("hides what Simulink rewrites on a save, but not an edit", async () => {
    const model = (save, { gain = 1, title = "A" } = {}) => {
      const parts = Object.entries({
        "metadata/coreProperties.xml": `<p><dc:title>${title}</dc:title><dcterms:modified>${save}</dcterms:modified></p>`,
        "metadata/thumbnail.png": png(save),
        "simulink/blockdiagram.xml": `<M><P Name="RTWModifiedTimeStamp">${save}</P><P Name="Gain">${gain}</P></M>`,
      });
      return shown(zipOf(Object.fromEntries(save % 2 ? parts.reverse() : parts)));
    };
    expect(await model(1)).toBe(await model(2));
    expect(await model(1, { gain: 2 })).toContain('<P Name="Gain">2</P>');
    expect(await model(1, { title: "B" })).toContain("<dc:title>B</dc:title>");
  });
});

describe("a zip that clean refuses", () => {
  const document = docx(["An idea"]);

  it.each([
    ["before", (bytes) => Buffer.concat([Buffer.from(bytes), document])],
    ["after", (bytes) => Buffer.concat([document, Buffer.from(bytes)])],
  ])("is read despite bytes %s it, which count in a digest", async (_, withBytes) => {
    expect(await shownLines(withBytes("stray"))).toContain("An idea");
    expect(await shown(withBytes("stray"))).not.toBe(await shown(withBytes("other")));
  });

  it("is read despite backslashes, legacy names and duplicates", async () => {
    const zip = rawZip([
      { name: "a\\b.txt", data: "1\n" },
      { name: Buffer.from("caf\x82", "latin1"), flags: 0, data: "2\n" },
      { name: "twice", data: "3\n" },
      { name: "twice", data: "4\n" },
    ]);
    expect((await shownLines(zip)).join("|")).toBe(
      "# Part: a/b.txt|1||# Part: café|2||# Part: twice|3||# Part: twice|4",
    );
  });
});

describe("an embedded document", () => {
  const holding = (number) =>
    docx(["Outer"], { parts: { [`word/embeddings/Note${number}.docx`]: { data: docx(["Inner"]) } } });

  it("follows its host, under a title that has no number", async () => {
    const lines = await shownLines(holding(7));
    expect(lines[lines.indexOf("Inner") - 1]).toBe("# Embedded Note.docx");
    expect(await shown(holding(2))).toBe(await shown(holding(7)));
  });

  it("shows the same in the stored form", async () => {
    expect(await shown(await cleaned(holding(1)))).toBe(await shown(holding(1)));
  });
});

describe("parts as text", () => {
  it("gives every part, with inner zips opened and malformed XML as it is", () => {
    const zip = zipOf({ "b.xml": "<a><b>\n", "in.zip": zipOf({ "a.xml": "<a><t>x</t></a>" }), c: "\0" });
    expect(partTexts(zip, { indent: false })).toEqual([
      { name: "b.xml", text: "<a><b>\n" },
      { name: "in.zip/a.xml", text: "<a>\n<t>x</t>\n</a>\n" },
      { name: "c", text: expect.stringMatching(/^\[binary, 1 B, \w{8}\]\n$/) },
    ]);
  });

  it("gives one entry for a file that is not a zip", () => {
    expect(partTexts(Buffer.from("<a><b/></a>"), { indent: true })).toEqual([
      { name: "", text: "<a>\n  <b/>\n</a>\n" },
    ]);
  });
});
