import { expect, test } from "vitest";
import { docx } from "../../../scripts/samples/docx.js";
import { xlsx } from "../../../scripts/samples/xlsx.js";
import {
  BODY,
  bodyOf,
  describeEachGit,
  editByHand,
  expectAllInStep,
  expectCommitted,
  save,
  withoutHooks,
} from "../../support/folder-mode.js";

/** Commits `base`, then `theirs` on the branch topic and `ours` on main. */
function diverge(repo, name, [base, ours, theirs]) {
  repo.commit({ [name]: base }).git("checkout", "-b", "topic");
  repo.commit({ [name]: theirs }, "Theirs").git("checkout", "main");
  return repo.commit({ [name]: ours }, "Ours");
}

const oneParagraph = ["red and green", "blue and green", "red and gold"].map((text) => docx([text]));

describeEachGit((folderRepository) => {
  test.each(["merge topic", "cherry-pick topic", "rebase topic", "pull --rebase . topic"])(
    "git %s merges the document, and the new commit's folder follows it",
    (command) => {
      const repo = diverge(folderRepository(), "a.docx", oneParagraph);
      repo.git(...command.split(" "));
      expect(repo.ok("show", "a.docx").stdout).toContain("blue and gold");
      expect(repo.text(BODY)).toMatch(/blue.*gold/s);
      expect(repo.git("log", "-1", "--format=%s")).toMatch(/^(Merge branch 'topic'|Theirs|Ours)$/);
      expectAllInStep(repo);
    },
  );

  test.each(["--squash", "--no-commit"])("the commit after git merge %s has the right folder", (flag) => {
    const repo = diverge(folderRepository(), "a.docx", oneParagraph);
    repo.git("merge", flag, "topic");
    repo.git("commit", "-m", "x");
    expectCommitted(repo, ["blue", "gold"]);
    expectAllInStep(repo);
  });

  test("lines of XML do not decide where a cell's edit lands", () => {
    const rows = [
      ["a", 1],
      ["b", 2],
      ["c", 3],
    ];
    const versions = [rows, [["new", 0], ...rows], rows.with(2, ["c", 30])];
    const repo = folderRepository();
    repo.ok("track", "--folder", "*.xlsx");
    diverge(
      repo,
      "b.xlsx",
      versions.map((sheet) => xlsx({ Sheet: sheet })),
    ).git("merge", "topic");
    repo.write(".git/expected.xlsx", xlsx({ Sheet: [["new", 0], ...versions[2]] }));
    expect(repo.ok("show", "b.xlsx").stdout).toBe(repo.ok("show", ".git/expected.xlsx").stdout);
    expectAllInStep(repo);
  });

  test("a conflict is the document's alone", () => {
    const repo = diverge(
      folderRepository(),
      "a.docx",
      ["red", "blue", "gold"].map((text) => docx([text])),
    );
    expect(repo.tryGit("merge", "topic").status).toBe(1);
    expect(repo.git("diff", "--name-only", "--diff-filter=U")).toBe("a.docx");
    save(repo, "green").git("commit", "-am", "x");
    expectCommitted(repo, "green");
    expectAllInStep(repo);
  });

  test("a part that one side deleted and the other changed leaves nothing to resolve", () => {
    const withThumbnail = (text, number) =>
      docx([text], { parts: number ? { "docProps/thumbnail.png": { data: `picture ${number}` } } : {} });
    const versions = [
      withThumbnail("red and green", 1),
      withThumbnail("blue and green", 0),
      withThumbnail("red and gold", 2),
    ];
    const repo = diverge(folderRepository(), "a.docx", versions);
    repo.tryGit("merge", "topic");
    expect(repo.git("ls-files", "--unmerged", "a.docx.d")).toBe("");
    repo.git("commit", "-am", "x");
    expectCommitted(repo, ["blue", "gold"]);
    expectAllInStep(repo);
  });

  test("a merge without hooks gives the right document and a stale folder", () => {
    const repo = diverge(folderRepository(), "a.docx", oneParagraph);
    withoutHooks(repo, "merge", "topic");
    expect(repo.zipdoc("normalize", "--check").stderr).toContain("a.docx.d is stale");
    repo.ok("sync");
    expectCommitted(repo.commit(), ["blue", "gold"]);
    expectAllInStep(repo);
  });

  test("a merge stops rather than drop an edit that one side made only in the folder", () => {
    const repo = folderRepository();
    const colleague = editByHand(repo.clone("colleague"), "First", "In the browser").commit();
    save(repo, "Second").commit();
    const result = repo.tryGit("pull", "--no-rebase", colleague.root);
    expect(result).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("both the document and its folder"),
    });
    expect(repo.text(BODY)).toContain("In the browser");
    expect(bodyOf(repo)).toContain("Second");
  });
});
