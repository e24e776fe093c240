import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docx, run, table } from "../../scripts/samples/docx.js";
import { odfTable, odt, openDocument } from "../../scripts/samples/odf.js";
import { findConflictMarks } from "../../src/merge/conflict-marks.ts";
import { redlineOf } from "../../src/merge/redline.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";
import { writeArchive } from "../../src/zip/write.ts";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { BASE, editedPairs, linesOf, WRITERS } from "../support/report-model.js";
import { PROJECT, repository, sandbox } from "../support/sandbox.js";

async function redline(ours, theirs) {
  const { pack, ...told } = await redlineOf({ ours, theirs }, "Ann");
  const bytes = readAll(await writeArchive(pack.archive));
  const parts = Object.fromEntries(pack.parts.map(({ name, data }) => [name, data.toString()]));
  return { ...told, bytes, parts, xml: parts["word/document.xml"] ?? parts["content.xml"] };
}

function readTracked(files, extension) {
  const folder = sandbox();
  const names = files.map((_, index) => `${index}.${extension}`);
  for (const [index, name] of names.entries()) folder.write(name, files[index]);
  return JSON.parse(folder.must("python3", [join(PROJECT, "test/support/read_tracked.py"), ...names]).stdout);
}

const p = (...content) => `<w:p>${content.join("")}</w:p>`;
const step = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const fieldStart = (code) =>
  `${step("begin")}<w:r><w:instrText>${code}</w:instrText></w:r>${step("separate")}`;
const textsIn = (xml, name) =>
  Array.from(xml.matchAll(new RegExp(`<${name} [^>]*[^/]>(.*?)</${name}>`, "g")), ([, inner]) =>
    inner.replace(/<.*?>/g, ""),
  );

describeWith(["python3"], "accepting all gives the new version, and rejecting all the old", () => {
  test.each(["docx", "odt"])("after random edits of a %s file", async (extension) => {
    const reports = editedPairs(11, 40).flatMap(({ ours, theirs }) => [
      [BASE, ours],
      [ours, theirs],
    ]);
    const results = [];
    for (const pair of reports) results.push((await redline(...pair.map(WRITERS[extension]))).bytes);
    const plain = (report) => linesOf(report).map((line) => line.replace("# ", ""));
    expect(readTracked(results, extension)).toEqual(
      reports.map(([old, current]) => ({ accepted: plain(current), rejected: plain(old) })),
    );
    expect(results.flatMap((bytes) => findConflictMarks(bufferSource(bytes)))).toEqual([]);
  });

  test.each([
    ["docx", docx, table],
    ["odt", odt, odfTable],
  ])("for a new column in %s", async (extension, write, grid) => {
    const { bytes } = await redline(
      write([grid([["a", "b"]]), "end"]),
      write([grid([["a", "x", "b"]]), "end"]),
    );
    expect(readTracked([bytes], extension)).toEqual([
      { accepted: ["a|x|b", "end"], rejected: ["a|b", "end"] },
    ]);
  });

  test("with Word's earlier tracked changes accepted", async () => {
    const by = 'w:id="1" w:author="Bob"';
    const current = docx([
      p(
        `<w:pPr><w:rPr><w:del ${by}/></w:rPr></w:pPr>`,
        run("one "),
        `<w:del ${by}><w:r><w:delText>two</w:delText></w:r></w:del>`,
      ),
      p(`<w:ins ${by}>${run("three")}</w:ins>`),
    ]);
    const { bytes, xml, accepted } = await redline(docx(["one two"]), current);
    expect(readTracked([bytes], "docx")).toEqual([{ accepted: ["one three"], rejected: ["one two"] }]);
    expect(xml).not.toContain("Bob");
    expect(accepted).toEqual(["theirs"]);
  });

  test("with Writer's earlier tracked changes accepted", async () => {
    const record =
      '<text:tracked-changes><text:changed-region text:id="c"><text:deletion><office:change-info/><text:p>two</text:p></text:deletion></text:changed-region></text:tracked-changes>';
    const current = odt([record, '<text:p>one <text:change text:change-id="c"/>three</text:p>']);
    const { bytes, accepted } = await redline(odt(["one two"]), current);
    expect(readTracked([bytes], "odt")).toEqual([{ accepted: ["one three"], rejected: ["one two"] }]);
    expect(accepted).toEqual(["theirs"]);
  });
});

test("only the changed words are marked, and no comment is added", async () => {
  const { xml, parts, untracked } = await redline(docx(["Pay 10 euros", "Gone"]), docx(["Pay 20 euros"]));
  expect(textsIn(xml, "w:del")).toEqual(["10", "Gone"]);
  expect(textsIn(xml, "w:ins")).toEqual(["20"]);
  expect(parts).not.toHaveProperty(["word/comments.xml"]);
  expect(untracked).toEqual([]);
});

test("Word's formats of runs, paragraphs and cells are tracked as such", async () => {
  const shaded = table([["a"]]).replace(
    "<w:tc>",
    '<w:tc><w:tcPr><w:shd w:val="clear" w:fill="FF0000"/></w:tcPr>',
  );
  const { xml } = await redline(
    docx([table([["a"]]), "Title", "one two"]),
    docx([shaded, "# Title", "one **two**"]),
  );
  expect(xml.match(/(?<=<w:)(ins|del|\w+Change)\b/g)).toEqual(["tcPrChange", "pPrChange", "rPrChange"]);
});

