import { describe, expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { partsOf } from "../support/read-zip.js";
import { repository } from "../support/sandbox.js";

function changedPaths({ stdout }) {
  return stdout.split("\n").flatMap((line) => /^ ?(\S+\.docx)/.exec(line)?.[1] ?? []);
}

describe.each([
  ["NFC", "NFD"],
  ["NFD", "NFC"],
])("a path that git has in %s, typed in %s", (storedForm, typedForm) => {
  const stored = (text) => text.normalize(storedForm);
  const typed = (text) => text.normalize(typedForm);
  const FILE = "été/résumé.docx";

  test("diff finds it as a file, in a folder, by a pattern and from another folder", () => {
    const repo = repository().commit({ [stored(FILE)]: docx(["one"]), "sub/b.docx": docx(["one"]) });
    repo.write(stored(FILE), docx(["two"])).write("sub/b.docx", docx(["two"]));
    const diff = (folder, ...args) => changedPaths(folder.ok("diff", "--stat", ...args.map(typed)));
    for (const args of [[FILE], ["HEAD", FILE], ["--", "./été/"], ["*/résu*"], [repo.path(FILE)]])
      expect(diff(repo, ...args)).toEqual([stored(FILE)]);
    expect(diff(repo.folder("sub"), `../${FILE}`)).toEqual([stored(FILE)]);
    expect(diff(repo, "--", ":!été")).toEqual(["sub/b.docx"]);
  });

  test("diff finds it where only older commits have it", () => {
    const repo = repository().commit({ [stored(FILE)]: docx(["one"]) });
    repo.commit({ [stored(FILE)]: docx(["two"]) }).git("rm", "-r", stored("été"));
    const { stdout } = repo.commit().ok("diff", "HEAD~2..HEAD~", "--", typed(FILE));
    expect(stdout).toContain("two");
  });

  test("merge finds its conflict, and writes the file that git has", () => {
    const repo = repository().commit({ [stored(FILE)]: docx(["base"]) });
    repo.git("switch", "-c", "other");
    repo.commit({ [stored(FILE)]: docx(["theirs"]) }).git("switch", "main");
    repo.commit({ [stored(FILE)]: docx(["ours"]) });
    expect(repo.tryGit("merge", "other").status).toBe(1);
    const { stderr } = repo.zipdoc("merge", typed(FILE));
    expect(stderr).toContain(`git add -- ${stored(FILE)}`);
    repo.folder(stored("été")).ok("merge", "--theirs", typed("résumé.docx"));
    expect(partsOf(repo.read(stored(FILE)))).toEqual(partsOf(docx(["theirs"])));
    expect(repo.git("ls-files", "--others")).toBe("");
  });

  test("normalize finds it, also in a folder of the other form, and prefers an exact match", () => {
    const mixed = `${typed("à")}/${stored("é.docx")}`;
    const names = [stored(FILE), mixed, stored("ü.docx"), typed("ü.docx")];
    const repo = repository({ install: false });
    repo.commit(Object.fromEntries(names.map((name) => [name, docx(["one"])]))).ok("install");
    const found = (path) => repo.zipdoc("normalize", "--check", typed(path)).stdout;
    expect([FILE, "à/é.docx", "ü.docx"].map(found)).toEqual(
      [stored(FILE), mixed, typed("ü.docx")].map((path) => `${path}\n`),
    );
  });
});
