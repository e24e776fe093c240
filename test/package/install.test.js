import { cpSync, existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { cleaned } from "../support/filters.js";
import { PROJECT, sandbox } from "../support/sandbox.js";

// npm needs the user's registry settings, but not the variables of the `npm test` that runs this.
const NPM_ENV = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache))/.test(name)),
);

/** A committed copy of the project, so that building it cannot disturb the other tests. */
function projectCopy() {
  const copy = sandbox();
  const listing = [
    "-c",
    "safe.directory=*",
    "-C",
    PROJECT,
    "ls-files",
    "--cached",
    "--others",
    "--exclude-standard",
  ];
  for (const name of copy.git(...listing).split("\n")) {
    if (existsSync(join(PROJECT, name))) cpSync(join(PROJECT, name), copy.path(name));
  }
  copy.git("init");
  return copy.commit();
}

function npm(folder, ...args) {
  return folder.must("npm", [...args, "--prefer-offline", "--no-audit", "--no-fund"], { env: NPM_ENV });
}

async function expectGlobalInstall(copy, source) {
  const prefix = copy.folder("../prefix");
  npm(prefix, "install", "--global", "--prefix", prefix.root, source);
  const repo = copy.folder("../user");
  repo.git("init");
  repo.must("git", ["zipdoc", "install"], { env: { PATH: `${prefix.path("bin")}:${process.env.PATH}` } });
  expect(prefix.text("lib/node_modules/zipdoc/src/hg/zipdoc.py")).toContain("zipdocencode");
  expect(repo.git("config", "filter.zipdoc.process")).toContain(prefix.root);
  expect(repo.commit({ "a.docx": docx(["Hello"]) }).blob("HEAD:a.docx")).toEqual(
    await cleaned(docx(["Hello"])),
  );
}

test("npm install -g works from the packed tarball", async () => {
  const copy = projectCopy();
  npm(copy, "pack");
  await expectGlobalInstall(copy, copy.path(readdirSync(copy.root).find((name) => name.endsWith(".tgz"))));
});

test("npm install -g works from a git URL", async () => {
  const copy = projectCopy();
  await expectGlobalInstall(copy, `git+file://${copy.root}`);
});

test("the demo shows a smaller repository", () => {
  const { stdout } = sandbox().must(process.execPath, [join(PROJECT, "scripts/demo.js")]);
  const [plain, filtered] = [/without zipdoc +(\d+)/, /with zipdoc +(\d+)/].map((line) =>
    Number(line.exec(stdout)[1]),
  );
  expect(filtered).toBeLessThan(plain / 3);
});
