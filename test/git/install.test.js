import { cpSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { launchCommand } from "../../src/git/setup/launch-command.ts";
import { cleaned } from "../support/filters.js";
import { LAUNCHER, PROJECT, repository, sandbox } from "../support/sandbox.js";

const DOCUMENT = docx(["Hello"]);

async function expectFilterWorks(repo, env) {
  repo.write("new.docx", DOCUMENT).must("git", ["add", "new.docx"], { env });
  expect(repo.blob(":./new.docx")).toEqual(await cleaned(DOCUMENT));
}

/** A PATH with nothing but git, as a GUI client has. */
function pathWithoutNode(repo) {
  const bin = repo.folder("../bin");
  symlinkSync(repo.must("sh", ["-c", "command -v git"]).stdout.trim(), bin.path("git"));
  return bin.root;
}

test("a second install changes nothing", () => {
  const repo = repository();
  const before = [repo.text(".git/config"), repo.text(".gitattributes")];
  repo.ok("install");
  expect([repo.text(".git/config"), repo.text(".gitattributes")]).toEqual(before);
});

test(".gitattributes.example holds the rules that install writes", () => {
  const rules = (text) => text.split("\n").filter((line) => /^[^#]|^# (>>>|<<<)/.test(line));
  const example = readFileSync(join(PROJECT, ".gitattributes.example"), "utf8");
  expect(rules(example)).toEqual(rules(repository().text(".gitattributes")));
});

test("the user's own lines keep their bytes, and other tools keep their patterns", () => {
  const own =
    "* text=auto\r\n*.pptx filter=other\r\n*.slx binary merge=mlAutoMerge\r\nbig/** filter=other\r\n";
  const repo = repository({ install: false }).write(".gitattributes", own);
  const { stderr } = repo.ok("install");
  expect(stderr).toContain("left *.pptx alone, as it has filter=other");
  expect(repo.text(".gitattributes").startsWith(own)).toBe(true);
  const filters = ["a.pptx", "a.slx", "big/a.docx", "a.docx"].map((path) => repo.attribute("filter", path));
  expect(filters).toEqual(["other", "zipdoc", "other", "zipdoc"]);
  expect(repo.attribute("text", "a.docx")).toBe("unset");
});

test("config that zipdoc did not write stays, unless forced", () => {
  const repo = repository({ install: false });
  repo.git("config", "filter.zipdoc.clean", "cat");
  expect(repo.ok("install").stderr).toContain("left filter.zipdoc.clean alone");
  repo.ok("uninstall");
  expect(repo.git("config", "--get-regexp", "^filter")).toBe("filter.zipdoc.clean cat");
  repo.ok("install", "--force");
  expect(repo.git("config", "--get-regexp", "^filter")).not.toContain("clean cat");
});

test("--global works outside a repository, and covers clones", async () => {
  const origin = repository().commit({ "a.docx": DOCUMENT });
  const outside = origin.folder("../outside");
  outside.ok("install", "--global");
  await expectFilterWorks(origin.clone("clone"));
  outside.ok("uninstall", "--global");
  expect(outside.git("config", "--global", "--list")).not.toContain("zipdoc");
});

test.each(["install", "uninstall"])("%s outside a repository points to --global and --hg", (command) => {
  expect(sandbox().zipdoc(command).stderr).toContain("or add --global; for Mercurial, add --hg");
});

test("track --folder says when the filter is not installed", () => {
  const { stderr } = repository({ install: false }).ok("track", "--folder", "*.docx");
  expect(stderr).toContain('run "zipdoc install"');
});

test("the command works under an awkward path, with no node on PATH", async () => {
  const repo = repository({ install: false });
  const copy = repo.folder(`../it's "my" $HOME \`x\` 100%f\\`);
  for (const part of ["bin", "dist"]) cpSync(join(PROJECT, part), copy.path(part), { recursive: true });
  repo.must(process.execPath, [copy.path("bin/zipdoc.js"), "install"]);
  await expectFilterWorks(repo, { PATH: pathWithoutNode(repo) });
});

test.each([
  ["node", { node: "/gone/node", launcher: LAUNCHER }],
  ["node and zipdoc", { node: "/gone/node", launcher: "/gone/zipdoc.js" }],
])("the command works after %s moved", async (_, installation) => {
  const repo = repository();
  repo.git("config", "filter.zipdoc.process", `${launchCommand(installation)} filter-process`);
  const PATH = pathWithoutNode(repo);
  symlinkSync(process.execPath, join(PATH, "node"));
  symlinkSync(LAUNCHER, join(PATH, "zipdoc"));
  await expectFilterWorks(repo, { PATH });
});

test("Windows paths reach git's shell whole", () => {
  const folder = sandbox().write("C:/Users/O'Neil/zipdoc.js", "console.log(process.argv[2])");
  symlinkSync(process.execPath, folder.folder("C:/Program Files").path("node.exe"));
  const command = launchCommand({
    node: "C:\\Program Files\\node.exe",
    launcher: "C:\\Users\\O'Neil\\zipdoc.js",
  });
  expect(folder.must("/bin/sh", ["-c", `${command} started`], { env: { PATH: "" } }).stdout).toBe(
    "started\n",
  );
});

test("a late install compresses unedited documents only, and uninstall leaves none modified", async () => {
  const edited = docx(["Edited"]);
  const clone = repository().commit({ "a.docx": DOCUMENT, "b.docx": DOCUMENT }).clone("clone");
  clone.write("b.docx", edited).ok("install");
  const stored = await cleaned(DOCUMENT);
  expect(clone.read("a.docx").length).toBeLessThan(stored.length);
  expect(clone.status()).toBe(" M b.docx");

  clone.ok("uninstall");
  expect(clone.text(".git/config")).not.toMatch(/filter|diff/);
  expect([clone.read("a.docx"), clone.read("b.docx")]).toEqual([stored, edited]);
  expect(clone.status()).toBe(" M b.docx");
});

test("uninstall --attributes removes the block and nothing else", () => {
  const repo = repository({ install: false }).write(".gitattributes", "*.sh eol=lf\n");
  repo.ok("install");
  repo.ok("uninstall", "--attributes");
  expect(repo.text(".gitattributes")).toBe("*.sh eol=lf\n");
});

test("set-up works in a subdirectory, a linked worktree and a submodule", async () => {
  const repo = repository({ install: false }).commit({ "sub/keep": "" });
  repo.git("clone", ".", "../library");
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", repo.path("../library"), "module");
  repo.git("worktree", "add", "../linked");
  for (const place of [repo.folder("../linked"), repo.folder("sub"), repo.folder("module")]) {
    place.ok("install");
    await expectFilterWorks(place);
    expect(place.zipdoc("doctor").status).toBe(0);
  }
  expect(repo.text(".gitattributes")).toContain("filter=zipdoc");
});

test("track adds, lists and untracks patterns", () => {
  const repo = repository();
  repo.ok("track", "*.kra", "my files/*.3mf", "#1\n*.zip");
  expect(repo.ok("track", "*.kra", "*.docx").stderr.match(/already tracked/g)).toHaveLength(2);
  const filters = ["a.kra", "my files/a.3mf", "#1\na.zip", "a.zip"].map((path) =>
    repo.attribute("filter", path),
  );
  expect(filters).toEqual(["zipdoc", "zipdoc", "zipdoc", "unspecified"]);
  expect(repo.ok("track").stdout).toContain("*.kra (.gitattributes)\n");

  repo.ok("untrack", "*.kra", "*.docx", "my files/*.3mf");
  repo.ok("install");
  for (const path of ["a.kra", "a.docx", "my files/a.3mf"])
    expect(repo.attribute("filter", path)).toBe("unspecified");
});

test("track in a subdirectory applies there, and refuses another tool's pattern", () => {
  const repo = repository().append(".gitattributes", "*.psd filter=other\n");
  repo.folder("sub").ok("track", "*.kra");
  expect(["sub/a.kra", "a.kra"].map((path) => repo.attribute("filter", path))).toEqual([
    "zipdoc",
    "unspecified",
  ]);
  expect(repo.zipdoc("track", "*.psd")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("filter=other"),
  });
});

test("untrack leaves no document modified", () => {
  const repo = repository().commit({ "a.docx": DOCUMENT, "gone.docx": DOCUMENT });
  rmSync(repo.path("gone.docx"));
  repo.ok("untrack", "*.docx");
  repo.touch("a.docx");
  expect(repo.status()).toBe(" M .gitattributes\n D gone.docx");
});

test("a .doc gets the diff driver and no filter, and keeps its line ends", () => {
  const repo = repository({ install: false }).write(".gitattributes", "* text eol=lf\n");
  repo.ok("install");
  expect(["diff", "filter"].map((name) => repo.attribute(name, "a.DOC"))).toEqual(["zipdoc", "unspecified"]);
  expect(repo.commit({ "a.doc": "one\r\ntwo\r\n" }).blob("HEAD:a.doc").toString()).toBe("one\r\ntwo\r\n");
  repo.ok("untrack", "*.doc");
  expect(repo.attribute("diff", "a.doc")).toBe("unspecified");
});

test("install says which diff driver it overrides, and leaves another tool's files theirs", () => {
  const own = "*.docx diff=pandoc\n*.doc filter=other diff=other\n";
  const repo = repository({ install: false }).write(".gitattributes", own);
  expect(repo.ok("install").stderr.match(/\S+ had diff=\w+/g)).toEqual(["*.docx had diff=pandoc"]);
  expect(["a.docx", "a.doc"].map((path) => repo.attribute("diff", path))).toEqual(["zipdoc", "other"]);
});
