import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { hgRepository, oldRevision, wordsOf } from "./support.js";

const version = (first, last) => ({ "a.docx": docx([first, "Middle", last]) });

/** Revision 1 is theirs, and revision 2, which is checked out, is ours. */
function branches(base, theirs, ours) {
  const repo = hgRepository({ install: false }).save(base);
  repo.ok("install", "--hg");
  repo.append(".hg/hgrc", "[extensions]\nrebase =\n").save(theirs).hg("update", "0");
  return repo.save(ours);
}

describeWith(["hg"], "Mercurial's diffs", () => {
  test("diff and log show the text of changed, added, removed and renamed documents", () => {
    const repo = hgRepository().save({ ...version("One", "End"), "gone.docx": docx(["Gone"]) });
    repo.hg("remove", "gone.docx");
    repo.write("a.docx", version("Two", "End")["a.docx"]);
    expect(repo.hg("diff")).toMatch(/^-One\n\+Two\n.*^-Gone$/ms);
    expect(repo.hg("diff", "--stat")).toMatch(/a\.docx +\| +2 \+-/);
    expect(repo.hg("diff", "--pager=yes", "--config", "pager.pager=cat")).toContain("+Two");
    expect(repo.hg("diff", "--git", "--config", "zipdoc.diff=no")).toContain("GIT binary patch");
    repo.hg("rename", "a.docx", "b.docx");
    expect(repo.hg("diff", "--git")).toMatch(/rename to b.docx\n.*^-One\n\+Two$/ms);
    expect(repo.hg("log", "-p")).toMatch(/^\+Gone$/m);
  });

  test("a change that the text does not show is still reported", () => {
    const repo = hgRepository().save({ "a.docx": docx(["<w:p/>"]) });
    repo.write("a.docx", docx(['<w:p w:rsidR="00AB12CD"/>']));
    expect(repo.hg("diff", "--git")).toContain("Binary file a.docx has changed");
  });

  test("the old extension's line breaks are no part of the text", () => {
    const spans = (last) => odt([`<text:p><text:span>un</text:span><text:span>${last}</text:span></text:p>`]);
    const repo = hgRepository({ install: false }).save({ "a.odt": oldRevision(spans("done")) });
    repo.ok("install", "--hg");
    expect(repo.write("a.odt", spans("tied")).hg("diff")).toMatch(/^-undone\n\+untied$/m);
  });

  test("export, import, bundle, shelve and commit -i carry the real bytes", () => {
    const repo = hgRepository().save(version("One", "End")).save(version("Two", "End"));
    repo.hg("export", "--git", "-o", "../patch");
    repo.hg("bundle", "--all", "../bundle");
    const other = hgRepository({ folder: repo.folder("../other") });
    other.hg("pull", "--update", "-r", repo.hg("log", "-r0", "-T{node}"), "../bundle");
    other.hg("import", "--exact", "../patch");
    expect(other.stored("a.docx")).toEqual(repo.stored("a.docx"));

    repo.write("a.docx", docx(["Three"])).hg("shelve");
    expect(wordsOf(repo.read("a.docx"))[0]).toBe("Two");
    repo.hg("unshelve");
    repo.must("hg", ["commit", "-im", "Pick", "--config", "ui.interactive=yes"], { input: "y\ny\n" });
    expect(wordsOf(repo.stored("a.docx"))).toEqual(["Three"]);
    expect(repo.hg("status")).toBe("");
  });
});

describeWith(["hg"], "Mercurial's merges", () => {
  test.each([
    ["merge"],
    ["graft 1"],
    ["rebase -d 1"],
    ["rebase -d 1 --config rebase.experimental.inmemory=yes"],
  ])("%s keeps both sides' edits, over an old base, and merges text files as usual", (command) => {
    const repo = branches(
      { "a.docx": oldRevision(version("One", "End")["a.docx"]), "t.txt": "a\nb\nc\n" },
      { ...version("Theirs", "End"), "t.txt": "A\nb\nc\n" },
      { ...version("One", "Ours"), "t.txt": "a\nb\nC\n" },
    );
    const log = repo.hg(...command.split(" "), "--debug");
    expect(log.match(/zipdoc: merge .*/g)).toEqual(["zipdoc: merge a.docx"]);
    expect(wordsOf(repo.read("a.docx"))).toEqual(["Theirs", "Middle", "Ours"]);
    expect(repo.text("t.txt")).toBe("A\nb\nC\n");
  });

  test("a conflict is an unresolved document with a tracked change, and a side can then win", () => {
    const repo = branches(version("One", "End"), version("Theirs", "End"), version("Ours", "Last"));
    expect(repo.tryHg("merge")).toMatchObject({ status: 1, stderr: expect.stringContaining("1 conflict") });
    expect(repo.hg("resolve", "--list")).toBe("U a.docx\n");
    expect(partsOf(repo.read("a.docx"))["word/document.xml"]).toContain("<w:ins ");
    repo.hg("resolve", "--tool", ":zipdoc-theirs", "a.docx");
    repo.hg("commit", "-m", "Merge");
    expect(wordsOf(repo.stored("a.docx"))).toEqual(["Theirs", "Middle", "Last"]);
  });

  test("a document that both sides added is unresolved, and stays ours", () => {
    const repo = branches({ "t.txt": "a" }, { "a.docx": docx(["Theirs"]) }, { "a.docx": docx(["Ours"]) });
    expect(repo.tryHg("merge").stderr).toContain("both sides added it");
    expect(repo.hg("resolve", "--list")).toBe("U a.docx\n");
    expect(wordsOf(repo.read("a.docx"))).toEqual(["Ours"]);
  });
});
