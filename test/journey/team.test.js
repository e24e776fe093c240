import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { docx } from "../../scripts/samples/docx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { isStored, partsOf } from "../support/read-zip.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

const REPORT = "report.docx";
const RENAMED = "Bericht für Zoë.docx";
const BODY = "word/document.xml";
const FIRST_DRAFT = ["We meet on Monday.", "An idea.", "Costs are low.", "Risks are few.", "The end."];

/** Packs a copy of the build, since packing the project would build it again under the other tests. */
function installPackage(folder) {
  const copy = folder.folder("package");
  for (const name of manifest.files) cpSync(join(PROJECT, name), copy.path(name), { recursive: true });
  copy.write("package.json", JSON.stringify({ ...manifest, scripts: {} }));
  const tarball = copy.must("npm", ["pack", "--silent"]).stdout.trim();
  copy.must("npm", ["install", "--global", "--offline", "--prefix", folder.path("prefix"), `./${tarball}`]);
  folder.env.PATH = `${folder.path("prefix/bin")}:${folder.env.PATH}`;
}

function reworded(document, before, after) {
  const parts = partsOf(document);
  expect(parts[BODY]).toContain(before);
  return zipOf({ ...parts, [BODY]: parts[BODY].replace(before, after) });
}

const edit = (clone, before, after, name = REPORT) =>
  clone.write(name, reworded(clone.read(name), before, after));
const wordsOf = (document) => partsOf(document)[BODY].replace(/<[^>]*>|\n/g, "");
const zipdoc = (clone, ...args) => clone.must("zipdoc", args);

function expectClean(clone, name = REPORT) {
  clone.touch(name);
  expect(clone.status()).toBe("");
}

function expectStoredAndCheckedOut(clone) {
  expect(isStored(clone.blob(`HEAD:${REPORT}`))).toBe(true);
  expect(isStored(clone.read(REPORT))).toBe(false);
  expectClean(clone);
}

/** Ada installs zipdoc in a repository that has a document already. Ben never installs it. */
function startTeam(office) {
  office.git("init", "--bare", "remote.git");
  office.git("clone", "remote.git", "ada");
  office.write(REPORT, docx(FIRST_DRAFT));
  const ada = office.folder("ada").commit({ [REPORT]: convert(office, "docx", [REPORT])(REPORT) }, "Draft");
  ada.git("zipdoc", "install");
  expect(ada.run("zipdoc", ["normalize", "--check"]).status).toBe(1);
  zipdoc(ada, "normalize");
  ada.commit({}, "Use zipdoc").git("push", "origin", "main");
  expectStoredAndCheckedOut(ada);

  office.git("clone", "remote.git", "ben");
  const ben = office.folder("ben");
  expectClean(ben);
  return { ada, ben };
}

function editAtOnceAndRebase(office, ada, ben) {
  office.write("ada.docx", reworded(ada.read(REPORT), "An idea", "A plan"));
  office.write("ben.docx", reworded(ben.read(REPORT), "Monday", "Tuesday"));
  const saved = convert(office, "docx", ["ada.docx", "ben.docx"]);
  ben.commit({ [REPORT]: saved("ben.docx") }, "Move the meeting").git("push");
  ada.write(REPORT, saved("ada.docx"));
  expect(ada.git("diff")).toMatch(/^-An idea\..*\n\+A plan\./m);
  ada.commit({}, "Make a plan").git("pull", "--rebase");
  expect(wordsOf(ada.read(REPORT))).toContain("Tuesday.A plan.");
  expectStoredAndCheckedOut(ada);
}

function stashAndRevert(ada) {
  edit(ada, "are low", "are high").git("stash");
  expectClean(ada);
  ada.git("revert", "--no-edit", "HEAD~");
  ada.git("stash", "pop");
  expect(wordsOf(ada.read(REPORT))).toContain("Monday.A plan.Costs are high.");
  expect(ada.git("zipdoc", "diff")).toContain("[-low-]{+high+}");
  ada.commit({}, "Raise the costs");
}