test("a changed field is replaced whole, also across paragraphs", async () => {
  const link = (text) => p(run("See "), fieldStart("HYPERLINK x"), run(text), step("end"));
  const contents = (first) => [p(fieldStart("TOC"), run(first)), p(run("Last"), step("end"))];
  const { xml } = await redline(
    docx([...contents("One"), link("this page")]),
    docx([...contents("Two"), link("that page")]),
  );
  expect(textsIn(xml, "w:del").join("")).toBe("TOCOneLastHYPERLINK xthis page");
  expect(textsIn(xml, "w:ins").join("")).toBe("TOCTwoLastHYPERLINK xthat page");
});

test("a bookmark goes along with moved text", async () => {
  const target = p('<w:bookmarkStart w:id="1" w:name="here"/>', run("Target"), '<w:bookmarkEnd w:id="1"/>');
  const { xml } = await redline(docx([target, "one", "two"]), docx(["one", "two", target]));
  expect(xml.match(/bookmarkStart|two|bookmarkEnd/g)).toEqual(["two", "bookmarkStart", "bookmarkEnd"]);
});

test("an earlier tracked deletion may hold one end of a range", async () => {
  const deleted = '<w:del w:id="1" w:author="Bob"><w:permStart w:id="2"/></w:del>';
  const { xml } = await redline(docx(["one"]), docx([p(deleted, run("two"), '<w:permEnd w:id="2"/>')]));
  expect(textsIn(xml, "w:ins")).toEqual(["two"]);
  expect(xml).not.toContain("w:perm");
});

test("headers and footnotes are tracked", async () => {
  const version = (word) =>
    docx(
      [
        p(run("Text"), '<w:r><w:footnoteReference w:id="1"/></w:r>'),
        '<w:sectPr><w:headerReference w:type="default" r:id="header"/></w:sectPr>',
      ],
      {
        inner: {
          hdr: p(run(`Draft ${word}`)),
          footnotes: `<w:footnote w:id="1">${p(run(`See the long chapter ${word}`))}</w:footnote>`,
        },
      },
    );
  const { parts } = await redline(version("one"), version("two"));
  for (const name of ["word/header.xml", "word/footnotes.xml"])
    expect([textsIn(parts[name], "w:del"), textsIn(parts[name], "w:ins")]).toEqual([["one"], ["two"]]);
});

test("the command lists what it cannot track", () => {
  const styles = '<w:style w:type="paragraph" w:styleId="Note"><w:name w:val="Note"/></w:style>';
  const folder = sandbox()
    .write("a.docx", docx(["one"]))
    .write("b.docx", docx(["two"], { styles }));
  const { status, stderr } = folder.zipdoc("diff", "a.docx", "b.docx", "--redline", "r.docx", "--exit-code");
  expect(status).toBe(1);
  expect(stderr).toContain("not tracked, and as in the new version: styles");
  expect(partsOf(folder.read("r.docx"))["word/styles.xml"]).toContain("Note");
});

test("the author is the one given, or the newer commit's, or git's user", () => {
  const repo = repository().commit({ "a.docx": docx(["one"]) });
  repo
    .write("a.docx", docx(["two"]))
    .write("notes.txt", "new")
    .git("add", "-A");
  repo.git("commit", "-m", "Edit", "--author", "Zoë <zoe@example.com>");
  repo.write("a.docx", docx(["three"]));
  const authorOf = (...args) => {
    repo.ok("diff", "--redline", "../r.docx", ...args);
    return /w:author="(.*?)"/.exec(partsOf(repo.read("../r.docx"))["word/document.xml"])[1];
  };
  for (const range of [["HEAD~", "HEAD"], ["HEAD~..HEAD"], ["HEAD~...HEAD"], ["HEAD^!", "--", "a.docx"]])
    expect(authorOf(...range)).toBe("Zoë");
  expect(authorOf("HEAD")).toBe("Test");
  expect(authorOf("--author", "A & B")).toBe("A &amp; B");

  expect(repo.zipdoc("diff", "HEAD^!", "--redline", "a.docx").stderr).toContain("name another file");
  expect(repo.read("a.docx")).toEqual(docx(["three"]));
});

test.each([
  ["old/a.ods new/a.ods --redline r.ods", "only docx and odt"],
  ["old/a.docx new/a.odt --redline r.docx", "the old version is docx and the new one odt"],
  ["old new --redline r.docx", "2 documents changed; name one of a.docx, a.odt"],
  ["old/a.docx new/a.docx --redline new/../old/a.docx", "name another file"],
  ["old/a.docx new/a.docx --redline r.odt", "ends in .docx"],
  ["old/a.docx new/a.docx --redline r.docx --author ours", "conflict marks"],
  ["old/a.docx new/a.docx --author Ann", "--author needs --redline"],
])("diff %s is refused", (args, message) => {
  const folder = sandbox();
  for (const side of ["old", "new"]) {
    folder.write(`${side}/a.docx`, docx([side])).write(`${side}/a.odt`, odt([side]));
    folder.write(`${side}/a.ods`, openDocument("spreadsheet", odfTable([[side]])));
  }
  const { status, stderr } = folder.zipdoc("diff", ...args.split(" "));
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(["r.docx", "r.odt", "r.ods"].filter((name) => existsSync(folder.path(name)))).toEqual([]);
  expect(folder.read("old/a.docx")).toEqual(docx(["old"]));
});

describeWith(["soffice", "python3"], "LibreOffice", () => {
  test("reads both formats' tracked changes", async () => {
    const [old, current] = [
      ["Pay 10 euros", "Gone", "End"],
      ["New", "Pay 20 euros", "End"],
    ];
    const folder = sandbox();
    folder.write("word.docx", (await redline(docx(old), docx(current))).bytes);
    folder.write("writer.odt", (await redline(odt(old), odt(current))).bytes);
    const names = ["word.docx", "writer.odt"];
    const expected = { accepted: current, rejected: old };
    expect(readTracked(names.map(convert(folder, "docx", names)), "docx")).toEqual([expected, expected]);
  });
});
