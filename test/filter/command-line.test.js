import { chmodSync, readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { cleaned } from "../support/filters.js";
import { describeWith } from "../support/programs.js";
import { LAUNCHER, sandbox } from "../support/sandbox.js";

const DOCUMENT = docx(["Hello"]);

test("-o may name the input, and keeps its permissions", async () => {
  const folder = sandbox().write("a.docx", DOCUMENT);
  chmodSync(folder.path("a.docx"), 0o600);
  expect(folder.ok("clean", "a.docx", "-o", "a.docx", "--verbose").stderr).toMatch(/a.docx: .* in, .* out/);
  expect(folder.read("a.docx")).toEqual(await cleaned(DOCUMENT));
  expect(statSync(folder.path("a.docx")).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder.root)).toEqual(["a.docx"]);
});

test("--level sets the compression", async () => {
  const stored = await cleaned(DOCUMENT);
  const sizeAt = (level) => sandbox().pipe(stored, "smudge", "--level", level).bytes.length;
  expect(sizeAt("0")).toBe(stored.length);
  expect(sizeAt("9")).toBeLessThan(stored.length);
});

test.each([
  [["clean", "missing.docx"], "missing.docx: no such file or directory"],
  [["clean", "."], ".: is a directory"],
  [["clean", "-o", "no/such/folder"], "cannot write no/such/folder"],
  [["clean", "--max-size", "big"], '"big" is not a size'],
  [["smudge", "--level", "10"], "0 to 9"],
  [["filter-process"], "meant to be run by git"],
  [["clena"], "Did you mean clean?"],
  [["install"], "inside a git work tree"],
])("%j exits 2 with a message", (args, message) => {
  const { status, stderr } = sandbox().zipdoc(...args);
  expect(status).toBe(2);
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("an entry's name cannot drive the terminal", () => {
  const { stderr } = sandbox().pipe(zipOf({ "\x1b[2J\n": "x" }, { crc: 1 }), "clean");
  expect(stderr).toContain("\\x1b[2J\\x0a fails");
});

describeWith(["python3"], "on a terminal", () => {
  test.each(["clean", "smudge"])("%s prints no binary", (command) => {
    const onTerminal = "import pty, sys; pty.spawn(sys.argv[1:])";
    const folder = sandbox().write("a.docx", DOCUMENT);
    const { stdout } = folder.run("python3", [
      "-c",
      onTerminal,
      process.execPath,
      LAUNCHER,
      command,
      "a.docx",
    ]);
    expect(stdout).toContain("refusing to print");
    expect(stdout).not.toContain("PK");
  });
});
