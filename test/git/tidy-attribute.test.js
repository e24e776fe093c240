import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { entriesOf } from "../../scripts/fuzz/properties.js";
import { docx } from "../../scripts/samples/docx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { TIDY_RULES } from "../../src/formats/tidy/rules.ts";
import { cleaned } from "../support/filters.js";
import { isStored } from "../support/read-zip.js";
import { repository } from "../support/sandbox.js";

const DOCUMENT = docx(["First"]);

test("--tidy sets, replaces and removes a pattern's rules, and spells out all", () => {
  const repo = repository();
  const lines = repo.text(".gitattributes").split("\n").length;
  repo.ok("track", "--tidy", "all", "*.docx");
  expect(repo.attribute("zipdoc-tidy", "A.DOCX")).toBe(TIDY_RULES.join(","));
  repo.ok("track", "--tidy", "indent,noise", "*.docx");
  expect(repo.ok("track").stdout).toContain("*.docx (.gitattributes) zipdoc-tidy=noise,indent\n");
  expect(repo.text(".gitattributes").split("\n")).toHaveLength(lines);
  repo.ok("track", "--no-tidy", "signed/*.docx");
  expect(repo.attribute("zipdoc-tidy", "signed/a.docx")).toBe("unset");
  expect(repo.zipdoc("track", "--tidy", "nois", "*.docx").stderr).toContain('"nois" is not a tidy rule');
});

test("turning rules on or off leaves no file modified, and keeps an edit", async () => {
  const repo = repository().commit({ "old.docx": DOCUMENT, "edited.docx": DOCUMENT });
  const modified = () => {
    for (const name of ["old.docx", "new.docx"]) repo.touch(name);
    return repo.git("diff", "--name-only", "--", "*.docx");
  };
  repo.ok("track", "--tidy", "all", "*.docx");
  repo.commit({ "new.docx": DOCUMENT });
  expect(repo.blob("HEAD:new.docx")).not.toEqual(await cleaned(DOCUMENT));
  expect(modified()).toBe("");

  const edit = docx(["Second"]);
  repo.write("edited.docx", edit).ok("track", "--no-tidy", "*.docx");
  expect(modified()).toBe("edited.docx");
  expect(repo.read("edited.docx")).toEqual(edit);
});

test("an unknown rule stops add, normalize and doctor, but no checkout", () => {
  const repo = repository().commit({ "a.docx": DOCUMENT });
  repo.git("branch", "first");
  repo
    .commit({ "a.docx": docx(["Second"]) })
    .write(".git/info/attributes", "*.docx zipdoc-tidy=noise,newer\n");
  repo.touch("a.docx");
  repo.git("checkout", "first");
  rmSync(repo.path("a.docx"));
  repo.git("checkout", "--", "a.docx");
  expect(isStored(repo.read("a.docx"))).toBe(false);

  const message = '"newer" is not a tidy rule';
  expect(repo.write("a.docx", docx(["Third"])).tryGit("add", "a.docx").stderr).toContain(message);
  expect(repo.zipdoc("normalize")).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(repo.zipdoc("doctor")).toMatchObject({ status: 1, stdout: expect.stringContaining(message) });
});

test.each(["utf8", "utf16le"])(
  "a sheet in %s that was stored under refs stays unmodified without it",
  async (encoding) => {
    const parts = Object.fromEntries(
      await entriesOf(
        xlsx({
          Sums: [
            [1, 2],
            [3, 4],
          ],
        }),
      ),
    );
    const sheet = "xl/worksheets/sheet1.xml";
    parts[sheet] = Buffer.from(`\ufeff${parts[sheet]}`, encoding);
    const repo = repository();
    repo.ok("track", "--tidy", "refs", "*.xlsx");
    repo.commit({ "a.xlsx": zipOf(parts) });
    expect(repo.blob("HEAD:a.xlsx").includes(Buffer.from("zipdoc:refs", encoding))).toBe(true);

    rmSync(repo.path("a.xlsx"));
    repo.git("checkout", "--", "a.xlsx");
    repo.ok("track", "--no-tidy", "*.xlsx");
    repo.touch("a.xlsx");
    expect(repo.git("diff", "--name-only", "--", "a.xlsx")).toBe("");
  },
);
