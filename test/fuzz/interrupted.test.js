import { chmodSync, existsSync, readdirSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { DOCUMENTS, versionsOf } from "../../scripts/fuzz/documents.js";
import { BODY, folderRepository, save } from "../support/folder-mode.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";
import { afterEachKill, killAt, snapshot } from "./kills.js";

const { base, ours, theirs } = versionsOf(DOCUMENTS.docx);
const documents = () => sandbox().write("a.docx", base).write("b.docx", ours).write("c.docx", theirs);
const after = (folder, ...args) => folder.ok(...args) && folder;
const unpacked = () => after(documents(), "unpack", "a.docx");
const withoutZipdoc = () =>
  repository({ install: false }).commit({ "a.docx": base, ".gitattributes": "*.c text\n" });

/** Each command, what it starts from, and the file that it replaces. */
const COMMANDS = [
  ["clean a.docx -o a.docx", documents, "a.docx"],
  ["smudge a.docx -o b.docx", documents, "b.docx"],
  ["merge a.docx b.docx c.docx", documents, "b.docx"],
  ["diff --html a.html a.docx b.docx", () => documents().write("a.html", "old"), "a.html"],
  ["pack a.docx.d", () => unpacked().append(BODY, "\n"), "a.docx"],
  ["unpack a.docx", () => unpacked().write("a.docx", ours), BODY],
  ["install", withoutZipdoc, ".gitattributes"],
  ["sync", () => save(folderRepository(), "Second"), BODY],
  ["sync --keep folder a.docx", () => save(folderRepository(), "Second"), "a.docx"],
];

function inShell(folder, script, command) {
  return folder.run("bash", ["-c", script, "bash", process.execPath, LAUNCHER, ...command.split(" ")]);
}

describe.each(COMMANDS)("%s", (command, prepare, file) => {
  test("leaves the old file or the new when it is killed, and the next run finishes", () => {
    const folder = prepare();
    const [before, reset] = [folder.read(file), snapshot(folder)];
    folder.zipdoc(...command.split(" "));
    const finished = folder.read(file);
    expect(finished).not.toEqual(before);
    reset();
    afterEachKill(folder, command, () => {
      // Between the two renames of a folder there is none, until the next run.
      if (file !== BODY || existsSync(folder.path("a.docx.d")))
        expect([before, finished]).toContainEqual(folder.read(file));
      folder.zipdoc(...command.split(" "));
      expect(folder.read(file)).toEqual(finished);
    });
  });

  test("changes nothing on a full disk or with an unreadable file, and says why", () => {
    const folder = prepare();
    const state = () => [folder.read(file), readdirSync(folder.root)];
    const before = state();
    const full = inShell(folder, 'ulimit -f 0; "$@"', command);
    expect([full.status > 0, full.stderr]).toEqual([true, expect.stringMatching(/^zipdoc: /)]);
    expect(state()).toEqual(before);

    // Unlike a full disk, the limit kills git, which leaves its lock.
    rmSync(folder.path(".git/config.lock"), { force: true });
    const locked = command === "install" ? file : "a.docx";
    chmodSync(folder.path(locked), 0);
    // Root reads any file, unless it gives that up.
    const prefix = process.getuid() === 0 ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
    const { status, stderr } = inShell(folder, `${prefix} "$@"`, command);
    chmodSync(folder.path(locked), 0o644);
    expect([status > 0, stderr]).toEqual([true, expect.stringContaining(`${locked}: permission denied`)]);
    expect(state()).toEqual(before);
  });
});

test("pack finds the folder that a killed unpack had moved aside", () => {
  const folder = unpacked().write("a.docx", ours);
  killAt(3, folder, "unpack a.docx");
  expect(existsSync(folder.path("a.docx.d"))).toBe(false);
  folder.ok("pack", "a.docx.d", "-o", "old.docx");
  expect(folder.ok("diff", "old.docx", "b.docx").stdout).toContain("our");
  expect(readdirSync(folder.root).filter((name) => name.startsWith("."))).toEqual([]);
});

test("normalize leaves the index and the document alone on a full disk", () => {
  const repo = after(withoutZipdoc(), "install");
  expect(inShell(repo, 'ulimit -f 0; "$@"', "normalize").status).toBe(2);
  expect([repo.blob(":a.docx"), repo.read("a.docx")]).toEqual([base, base]);
  repo.ok("normalize");
  expect(repo.blob(":a.docx")).not.toEqual(base);
});

test.each(["clean a.docx", "smudge a.docx", "show a.docx", "diff a.docx b.docx", "merge --help"])(
  "%s stops in silence at a closed pipe, and reports a full stdout",
  (command) => {
    const script = 'mkfifo pipe; exec 3<>pipe 4>pipe 3<&-; "$@" >&4';
    expect(inShell(documents(), script, command)).toMatchObject({ status: 2, stderr: "" });
    if (!existsSync("/dev/full")) return;
    const { status, stderr } = inShell(documents(), '"$@" >/dev/full', command);
    expect([status, stderr]).toEqual([2, expect.stringContaining("no space left")]);
  },
);
