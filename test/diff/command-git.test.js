import { chmodSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { cleaned } from "../support/filters.js";
import { describeWith } from "../support/programs.js";
import { repository } from "../support/sandbox.js";

const STORY = ["It was a dark and stormy night.", "The rain fell in torrents, except at intervals."];
const version = (word) => docx([...STORY, `This is the ${word} version.`]);
const edit = (from, to) => `[-${from}-]{+${to}+}`;
const headers = ({ stdout }) => stdout.match(/^=== .*/gm);

test.each([true, false])("the work tree, the index and revisions (installed: %s)", (install) => {
  const repo = repository({ install }).commit({ "a.docx": version("base") });
  repo.git("checkout", "-b", "side");
  repo.commit({ "a.docx": version("side") }).git("checkout", "main");
  repo
    .commit({ "a.docx": version("main") })
    .write("a.docx", version("staged"))
    .git("add", "a.docx");
  repo.write("a.docx", version("work"));
  for (const [args, from, to] of [
    [[], "staged", "work"],
    [["--cached"], "main", "staged"],
    [["--staged", "side"], "side", "staged"],
    [["HEAD", "a.docx"], "main", "work"],
    [["main", "side"], "main", "side"],
    [["main..side", "--", "a.docx"], "main", "side"],
    [["main...side"], "base", "side"],
    [["side:a.docx", "main:a.docx"], "side", "main"],
  ])
    expect(repo.ok("diff", ...args).stdout, args.join(" ")).toContain(edit(from, to));
});

test("paths are relative to the current folder, whatever git's config says", () => {
  const all = (word) =>
    Object.fromEntries(["top.docx", "sub/a.docx", "sub/-b.docx"].map((name) => [name, version(word)]));
  const repo = repository({ install: false }).commit(all("old"));
  for (const [name, content] of Object.entries(all("new"))) repo.write(name, content);
  repo.append(
    ".git/config",
    "[diff]\nrelative = true\nrenames = copies\nexternal = false\n[color]\nui = always\n",
  );
  const sub = repo.folder("sub");
  expect(headers(sub.ok("diff"))).toHaveLength(3);
  expect(headers(sub.ok("diff", "--", "-b.docx", "../top.docx"))).toEqual([
    "=== sub/-b.docx",
    "=== top.docx",
  ]);
});

test("an unborn HEAD has everything added, and a bare repository has its revisions", () => {
  const repo = repository({ install: false }).write("a.docx", version("first"));
  repo.git("add", ".");
  expect(headers(repo.ok("diff", "--cached"))).toEqual(["=== a.docx (added)"]);
  const bare = repo
    .commit()
    .commit({ "a.docx": version("second") })
    .clone("bare", "--bare");
  expect(bare.ok("diff", "HEAD~", "HEAD").stdout).toContain(edit("first", "second"));
});

test("a document that was renamed and edited is followed, though compressed", () => {
  const repo = repository({ install: false }).commit({
    "a.docx": version("old"),
    "x.docx": docx(["Apples and pears"]),
  });
  repo.git("rm", "a.docx", "x.docx");
  const result = repo
    .commit({ "b.docx": version("new"), "y.docx": docx(["Ships or boats"]) })
    .ok("diff", "HEAD~", "HEAD");
  expect(headers(result)).toEqual([
    "=== b.docx (renamed from a.docx)",
    "=== x.docx (deleted)",
    "=== y.docx (added)",
  ]);
  expect(result.stdout).toContain(edit("old", "new"));
});

test("a new blob with the same content is no difference, but a new mode is", async () => {
  const repo = repository({ install: false }).commit({ "a.docx": version("only") });
  repo.write("a.docx", await cleaned(version("only")));
  expect(repo.ok("diff", "--exit-code").stdout).toBe("");
  chmodSync(repo.path("a.docx"), 0o755);
  expect(repo.zipdoc("diff", "--exit-code")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("100755"),
  });
  expect(repo.ok("diff", "--xml").stdout).toBe("=== a.docx (mode 100644 → 100755)\n");
});

test("an unmerged path is named, and compared with our side", () => {
  const repo = repository({ install: false }).commit({ "a.docx": version("base") });
  repo.git("checkout", "-b", "side");
  repo.commit({ "a.docx": version("their") }).git("checkout", "main");
  repo.commit({ "a.docx": version("our") }).tryGit("merge", "side");
  const { stdout, stderr } = repo.write("a.docx", version("mended")).ok("diff");
  expect(stderr).toContain("a.docx is unmerged");
  expect(stdout).toContain(edit("our", "mended"));
  expect(repo.zipdoc("diff", "--cached", "--quiet").status).toBe(1);
});

test("links and submodules show what they point to", () => {
  const repo = repository({ install: false });
  const module = repo.folder("module");
  module.git("init");
  module.commit();
  symlinkSync("first", repo.path("link.docx"));
  repo.commit();
  rmSync(repo.path("link.docx"));
  symlinkSync("second", repo.path("link.docx"));
  module.commit();
  const { stdout } = repo.ok("diff");
  expect(stdout).toContain(edit("first", "second"));
  expect(stdout).toContain(module.git("rev-parse", "HEAD"));
  expect(repo.commit().ok("diff", "HEAD~", "HEAD").stdout).toBe(stdout);
});

test.runIf(process.platform === "linux")(
  "a name with a line break and a byte that is not UTF-8 is read",
  () => {
    const repo = repository();
    const path = Buffer.concat([Buffer.from(repo.path("a\n")), Buffer.from("\xe9.docx", "latin1")]);
    writeFileSync(path, version("old"));
    repo.commit();
    writeFileSync(path, version("new"));
    expect(repo.ok("diff").stdout).toContain(edit("old", "new"));
    expect(repo.ok("diff", ".", repo.folder("../empty").root).stdout).toContain("the new version");
  },
);

test("line ends that git converts are no change", () => {
  const repo = repository({ install: false }).commit({
    ".gitattributes": "*.txt eol=crlf\n",
    "a.txt": "1\r\n2\r\n",
  });
  expect(repo.write("a.txt", "1\r\n2\r\n3\r\n").ok("diff", "--stat").stdout).toContain("a.txt | 1 +\n");
});

test("an unknown revision is an error", () => {
  expect(repository({ install: false }).commit().zipdoc("diff", "nowhere", "--")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("bad revision 'nowhere'"),
  });
});

describeWith(["git-lfs"], "with Git LFS", () => {
  test("documents are compared, not their pointers", () => {
    const repo = repository({ install: false });
    repo.git("lfs", "install", "--local");
    repo.git("lfs", "track", "*.docx");
    repo.commit({ "a.docx": version("old") }).commit({ "a.docx": version("new") });
    expect(repo.ok("diff", "HEAD~", "HEAD").stdout).toContain(edit("old", "new"));
  });
});
