import { execFile } from "node:child_process";
import { chmodSync } from "node:fs";
import { createServer } from "node:http";
import { promisify } from "node:util";
import { expect, it, onTestFinished } from "vitest";
import { docx, paragraph } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { png } from "../../scripts/samples/png.js";
import { pptx } from "../../scripts/samples/pptx.js";
import { findPrograms, run } from "../../src/cli/diff/pictures/programs.ts";
import { describeWith } from "../support/programs.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";

const ARGS = ["diff", "old", "new", "--html", "-", "--pictures"];
/** LibreOffice is slow enough for a blocked worker to miss Vitest's calls. */
const zipdoc = ({ root, env }, args) =>
  promisify(execFile)(process.execPath, [LAUNCHER, ...args], { cwd: root, env });
const captionsIn = (html) => Array.from(html.matchAll(/<figcaption>(.*?)</g), ([, caption]) => caption);

describeWith(["soffice", "pdftoppm", "pdftotext"], "diff --pictures", () => {
  it("draws an edited and an inserted slide from git, and none of those after them", async () => {
    const slide = (title, text = `All about ${title}`) => ({ title, body: [text] });
    const repo = repository().write(
      "deck.pptx",
      pptx(["Apples", "Boats", "Cars"].map((title) => slide(title))),
    );
    repo.commit();
    repo.write(
      "deck.pptx",
      pptx([slide("Apples", "All about red Apples"), slide("News", "Fresh"), slide("Boats"), slide("Cars")]),
    );
    const { stdout } = await zipdoc(repo, ["diff", "--html", "-", "--pictures"]);
    expect(captionsIn(stdout)).toEqual(["Before: slide 1", "After: slide 1", "Added: slide 2"]);
  }, 120_000);

  it("passes over new page numbers, and marks only the changed line", async () => {
    const number = '<w:p><w:fldSimple w:instr="PAGE"><w:r><w:t>1</w:t></w:r></w:fldSimple></w:p>';
    const pageBreak = '<w:p><w:r><w:br w:type="page"/></w:r></w:p>';
    const pages = (...texts) =>
      docx(texts.flatMap((text, index) => [index ? pageBreak : "", number, paragraph(text)].filter(Boolean)));
    const folder = sandbox()
      .write("old", pages("Title", "Apples grow", "Boats float", "Cars drive on the left"))
      .write("new", pages("Title", "Preface", "Apples grow", "Boats float", "Cars drive on the right"));
    const { stdout } = await zipdoc(folder, ARGS);
    expect(captionsIn(stdout)).toEqual(["Added: page 2", "Before: page 4", "After: page 5"]);
    const heights = Array.from(stdout.matchAll(/<rect [^>]*height="([\d.]+)%"/g), ([, height]) =>
      Number(height),
    );
    expect(heights.map((height) => height < 5)).toEqual([false, true, true]);
  }, 120_000);

  it("loads nothing that a document links to", async () => {
    const requests = [];
    const server = createServer((request, response) => {
      requests.push(request.url);
      response.end(png(0, 8));
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => server.close());
    const address = `http://127.0.0.1:${server.address().port}`;
    const links = [
      `<text:p><draw:frame svg:width="2cm" svg:height="2cm"><draw:image xlink:href="${address}/a.png"/></draw:frame></text:p>`,
      `<text:section text:name="S"><text:section-source xlink:href="${address}/b.odt"/><text:p>Kept</text:p></text:section>`,
    ];
    const folder = sandbox()
      .write("old", odt(["old text", ...links]))
      .write("new", odt(["new text", ...links]));
    const { stdout } = await zipdoc(folder, ARGS);
    expect(captionsIn(stdout)).toEqual(["Before: page 1", "After: page 1"]);
    expect(requests).toEqual([]);
  }, 120_000);
});

it("says what to install", () => {
  const folder = sandbox()
    .write("old", docx(["a"]))
    .write("new", docx(["b"]));
  const { status, stderr } = folder.run(process.execPath, [LAUNCHER, ...ARGS], {
    env: { PATH: folder.root },
  });
  expect(status).toBe(2);
  expect(stderr).toMatch(/--pictures needs .*poppler \(\w+ install poppler/);
});

it.each([
  ["win32", "LibreOffice/program/soffice.exe", ".exe"],
  ["darwin", "Applications/LibreOffice.app/Contents/MacOS/soffice", ""],
])("finds LibreOffice outside PATH on %s", (system, soffice, suffix) => {
  const folder = sandbox();
  for (const name of [soffice, `pdftoppm${suffix}`, `pdftotext${suffix}`])
    chmodSync(folder.write(name, "").path(name), 0o755);
  const env = { PATH: folder.root, HOME: folder.root, ProgramFiles: folder.root };
  expect(findPrograms(env, system).soffice).toContain(soffice);
});

it("ends a program that takes too long", async () => {
  const waiting = run(process.execPath, ["-e", "setInterval(() => {}, 1000)"], sandbox().root, 0.2);
  await expect(waiting).rejects.toThrow("took more than 0.2 s");
});
