import { cpSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { describeWith } from "../support/programs.js";
import { isStored, partsOf } from "../support/read-zip.js";
import { LAUNCHER, PROJECT, sandbox } from "../support/sandbox.js";
import { hgRepository, oldRevision, wordsOf } from "./support.js";

describeWith(["hg"], "storing in Mercurial", () => {
  test("install is idempotent, and uninstall leaves the rest of hgrc", () => {
    const repo = hgRepository({ install: false }).write(".hg/hgrc", "[ui]\r\nverbose = no\r\n");
    expect(repo.folder("sub").ok("install", "--hg").stderr).toContain("each clone");
    expect(repo.ok("install", "--hg").stderr).toContain("needs no change");
    repo.ok("uninstall", "--hg");
    expect(repo.text(".hg/hgrc")).toBe("[ui]\r\nverbose = no\r\n");
    expect(sandbox().zipdoc("install", "--hg")).toMatchObject({ status: 2 });
  });

  test("--global stores documents of any letter case indented, and checks them out compressed", () => {
    const repo = hgRepository({ install: false });
    repo.ok("install", "--hg", "--global");
    repo.write("é/A b.DocX", docx(["One", "Two"])).write("bad.docx", "not a zip");
    expect(repo.hg("commit", "-Am", "Add", "--debug")).toContain("zipdoc: encode é/A b.DocX");
    expect(isStored(repo.stored("é/A b.DocX"))).toBe(true);
    expect(partsOf(repo.stored("é/A b.DocX"))["word/document.xml"]).toMatch(/\n\t+<w:p>/);
    repo.hg("update", "null");
    expect(repo.hg("update", "--debug")).toContain("zipdoc: decode é/A b.DocX");
    expect(isStored(repo.read("é/A b.DocX"))).toBe(false);
    expect(wordsOf(repo.read("é/A b.DocX"))).toEqual(["One", "Two"]);
    expect(repo.text("bad.docx")).toBe("not a zip");
    repo.touch("é/A b.DocX");
    expect(repo.hg("status")).toBe("");
  });

  test("the set-up works under odd paths, and after node and the package have moved", () => {
    const folder = sandbox().folder(`it's "100%s" $x`);
    folder.env.XDG_DATA_HOME = folder.path(".hg", "data");
    const repo = hgRepository({ install: false, folder });
    for (const name of ["bin", "dist", "src/hg"])
      cpSync(join(PROJECT, name), repo.path(".hg/old", name), { recursive: true });
    repo.must(process.execPath, [repo.path(".hg/old/bin/zipdoc.js"), "install", "--hg"]);
    expect(isStored(repo.save({ "a.docx": docx(["One"]) }).stored("a.docx"))).toBe(true);

    renameSync(repo.path(".hg/old"), repo.path(".hg/new"));
    repo.write(".hg/hgrc", repo.text(".hg/hgrc").replace(/^node = .*/m, "node = /gone/node"));
    symlinkSync(LAUNCHER, repo.folder("../path").path("zipdoc"));
    repo.env.PATH = `${repo.path("../path")}:${repo.env.PATH}`;
    expect(isStored(repo.save({ "a.docx": docx(["Two"]) }).stored("a.docx"))).toBe(true);
  });

  test("an hgrc for the old extension works, and its revisions are undone and stay unmodified", () => {
    const [old, plain] = [docx(["Old", ""]), docx(["Plain"])];
    const repo = hgRepository({ install: false }).save({ "old.docx": oldRevision(old), "plain.docx": plain });
    repo.write(
      ".hg/hgrc",
      `[extensions]\nzipdoc = ${join(PROJECT, "src/hg/zipdoc.py")}\n[encode]\n**.docx = zipdocencode\n[decode]\n**.docx = zipdocdecode\n`,
    );
    repo.hg("update", "null");
    repo.hg("update");
    expect(partsOf(repo.read("old.docx"))).toEqual(partsOf(old));
    for (const name of ["old.docx", "plain.docx"]) repo.touch(name);
    expect(repo.hg("status")).toBe("");
    repo.hg("rename", "old.docx", "new.docx");
    expect(repo.hg("diff", "--git")).toMatch(/rename to new.docx\n$/);
    repo.save({ "plain.docx": docx(["Edited"]) });
    expect(isStored(repo.stored("plain.docx"))).toBe(true);
    repo.hg("update", "--check", "0");
    expect(wordsOf(repo.read("plain.docx"))).toEqual(["Plain"]);
  });

  test.each([
    ["fails", ["--config", "zipdoc.script=../fail.js"]],
    ["stops in the middle of an answer", ["--config", "zipdoc.script=../short.js"]],
    ["has its extension turned off", ["--config", "extensions.zipdoc=!"]],
  ])("commit and update abort, and lose nothing, when zipdoc %s", (_, broken) => {
    const repo = hgRepository()
      .save({ "a.docx": docx(["One"]) })
      .save({ "a.docx": docx(["Two"]) });
    repo.write("../fail.js", "process.exit(1)");
    repo.write("../short.js", "process.stdout.write(Buffer.from([0, 0, 0, 3, 0, 0, 0, 2, 111]))");
    expect(repo.tryHg("update", "--clean", "0", ...broken).stderr).toContain("abort");
    expect(wordsOf(repo.read("a.docx"))).toEqual(["Two"]);
    repo.hg("update", "--clean", "1");
    repo.write("a.docx", docx(["Three"]));
    expect(repo.tryHg("commit", "-m", "Edit", ...broken).stderr).toContain("abort");
    expect(repo.hg("log", "-T", "{rev}")).toBe("10");
    expect(wordsOf(repo.read("a.docx"))).toEqual(["Three"]);
  });

  test("a missing extension aborts the commit", () => {
    const repo = hgRepository().write("a.docx", docx(["One"]));
    rmSync(repo.path("../home/.local"), { recursive: true });
    expect(repo.tryHg("commit", "-Am", "Add").stderr).toMatch(/abort.*zipdoc/);
  });

  test("an update that forks workers gives each document its own content", () => {
    const names = Array.from({ length: 400 }, (_, index) => `${index}.docx`);
    const repo = hgRepository().save(Object.fromEntries(names.map((name) => [name, docx([name])])));
    repo.hg("update", "null");
    repo.hg("update", "--config", "worker.numcpus=4");
    for (const name of names) repo.touch(name);
    expect(repo.hg("status")).toBe("");
    expect(wordsOf(repo.read("399.docx"))).toEqual(["399.docx"]);
  });
});