function renameAndBlame(ada) {
  ada.git("mv", REPORT, RENAMED);
  edit(ada, "The end", "Ende", RENAMED).commit({}, "Translate");
  expect(zipdoc(ada, "diff", "HEAD~", "HEAD").stdout).toContain(`${RENAMED} (renamed from ${REPORT})`);
  const blame = ada.git("blame", "--line-porcelain", RENAMED);
  expect(blame).toMatch(/^summary Make a plan\n(.+\n){1,2}\tA plan\./m);
  ada.git("mv", RENAMED, REPORT);
  ada.commit({}, "Restore the name").git("push");
}

function conflictAndResolve(office, ada, ben) {
  ben.git("pull");
  edit(ben, "are few", "are many").commit().git("push");
  edit(edit(ada, "are few", "are none"), "A plan", "A good plan").commit();
  const pull = ada.tryGit("pull", "--no-rebase");
  expect(pull.stderr).toMatch(/ours: +none\n +theirs: +many/);
  expect(ada.status()).toBe(`UU ${REPORT}`);
  office.write("conflicted.docx", ada.read(REPORT));
  expect(`${convert(office, "txt", ["conflicted.docx"])("conflicted.docx")}`).toMatch(/good plan.*many/s);

  zipdoc(ada, "merge", "--theirs", REPORT);
  ada.commit({}, "Merge").git("push");
  expectStoredAndCheckedOut(ada);
  ben.git("pull");
  expect(wordsOf(ben.read(REPORT))).toBe("We meet on Monday.A good plan.Costs are high.Risks are many.Ende.");
  expectClean(ben);
}

function archive(ada) {
  const exported = ada.folder("../exported");
  exported.must("tar", ["-x"], { input: ada.must("git", ["archive", "HEAD"]).bytes });
  expect(exported.read(REPORT)).toEqual(ada.must("git", ["cat-file", "--filters", `HEAD:${REPORT}`]).bytes);
  expect(isStored(exported.read(REPORT))).toBe(false);
}

function useSubmodule(office) {
  const parent = office.folder("parent");
  parent.git("init");
  zipdoc(parent, "install");
  parent.git("-c", "protocol.file.allow=always", "submodule", "add", "../remote.git", "papers");
  expect(parent.run("zipdoc", ["doctor"]).stdout).toContain(" git -C papers zipdoc install\n");
  parent.git("-C", "papers", "zipdoc", "install");
  zipdoc(parent, "doctor");
  expectStoredAndCheckedOut(edit(parent.folder("papers"), "Monday", "Friday").commit());
  expect(parent.git("diff", "--submodule=diff")).toContain("+We meet on Friday.");
}

function useWorkTree(ada) {
  ada.git("worktree", "add", "../review");
  const review = edit(ada.folder("../review"), "Monday", "Sunday").commit();
  expectStoredAndCheckedOut(review);
  ada.git("merge", "review");
  expect(wordsOf(ada.read(REPORT))).toContain("Sunday");
  return review;
}

function uninstall(ada, review) {
  ada.git("worktree", "add", "../draft");
  const draft = edit(ada.folder("../draft"), "Sunday", "Saturday");
  zipdoc(ada, "uninstall");
  expect(ada.git("config", "--list", "--name-only")).not.toContain("zipdoc");
  expectClean(ada);
  expectClean(review);
  expect(wordsOf(draft.read(REPORT))).toContain("Saturday");
}

describeWith(["soffice", "npm", "tar"], "a team with core.autocrlf=true", () => {
  test("shares a document through the installed package, from install to uninstall", async () => {
    const office = sandbox();
    installPackage(office);
    office.git("config", "--global", "core.autocrlf", "true");
    expect(office.git("zipdoc", "help", "merge")).toContain("Usage: zipdoc merge");

    const { ada, ben } = startTeam(office);
    const steps = [
      () => editAtOnceAndRebase(office, ada, ben),
      () => stashAndRevert(ada),
      () => renameAndBlame(ada),
      () => conflictAndResolve(office, ada, ben),
      () => archive(ada),
      () => useSubmodule(office),
      () => uninstall(ada, useWorkTree(ada)),
    ];
    for (const step of steps) {
      // Without a pause, a worker on a busy machine misses Vitest's calls.
      await new Promise(setImmediate);
      step();
    }
  });
});
