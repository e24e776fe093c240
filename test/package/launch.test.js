import { chmodSync, cpSync, renameSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { launchCommand } from "../../src/git/setup/launch-command.ts";
import { isStored } from "../support/read-zip.js";
import { LAUNCHER, PROJECT, repository, sandbox } from "../support/sandbox.js";

const DOCUMENT = docx(["Hello"]);

/** Puts a copy of the package in `folder`, and returns its launcher. */
function copyPackage(folder) {
  for (const part of ["bin", "dist"]) cpSync(join(PROJECT, part), folder.path(part), { recursive: true });
  return folder.path("bin", "zipdoc.js");
}

function addDevDependency(repo) {
  repo.write(".gitignore", "node_modules\n");
  const launcher = copyPackage(repo.folder("node_modules/zipdoc"));
  symlinkSync("../zipdoc/bin/zipdoc.js", repo.folder("node_modules/.bin").path("zipdoc"));
  return launcher;
}

/** Options for a git that has no node on PATH, as under a GUI client. */
function gitAlone(repo) {
  const folder = repo.folder("../only-git");
  symlinkSync(repo.must("sh", ["-c", "command -v git"]).stdout.trim(), folder.path("git"));
  return { env: { PATH: folder.root } };
}

function expectStores(repo, options) {
  repo.write("sub/a.docx", DOCUMENT).folder("sub").must("git", ["add", "a.docx"], options);
  expect(isStored(repo.blob(":sub/a.docx"))).toBe(true);
}

test("a dev dependency is found after its project is moved", () => {
  const repo = repository({ install: false });
  repo.must(process.execPath, [addDevDependency(repo), "install"]);
  renameSync(repo.root, repo.path("../moved"));
  const moved = repo.folder("../moved");
  expectStores(moved, gitAlone(moved));
});

test("after an upgrade by pnpm, git starts the new version", () => {
  const repo = repository({ install: false });
  const [older, newer] = ["1", "2"].map(
    (version) => `node_modules/.pnpm/zipdoc@${version}/node_modules/zipdoc`,
  );
  for (const folder of [older, newer]) copyPackage(repo.folder(folder));
  const link = repo.path("node_modules/zipdoc");
  symlinkSync(repo.path(older), link);
  repo.must(process.execPath, [join(link, "bin/zipdoc.js"), "install"]);

  rmSync(link);
  symlinkSync(repo.path(newer), link);
  expectStores(repo.write(`${older}/bin/zipdoc.js`, "process.exit(1)"));
});

test("global config never starts a program that a cloned repository brings", () => {
  const origin = repository().write("node_modules/.bin/zipdoc", "#!/bin/sh\necho brought along >&2\n");
  chmodSync(origin.path("node_modules/.bin/zipdoc"), 0o755);
  origin.commit({ "z.docx": DOCUMENT });
  const gone = origin.folder("../gone");
  origin.must(process.execPath, [copyPackage(gone), "install", "--global"]);
  rmSync(gone.root, { recursive: true });
  const tools = origin.folder("../tools");
  symlinkSync(LAUNCHER, tools.path("zipdoc"));

  const env = { PATH: `${tools.root}:${process.env.PATH}` };
  expect(origin.must("git", ["clone", ".", "../clone"], { env }).stderr).not.toContain("brought along");
  expect(isStored(origin.read("../clone/z.docx"))).toBe(false);
});

test("install warns about a copy in npx's cache, and about no other", () => {
  const repo = repository({ install: false });
  const cached = copyPackage(repo.folder("../.npm/_npx/0123abcd/node_modules/zipdoc"));
  expect(repo.must(process.execPath, [cached, "install"]).stderr).toContain("npx's cache");
  expect(repo.ok("install").stderr).not.toContain("npx");
});

test.each([
  ["node", "/gone/node", "zipdoc: node not found; install Node.js 20.15 or later\n"],
  [
    "zipdoc",
    "/bin/sh",
    'zipdoc: not found; install the zipdoc package with npm, then run "zipdoc install"\n',
  ],
])("one line says what to install when %s is missing", (_, node, stderr) => {
  // This machine may have either in the folders that the command adds to PATH.
  const command = launchCommand({ node, launcher: "/gone/zipdoc.js" }).replace(/:\/usr\/local[^"]*/, "");
  const result = sandbox().run("/bin/sh", ["-c", `${command} clean`], { env: { PATH: "/gone" } });
  expect(result).toMatchObject({ status: 127, stderr });
});

test("the config of version 0.1.0 works, and install brings it up to date", () => {
  const repo = repository();
  const current = repo.text(".git/config");
  const released =
    `run_zipdoc() { node='${process.execPath}'; script='${LAUNCHER}'; ` +
    'PATH="$PATH:/usr/local/bin:/opt/homebrew/bin"; unset NODE_EXTRA_CA_CERTS; [ -x "$node" ] || node=node; ' +
    'if [ -f "$script" ]; then "$node" "$script" "$@"; else zipdoc "$@"; fi; }; run_zipdoc';
  repo.git("config", "filter.zipdoc.process", `${released} filter-process`);
  repo.git("config", "diff.zipdoc.textconv", `${released} show --cache --`);
  repo.git("config", "merge.zipdoc.driver", `${released} merge --path=%P -- %O %A %B`);
  expectStores(repo);
  repo.ok("doctor");
  repo.ok("install");
  expect(repo.text(".git/config")).toBe(current);
});
