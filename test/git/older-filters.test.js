import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { contentsOf } from "../support/read-zip.js";
import { repository } from "../support/sandbox.js";
import { zippeyOf } from "../support/zippey.js";

const [first, second] = [docx(["first"]), docx(["second"])];
const REZIPDOC = `[attr]textual diff merge text
[attr]reZip filter=reZip textual
[attr]zipDoc diff=zipDoc textual
[attr]reZipDoc reZip zipDoc
*.docx reZipDoc
`;

/** Two commits by Zippey, in a clone that lacks it and so holds its raw text. */
function zippeyRepository(attributesFile = ".gitattributes") {
  const repo = repository({ install: false }).write(attributesFile, "*.docx filter=zippey\n");
  repo.commit({ "a.docx": zippeyOf(first), "b.docx": zippeyOf(first) }).git("tag", "old");
  return repo.commit({ "a.docx": zippeyOf(second) });
}

function expectCheckedOut(repo, document) {
  expect(contentsOf(repo.read("a.docx"))).toEqual(contentsOf(document));
  for (const path of ["a.docx", "b.docx"]) repo.touch(path);
  expect(repo.git("status", "--porcelain", "*.docx")).toBe("");
}

test.each([
  ["ReZip", "filter=rezip", "*.docx filter=rezip diff=zipdoc\n", "java -cp ~/bin ReZip --store"],
  ["ReZipDoc", "filter=reZip", REZIPDOC, undefined],
  ["Zippey", "filter=mine", "*.docx filter=mine\n", "zippey.py e"],
])("install names %s, and replaces it only with --force", (tool, attribute, attributes, command) => {
  const repo = repository({ install: false }).write(".gitattributes", attributes);
  const name = attribute.split("=")[1];
  if (command) repo.git("config", `filter.${name}.clean`, command);
  expect(repo.ok("install").stderr).toContain(`found ${tool}'s ${attribute}; --force replaces it`);
  expect(repo.attribute("filter", "a.docx")).toBe(name);

  repo.ok("install", "--force");
  const values = ["filter", "diff", "merge", "text"].map((key) => repo.attribute(key, "a.docx"));
  expect(values).toEqual(["zipdoc", "zipdoc", "zipdoc", "unset"]);
  expect(repo.tryGit("config", `filter.${name}.clean`).stdout).toBe("");
  expect(repo.ok("install").stderr).not.toContain(tool);
  repo.ok("uninstall");
  expect(repo.text(".git/config")).not.toContain("zipdoc");
});

test.each([".gitattributes", ".git/info/attributes"])("Zippey in %s: text becomes documents", (file) => {
  const repo = zippeyRepository(file);
  repo.ok("install", "--force");
  expectCheckedOut(repo, second);
  expect(repo.git("diff", "old", "HEAD")).toMatch(/-first\n\+second/);
  expect(repo.ok("diff", "old", "HEAD").stdout).toContain("second");
});

test("commits that still name the old filter check out, in a later clone too", () => {
  const repo = zippeyRepository();
  repo.ok("install", "--force");
  repo.ok("normalize");
  const clone = repo.commit().clone("clone");
  expect(clone.ok("install").stderr).toContain("stands in for Zippey's filter=zippey");
  for (const folder of [repo, clone]) {
    folder.git("checkout", "old");
    expectCheckedOut(folder, first);
    folder.git("checkout", "main");
    expectCheckedOut(folder, second);
  }
});

test("another program under a usual name is left alone", () => {
  const repo = repository({ install: false }).write(".gitattributes", "*.docx filter=zipfilter\n");
  repo.git("config", "filter.zipfilter.clean", "cat");
  repo.ok("install", "--force");
  expect(repo.attribute("filter", "a.docx")).toBe("zipfilter");
});
