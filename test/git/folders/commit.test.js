import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../../scripts/samples/docx.js";
import { xlsx } from "../../../scripts/samples/xlsx.js";
import {
  BODY,
  bodyOf,
  editByHand,
  expectAllInStep,
  expectCommitted,
  folderRepository,
  save,
  withoutHooks,
} from "../../support/folder-mode.js";

test("every form of commit takes the folder along with the document", () => {
  const repo = folderRepository();
  const forms = [
    ["-am", "x"],
    ["-m", "x", "a.docx"],
    ["-m", "x", "--include", "a.docx"],
    ["-a", "--amend", "--no-edit"],
  ];
  for (const [index, form] of forms.entries()) {
    save(repo, `Edit ${index}`).git("commit", ...form);
    expectCommitted(repo, `Edit ${index}`);
    expectAllInStep(repo);
  }
});

test("the folder follows the staged document, not the work file", () => {
  const repo = save(folderRepository(), "Staged");
  repo.git("add", "a.docx");
  save(repo, "Later").git("commit", "-m", "x");
  expectCommitted(repo, "Staged");
  expect(repo.status()).toBe(" M a.docx");
  expect(bodyOf(repo)).toContain("Later");
});

test("a commit that leaves the document out leaves its folder out", () => {
  const repo = save(folderRepository().commit({ "notes.txt": "" }), "Private");
  repo.git("add", "a.docx");
  repo.write("notes.txt", "edited").git("commit", "-m", "x", "notes.txt");
  expect(repo.git("show", "--name-only", "--format=")).toBe("notes.txt");
  expect(repo.status()).toBe("M  a.docx");
});

test("a hand edit reaches the document at the next commit", () => {
  const repo = editByHand(folderRepository(), "First", "By hand");
  repo.git("commit", "-am", "x");
  expectCommitted(repo, "By hand");
  expect(bodyOf(repo)).toContain("By hand");
  expectAllInStep(repo);
});

test("a hand edit that is not staged reaches the work file, and no commit", () => {
  const repo = editByHand(folderRepository().commit({ "notes.txt": "" }), "First", "By hand");
  repo.write("notes.txt", "edited").git("commit", "-m", "x", "notes.txt");
  expectCommitted(repo, "First");
  expect(bodyOf(repo)).toContain("By hand");
});

test("sync carries a hand edit over, unless the document is open in a program", () => {
  const repo = editByHand(folderRepository(), "First", "By hand").write("~$a.docx", "lock");
  expect(repo.zipdoc("sync")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("open in another"),
  });
  rmSync(repo.path("~$a.docx"));
  repo.ok("sync");
  expect(bodyOf(repo)).toContain("By hand");
});

test("a hand edit that a colleague committed without zipdoc is reported, and sync carries it over", () => {
  const repo = folderRepository();
  const colleague = editByHand(repo.clone("colleague"), "First", "In the browser").commit();
  repo.git("pull", colleague.root);
  expect(repo.zipdoc("normalize", "--check").status).toBe(1);
  repo.ok("sync");
  expectCommitted(repo.commit(), "In the browser");
  expectAllInStep(repo);
});

test.each([
  ["document", "Mine", "a.docx.d.orig"],
  ["folder", "By hand", "a.docx.orig"],
])("when both sides changed, neither is touched until the user keeps the %s", (side, text, backup) => {
  const repo = editByHand(save(folderRepository(), "Mine"), "First", "By hand");
  const mine = repo.read("a.docx");
  expect(repo.tryGit("commit", "-am", "x").stderr).toContain("both the document and its folder");
  expect(repo.zipdoc("sync").status).toBe(1);
  expect(repo.zipdoc("doctor").status).toBe(1);
  expect(repo.read("a.docx")).toEqual(mine);
  expect(repo.text(BODY)).toContain("By hand");
  repo.ok("sync", "--keep", side, "a.docx");
  expect(existsSync(repo.path(backup))).toBe(true);
  repo.git("commit", "-m", "x");
  expectCommitted(repo, text);
});

test("a commit without the hook leaves a stale folder, which is reported and mended", () => {
  const repo = save(folderRepository(), "Second");
  repo.git("commit", "--no-verify", "-am", "x");
  const check = repo.zipdoc("normalize", "--check", "--json");
  expect([check.status, JSON.parse(check.stdout).staleFolders]).toEqual([1, ["a.docx.d"]]);
  expect(repo.zipdoc("doctor").stdout).toContain("a.docx.d is stale");
  repo.ok("sync");
  expectCommitted(repo.commit(), "Second");
  expectAllInStep(repo);
});

test("a stale folder is never taken for a hand edit", () => {
  const repo = save(folderRepository(), "Second").commit();
  withoutHooks(repo, "checkout", "HEAD~", "--", "a.docx.d");
  repo.git("commit", "-m", "x");
  expectCommitted(repo, "Second");
  expect(bodyOf(repo)).toContain("Second");
});

test("renames, also of letter case alone, and deletions take the folder along", () => {
  const repo = folderRepository();
  repo.git("mv", "a.docx", "A.docx");
  repo.git("commit", "-m", "Rename");
  expect(repo.git("ls-files", "*manifest")).toBe("A.docx.d/.zipdoc-manifest");
  expectAllInStep(repo);
  repo.git("rm", "A.docx");
  repo.git("commit", "-m", "Delete");
  expect(repo.git("ls-files")).toBe(".gitattributes");
  expect(existsSync(repo.path("A.docx.d"))).toBe(false);
});

test("sync finds a name in either Unicode form", () => {
  const name = "é.docx".normalize("NFD");
  const repo = save(save(folderRepository(), "New", name).commit(), "Newer", name);
  repo.ok("sync", name.normalize("NFC"));
  expect(repo.text(`${name}.d/word/document.xml`)).toContain("Newer");
});

test("lock files, embedded documents and what the user ignores are not unpacked", () => {
  const repo = folderRepository((repo) => repo.write(".gitignore", "secret.docx\nbuild/\n"));
  repo.ok("track", "--folder", "*.xlsx");
  repo.write("b.docx", docx(["Chart"], { parts: { "word/embeddings/x.xlsx": xlsx({ Sheet: [[1]] }) } }));
  save(save(repo, "Secret", "secret.docx"), "Output", "build/out.docx")
    .commit({ "~$b.docx": "lock" })
    .commit();
  repo.ok("sync");
  expect(repo.git("ls-files", "*manifest")).toBe("a.docx.d/.zipdoc-manifest\nb.docx.d/.zipdoc-manifest");
  expect(repo.git("ls-files", "*.xlsx")).toBe("b.docx.d/word/embeddings/x.xlsx");
});

test("a damaged document stops the commit", () => {
  const repo = folderRepository();
  const result = repo.write("a.docx", docx(["Second"]).subarray(0, 300)).tryGit("commit", "-am", "x");
  expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/a\.docx: .*damaged/) });
  expect(repo.text(BODY)).toContain("First");
});
