import { join } from "node:path";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { cleaned } from "../support/filters.js";
import { merged } from "../support/merge.js";
import { describeWith } from "../support/programs.js";
import { PROJECT, repository, sandbox } from "../support/sandbox.js";
import { NPM_ENV, npm, pack, projectCopy } from "./packing.js";

const TOOLS = join(PROJECT, "node_modules/.bin");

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

/** Runs the examples of docs/api.md, in a project that depends on the package, and type-checks them strictly. */
function expectLibrary(copy, source) {
  const app = copy.folder("../app").write("package.json", "{}");
  npm(app, "install", source);
  for (const [name, rent] of Object.entries({ base: 10, ours: 11, theirs: 12 }))
    app.write(`${name}.docx`, docx([`rent is ${rent}`]));
  const examples = copy
    .text("docs/api.md")
    .match(/(?<=```js\n).*?(?=```)/gs)
    .join("");
  const { stdout, stderr } = app.write("a.mjs", examples).must(process.execPath, ["a.mjs"]);
  expect(stdout).toMatch(
    /^docx 1\n.*^rent is 10\n.*^changed rent is 10 → rent is 11\n1 11 or 12\nnot-zip\n$/ms,
  );
  expect(stderr).toBe("");
  expect(app.ok("show", "merged.docx").stdout).toContain("\nrent is 12\n");

  const untouched = `const state = () => JSON.stringify([process.eventNames(), process.exitCode, process.env]);
    const before = state(); require("zipdoc"); console.log(state() === before);`;
  expect(app.must(process.execPath, ["-e", untouched]).stdout).toBe("true\n");

  const types = ["--types", "node", "--typeRoots", join(PROJECT, "node_modules/@types")];
  const check = (code) =>
    app
      .write("a.mts", code)
      .run(join(TOOLS, "tsc"), ["--noEmit", "--strict", "--module", "nodenext", ...types, "a.mts"]);
  expect(check(examples)).toMatchObject({ status: 0, stdout: "" });
  expect(check(examples.replace('"noise"', '"nose"')).stdout).toContain('"nose"');
}

describeWith(["man"], "the packed tarball", () => {
  test("passes publint, and installs as a command, a manual page and a library", async () => {
    const copy = projectCopy();
    const tarball = pack(copy);
    copy.must(join(TOOLS, "publint"), ["run", "--strict", tarball]);
    await expectGlobalInstall(copy, tarball);
    const env = { PATH: `${copy.path("../prefix/bin")}:${process.env.PATH}` };
    for (const [program, ...args] of [
      ["man", "zipdoc"],
      ["git", "zipdoc", "--help"],
    ])
      expect(copy.must(program, args, { env }).stdout).toMatch(/^ZIPDOC\(1\).*resolve.*--take/s);
    expectLibrary(copy, tarball);
  });
});

test("a git URL installs as a command and as a library", async () => {
  const copy = projectCopy();
  await expectGlobalInstall(copy, `git+file://${copy.root}`);
  expectLibrary(copy, `git+file://${copy.root}`);
});

describeWith(["pre-commit"], "pre-commit", () => {
  test("installs the hooks, which stop a compressed document and conflict marks", async () => {
    const copy = projectCopy();
    const config = { repo: copy.root, rev: copy.git("rev-parse", "HEAD") };
    const hooks = [{ id: "zipdoc-normalize" }, { id: "zipdoc-resolve" }];
    const repo = repository({ install: false }).commit({
      ".gitattributes": "*.docx filter=zipdoc merge=zipdoc\n",
      ".pre-commit-config.yaml": JSON.stringify({ repos: [{ ...config, hooks }] }),
    });
    const verdictsOn = (document) => {
      repo.write("a.docx", document).git("add", "-A");
      const env = { ...NPM_ENV, PRE_COMMIT_HOME: repo.path("../cache"), npm_config_prefer_offline: "true" };
      const { stdout } = repo.run("pre-commit", ["run"], { env });
      return stdout.match(/Passed|Failed/g) ?? stdout;
    };
    const { bytes } = await merged(...["one", "two", "three"].map((word) => docx([word])));
    expect(verdictsOn(await cleaned(docx(["Hello"])))).toEqual(["Passed", "Passed"]);
    expect(verdictsOn(docx(["Hello"]))).toEqual(["Failed", "Passed"]);
    expect(verdictsOn(await cleaned(bytes))).toEqual(["Passed", "Failed"]);
  });
});

test("the demo shows a smaller repository", () => {
  const { stdout } = sandbox().must(process.execPath, [join(PROJECT, "scripts/demo.js")]);
  const [plain, filtered] = [/without zipdoc +(\d+)/, /with zipdoc +(\d+)/].map((line) =>
    Number(line.exec(stdout)[1]),
  );
  expect(filtered).toBeLessThan(plain / 3);
});
