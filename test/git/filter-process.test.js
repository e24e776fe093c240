import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { passwordProtectedOffice } from "../support/compound-file.js";
import { cleaned } from "../support/filters.js";
import { repository } from "../support/sandbox.js";

const [FIRST, SECOND] = [docx(["First"]), docx(["Second"])];

test.each(["a.docx", "UPPER.DOCX", "sub dir/größe = 'x'.docx", "line\nbreak.docx", "-dash.docx"])(
  "%j is stored uncompressed and checked out deflated",
  async (name) => {
    const repo = repository().commit({ [name]: FIRST });
    const stored = await cleaned(FIRST);
    expect(repo.blob(`HEAD:${name}`)).toEqual(stored);
    rmSync(repo.path(name));
    repo.git("checkout", "--", ".");
    expect(repo.read(name).length).toBeLessThan(stored.length);
    expect(await cleaned(repo.read(name))).toEqual(stored);
    repo.touch(name);
    expect(repo.status()).toBe("");
  },
);

test("a file name that is not UTF-8 works", async () => {
  const repo = repository();
  writeFileSync(Buffer.from(repo.path("caf\xe9.docx"), "latin1"), FIRST);
  repo.commit();
  const id = repo.git("ls-files", "--format=%(objectname)", "*.docx");
  expect(repo.blob(id)).toEqual(await cleaned(FIRST));
  expect(repo.zipdoc("doctor").status).toBe(0);
});

test("one process serves a whole checkout", () => {
  const repo = repository().commit(
    Object.fromEntries([1, 2, 3, 4].map((n) => [`d/${n}.docx`, docx([`${n}`])])),
  );
  rmSync(repo.path("d"), { recursive: true });
  const { stderr } = repo.must("git", ["checkout", "--", "d"], { env: { GIT_TRACE: "1" } });
  expect(stderr.match(/run_command: .*filter-process/g)).toHaveLength(1);
  expect(readdirSync(repo.path("d"))).toHaveLength(4);
});

test("a checkout that another filter breaks off keeps the documents written so far", async () => {
  const repo = repository().commit({ "a.docx": FIRST, "b.docx": SECOND, "z.bin": "fetched by a filter" });
  for (const name of ["a.docx", "b.docx", "z.bin"]) rmSync(repo.path(name));
  repo.append(".gitattributes", "z.bin filter=offline\n");
  repo.git("config", "filter.offline.smudge", "false");
  repo.git("config", "filter.offline.required", "true");
  expect(repo.tryGit("checkout", "--", "a.docx", "b.docx", "z.bin").stderr).toContain("offline failed");
  expect(await cleaned(repo.read("a.docx"))).toEqual(await cleaned(FIRST));
  expect(await cleaned(repo.read("b.docx"))).toEqual(await cleaned(SECOND));
});

test("what cannot be stored goes through git unchanged, with a warning that names it", () => {
  const files = {
    "locked.xlsx": passwordProtectedOffice(),
    "empty.docx": Buffer.alloc(0),
    "big.docx": Buffer.alloc(30e6, "x"),
  };
  const repo = repository();
  for (const [name, content] of Object.entries(files)) repo.write(name, content);
  expect(repo.must("git", ["add", "."]).stderr).toBe(
    "zipdoc: locked.xlsx: password-protected; left unchanged\n",
  );
  for (const [name, content] of Object.entries(files)) {
    rmSync(repo.path(name));
    repo.git("checkout", "--", name);
    expect(repo.read(name).equals(content)).toBe(true);
  }
});

test("zipdoc-max-size sets the limit, and lowering it leaves no file modified", () => {
  const repo = repository().commit({ "old.docx": FIRST });
  repo.append(".gitattributes", "*.docx zipdoc-max-size=1k\n").touch("old.docx");
  repo.commit({ "new.docx": SECOND });
  expect(repo.blob("HEAD:new.docx")).toEqual(SECOND);
  expect(repo.git("diff", "--name-only", "HEAD~")).toBe(".gitattributes\nnew.docx");
});

test("a mistake in an attribute stops an add, but not a checkout", async () => {
  const repo = repository().commit({ "a.docx": FIRST });
  repo.append(".gitattributes", "*.docx zipdoc-max-size=huge\n").write("a.docx", SECOND);
  expect(repo.tryGit("add", "a.docx").stderr).toContain(
    'a.docx: the attribute zipdoc-max-size: "huge" is not a size',
  );
  rmSync(repo.path("a.docx"));
  repo.tryGit("checkout", "--", "a.docx");
  expect(await cleaned(repo.read("a.docx"))).toEqual(await cleaned(FIRST));
});

test.each([
  ["deflated", FIRST],
  ["stored by another filter", zipOf({ a: "text ".repeat(99) }, { method: 0 })],
])("adopting zipdoc leaves an old blob that is %s unmodified, and still sees an edit", async (_, old) => {
  const repo = repository({ install: false }).commit({ "a.docx": old });
  repo.ok("install");
  repo.touch("a.docx");
  expect(repo.status()).toBe("?? .gitattributes");
  repo.commit({ "a.docx": SECOND });
  expect(repo.blob("HEAD:a.docx")).toEqual(await cleaned(SECOND));
});

test("a colleague without zipdoc never blocks a pull or a rebase", () => {
  const repo = repository().commit({ "a.docx": FIRST });
  const colleague = repo.clone("colleague");
  for (const text of ["one", "two"]) {
    colleague.commit({ "a.docx": docx([text]) }).commit({ "a.docx": docx([`${text} again`]) });
    repo.touch("a.docx");
    repo.git("pull", "--ff-only", colleague.root);
    expect(repo.status()).toBe("");
  }
  repo.git("checkout", "-b", "side", "HEAD~4");
  repo.commit({ "other.txt": "x" });
  repo.git("rebase", "side", "main");
  repo.touch("a.docx");
  expect(repo.status()).toBe("");
});

test("each of many files in a folder gets its own blob, under its own attributes", async () => {
  const repo = repository().append(".gitattributes", "4.docx zipdoc-max-size=1k\n");
  const documents = Array.from({ length: 7 }, (_, number) => docx([`Document ${number}`]));
  repo.commit(Object.fromEntries(documents.map((bytes, number) => [`${number}.docx`, bytes])));
  for (const [number, bytes] of documents.entries()) {
    expect(repo.blob(`HEAD:${number}.docx`).equals(number === 4 ? bytes : await cleaned(bytes))).toBe(true);
  }
});
