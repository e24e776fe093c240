import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { passwordProtectedOffice } from "../support/compound-file.js";
import { cleaned } from "../support/filters.js";
import { repository } from "../support/sandbox.js";

const DOCUMENT = docx(["Hello"]);

function adoptedRepository() {
  const files = { "a.docx": DOCUMENT, "sub/b.docx": DOCUMENT, "locked.xlsx": passwordProtectedOffice() };
  const repo = repository({ install: false }).commit(files);
  repo.ok("install");
  return repo.commit();
}

test("--check works in a fresh clone without install, and changes nothing", () => {
  const clone = adoptedRepository().clone("ci");
  expect(clone.zipdoc("normalize", "--check")).toMatchObject({ status: 1, stdout: "a.docx\nsub/b.docx\n" });
  expect(JSON.parse(clone.zipdoc("normalize", "--check", "--json").stdout)).toEqual({
    checked: 3,
    notNormalized: ["a.docx", "sub/b.docx"],
    staleFolders: [],
    skipped: [{ path: "locked.xlsx", code: "password-protected", reason: "password-protected" }],
  });
  expect(clone.status()).toBe("");
});

test("stages the stored form, and leaves an unstaged edit unstaged", async () => {
  const edit = docx(["Edited"]);
  const repo = adoptedRepository().write("a.docx", edit);
  repo.ok("normalize");
  expect(repo.status()).toBe("MM a.docx\nM  sub/b.docx");
  expect([repo.blob(":a.docx"), repo.read("a.docx")]).toEqual([await cleaned(DOCUMENT), edit]);
  expect(repo.zipdoc("normalize", "--check").status).toBe(0);
});

test("paths are relative to the current folder, and an unknown one is an error", () => {
  const repo = adoptedRepository();
  expect(repo.folder("sub").ok("normalize", "b.docx").stdout).toBe("sub/b.docx\n");
  expect(repo.status()).toBe("M  sub/b.docx");
  expect(repo.zipdoc("normalize", "--check", "typo.docx").status).toBe(2);
});

test("keeps the executable bit and the skip-worktree flag", () => {
  const repo = adoptedRepository();
  repo.git("update-index", "--chmod=+x", "a.docx");
  repo.git("update-index", "--skip-worktree", "a.docx");
  repo.ok("normalize");
  expect(repo.git("ls-files", "-v", "--stage", "a.docx")).toMatch(/^S 100755/);
});
