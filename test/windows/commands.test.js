import { readdirSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { odt } from "../../scripts/samples/odf.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { describeWith } from "../support/programs.js";
import { contentsOf, isStored, partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { windowsPath, wine } from "../support/wine.js";

const FOLDER = "Mes pièces 文書";
const VERSIONS = {
  "la base": ["un", "deux", "trois"],
  nôtre: ["un é", "deux", "trois"],
  "их 版": ["un", "deux", "trois 三"],
  rivål: ["un ü", "deux", "trois"],
};
const FORMATS = {
  docx: (texts) => docx(texts),
  xlsx: (texts) => xlsx({ Données: texts.map((text, row) => [`row ${row}`, text]) }),
  odt: (texts) => odt(texts),
};

function named(version, type = "docx") {
  return `${FOLDER}/${version}.${type}`;
}

function withDocuments() {
  const folder = sandbox().folder("Zoë Å");
  for (const [type, make] of Object.entries(FORMATS))
    for (const [version, texts] of Object.entries(VERSIONS)) folder.write(named(version, type), make(texts));
  return folder;
}

function filesOf(folder) {
  return readdirSync(folder.root, { recursive: true })
    .filter((path) => statSync(folder.path(path)).isFile() && !path.includes(".zipdoc-local/"))
    .sort();
}

/** Only a compressed document may differ in its bytes, as each release of zlib deflates in its own way. */
function expectSameFiles(actual, expected) {
  expect(filesOf(actual)).toEqual(filesOf(expected));
  for (const path of filesOf(expected).filter((path) => !actual.read(path).equals(expected.read(path)))) {
    expect([path, isStored(actual.read(path)), isStored(expected.read(path))]).toEqual([path, false, false]);
    expect(contentsOf(actual.read(path))).toEqual(contentsOf(expected.read(path)));
  }
}

describeWith(["wine", "micromamba"], "Windows Node gives what Linux gives", () => {
  const windows = wine();

  /** Two like folders, and a way to run one command in both. Windows gets backslashes in its paths. */
  function twins() {
    const [onLinux, onWindows] = [withDocuments(), withDocuments()];
    async function both(status, ...args) {
      const expected = onLinux.zipdoc(...args);
      const actual = await windows.zipdoc(
        onWindows,
        args.map((arg) => arg.replaceAll("/", "\\")),
      );
      expect(expected.status, expected.stderr).toBe(status);
      const withSlashes = (text) => text.replaceAll("\\", "/");
      expect(withSlashes(actual.stderr)).toBe(withSlashes(expected.stderr));
      expect(withSlashes(actual.stdout)).toBe(withSlashes(expected.stdout));
      expect(actual.status).toBe(status);
      expectSameFiles(onWindows, onLinux);
      return actual;
    }
    return { both, onLinux, onWindows };
  }

  test("it is Windows, without sh", async () => {
    const script = "console.log(process.platform, child_process.spawnSync('sh').error.code)";
    expect((await windows.run(sandbox(), windows.node, ["-e", script])).stdout).toBe("win32 ENOENT\n");
  });

  test.each(Object.keys(FORMATS))("clean, smudge, show, diff and merge a %s", async (type) => {
    const { both, onWindows } = twins();
    const [base, ours, theirs, rival] = Object.keys(VERSIONS).map((version) => named(version, type));
    await both(0, "clean", "--tidy", "all", base, "-o", named("rangé", type));
    expect(isStored(onWindows.read(named("rangé", type)))).toBe(true);
    await both(0, "smudge", named("rangé", type), "-o", named("sorti", type));
    expect((await both(0, "show", theirs)).stdout).toContain("trois 三");
    expect((await both(1, "diff", "--exit-code", base, theirs)).stdout).toContain("三");
    await both(1, "merge", base, ours, rival, "-o", named("en conflit", type));
    await both(0, "merge", base, ours, theirs);
    expect((await both(0, "show", ours)).stdout).toMatch(/un é.*trois 三/s);
  });

  test("clean and smudge replace their own input, even one that they hand back", async () => {
    const { both, onWindows } = twins();
    const file = named("nôtre");
    await both(0, "clean", file, "-o", file);
    expect(isStored(onWindows.read(file))).toBe(true);
    await both(0, "smudge", file, "-o", file);
    expect(isStored(onWindows.read(file))).toBe(false);

    onWindows.write("no zip.docx", "plain\r\n\x1a");
    const path = windowsPath(onWindows.path("no zip.docx"));
    expect((await windows.zipdoc(onWindows, ["clean", "NO ZIP.docx", "-o", path])).status).toBe(0);
    expect(onWindows.text("no zip.docx")).toBe("plain\r\n\x1a");
  });

  test("stdin and stdout carry bytes, also more than fit in memory", async () => {
    const folder = sandbox().write("big.zip", zipOf({ "a.bin": Buffer.alloc(30 * 2 ** 20, "\r\n\x1a\n") }));
    const stored = folder.ok("clean", "big.zip").bytes;
    folder.write("stored.zip", stored);
    for (const stdin of ["big.zip", "stored.zip"]) {
      const { stderr, bytes } = await windows.zipdoc(folder, ["clean"], { stdin });
      expect([stderr, bytes.equals(stored)]).toEqual(["", true]);
    }
    folder.write("a.docx", docx(["é"]));
    expect((await windows.zipdoc(folder, ["show", "-"], { stdin: "a.docx" })).stdout).toBe(
      folder.ok("show", "a.docx").stdout,
    );
  });

  test("the null device is an output, and the missing side of a diff", async () => {
    const folder = sandbox().write("a.docx", docx(["one"]));
    expect(await windows.zipdoc(folder, ["clean", "a.docx", "-o", "NUL"])).toMatchObject({
      status: 0,
      stderr: "",
    });
    expect(readdirSync(folder.root)).toEqual(["a.docx"]);
    const added = folder.ok("diff", "/dev/null", "a.docx").stdout;
    for (const name of ["nul", "/dev/null"])
      expect(await windows.zipdoc(folder, ["diff", name, "a.docx"])).toMatchObject({
        stderr: "",
        stdout: added,
      });
  });

  test("diff compares two directories, and writes a page", async () => {
    const { both, onLinux, onWindows } = twins();
    for (const folder of [onLinux, onWindows])
      folder.write("vieux/é/a b.docx", docx(["one"])).write("neuf é/é/a b.docx", docx(["two"]));
    expect((await both(0, "diff", "vieux", "neuf é")).stdout).toContain("é/a b.docx");
    await both(0, "diff", "--xml", "vieux", "neuf é");
    await both(0, "diff", "vieux", "neuf é", "--html", `${FOLDER}/résumé.html`);
  });

  test("unpack, an edit by hand and pack", async () => {
    const { both, onLinux, onWindows } = twins();
    const file = named("la base");
    const part = `${file}.d/word/document.xml`;
    await both(0, "unpack", file);
    for (const folder of [onLinux, onWindows]) folder.write(part, folder.text(part).replace("deux", "zwölf"));
    await both(2, "unpack", file);
    await both(0, "pack", `${file}.d/`);
    expect((await both(0, "show", file)).stdout).toContain("zwölf");
    await both(0, "unpack", named("nôtre"), "-o", `${file}.d`, "--force");
    await both(0, "unpack", FOLDER, "-o", "tout à part");
    await both(2, "pack", `${file}.d`, "-o", `${file}.d/inside.docx`);
  });

  test("parts whose names Windows forbids come back from a folder", async () => {
    const { both, onLinux, onWindows } = twins();
    const zip = zipOf({ "aux.xml": "1", "ab:c?.txt": "2", "dot./é 文.txt": "3", NUL: "4" });
    for (const folder of [onLinux, onWindows]) folder.write("odd.zip", zip);
    await both(0, "unpack", "odd.zip");
    await both(0, "pack", "odd.zip.d", "-o", "back.zip");
    expect(partsOf(onWindows.read("back.zip"))).toEqual(partsOf(zip));
  });

  test("a missing file and a folder in a file's place are named", async () => {
    const { both } = twins();
    await both(2, "show", named("absent"));
    await both(2, "clean", FOLDER, "-o", "out.docx");
  });
});
