import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { cleaned } from "../support/filters.js";
import { PROJECT, sandbox } from "../support/sandbox.js";
import { npm, pack, projectCopy } from "./packing.js";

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
  await expectGlobalInstall(copy, pack(copy));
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
