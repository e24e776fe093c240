import { expect, test } from "vitest";
import { docx, picture } from "../../scripts/samples/docx.js";
import { png } from "../../scripts/samples/png.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

const DOCUMENT = docx(["# Plans", "An **idea**", picture("image")], {
  links: { image: ["image", "media/a.png"] },
  parts: { "word/media/a.png": { data: png() } },
});
const PDF = "%PDF-1.4\n\0\xff one\n%%EOF\n";

const show = (content, ...args) => sandbox().pipe(content, "show", "-", ...args);

test("a file is known by its content, from a path or from stdin", () => {
  const folder = sandbox().write("-report.xlsx", DOCUMENT);
  const { stdout } = folder.ok("show", "--", "-report.xlsx");
  expect(stdout).toContain("# Plans");
  expect(show(DOCUMENT).stdout).toBe(stdout);
  expect(folder.ok("show", "--as", "type", "./-report.xlsx").stdout).toBe("docx\n");
});

test.each([
  ["xml", /^==> word\/document.xml <==\n.*^ +<w:t>Plans<\/w:t>$/ms],
  ["html", /^<!doctype html>.*Plans/is],
  ["meta", /^Type: docx\n/],
])("--as %s", (view, expected) => {
  expect(show(DOCUMENT, "--as", view)).toMatchObject({ status: 0, stdout: expect.stringMatching(expected) });
});

test("JSON has spans that lead to the source, and no image bytes", () => {
  const { type, sections } = JSON.parse(show(DOCUMENT, "--as", "json").stdout);
  const { blocks } = sections[0];
  expect(type).toBe("docx");
  expect(blocks[0]).toMatchObject({ kind: "heading", level: 1, text: "Plans" });
  expect(JSON.stringify(blocks)).not.toContain('"Buffer"');
  const { part, start, end } = blocks[1].span;
  const source = partsOf(DOCUMENT)[part];
  expect(source.slice(start, end)).toMatch(/^<w:p>.*idea.*<\/w:p>$/);
});

test("JSON gives a sheet's cells", () => {
  const { sections } = JSON.parse(
    show(xlsx({ Budget: [[], ["Rent", { value: 2, formula: "1+1" }]] }), "--as", "json").stdout,
  );
  expect(sections[0].blocks.find(({ row }) => row === 2).cells).toEqual([
    { column: 1, text: "Rent" },
    { column: 2, text: "2", formula: "1+1" },
  ]);
});

test.each([
  [["gone.docx"], "gone.docx: no such file"],
  [["."], "is a directory"],
  [["--as", "pdf", "a.docx"], "Allowed choices"],
])("show %j is an error", (args, message) => {
  expect(sandbox().zipdoc("show", ...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});

test("a converter gets a file with the type's extension, and its text is shown", () => {
  const folder = sandbox().write("scan", PDF);
  folder.git("config", "--global", "zipdoc.pdf.converter", 'f() { basename "$1"; head -n 1 "$1"; }; f');
  expect(folder.ok("show", "scan").stdout).toContain("document.pdf\n%PDF-1.4\n");
});

test("a failing converter gives a warning, and the view without it", () => {
  const folder = sandbox().write("a.pdf", PDF);
  const plain = folder.ok("show", "a.pdf").stdout;
  folder.git("config", "--global", "zipdoc.pdf.converter", "echo half; echo no licence >&2; false");
  expect(folder.ok("show", "a.pdf")).toMatchObject({
    stdout: plain,
    stderr: expect.stringContaining("zipdoc.pdf.converter failed (exit 1: no licence)"),
  });
});
