import { readdirSync, statSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { describeWith } from "../support/programs.js";
import { isStored } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";
import { wine } from "../support/wine.js";

const FILE = "Mon résumé.docx";
/** libuv's flag for a file that is opened to be shared with nobody. */
const EXCLUSIVE = 0x10000000;
/** Keeps a file open until the flag file `release` is there. */
const HOLDER = `
  const [, path, flags] = process.argv;
  fs.openSync(path, Number(flags));
  fs.writeFileSync("../held", "");
  setInterval(() => fs.existsSync("../release") && process.exit(), 10);
`.replaceAll("\n", "");

function withDocuments() {
  return sandbox()
    .write(FILE, docx(["ours", "b", "c"]))
    .write("base.docx", docx(["a", "b", "c"]))
    .write("theirs.docx", docx(["a", "b", "theirs"]));
}

function contentsOf(folder) {
  const paths = readdirSync(folder.root, { recursive: true }).sort();
  return paths.map((path) => [path, statSync(folder.path(path)).isFile() && folder.read(path)]);
}

function waitFor(condition) {
  return vi.waitUntil(condition, { timeout: 120_000, interval: 5 });
}

describeWith(["wine", "micromamba"], "a file that another program has open on Windows", () => {
  const windows = wine();

  /** Like Office, the holder lets others read unless `flags` says otherwise. Returns how to close the file. */
  async function hold(folder, path, flags = 0) {
    const holder = windows.run(folder, windows.node, ["-e", HOLDER, path, `${flags}`]);
    await waitFor(() => readdirSync(folder.path("..")).includes("held"));
    return () => {
      folder.write("../release", "");
      return holder;
    };
  }

  test.each([
    ["clean", FILE, "-o", FILE],
    ["merge", "base.docx", FILE, "theirs.docx"],
    ["pack", "theirs.docx.d", "-o", FILE, "--force"],
  ])("%s says to close it, and changes nothing", async (...args) => {
    const folder = withDocuments();
    folder.ok("unpack", "theirs.docx");
    const before = contentsOf(folder);
    const close = await hold(folder, FILE);
    const { status, stderr } = await windows.zipdoc(folder, args);
    await close();
    expect(stderr).toMatch(new RegExp(`^zipdoc: cannot write ${FILE}: .*close the document.*\n$`));
    expect(status).toBe(2);
    expect(contentsOf(folder)).toEqual(before);
  });

  test("it is replaced if it is closed in a moment", async () => {
    const folder = withDocuments();
    const close = await hold(folder, FILE);
    const cleaning = windows.zipdoc(folder, ["clean", FILE, "-o", FILE]);
    await waitFor(() => readdirSync(folder.root).some((name) => name.endsWith(".tmp")));
    await new Promise((resolve) => setTimeout(resolve, 100));
    await close();
    expect(await cleaning).toMatchObject({ status: 0, stderr: "" });
    expect(isStored(folder.read(FILE))).toBe(true);
  });

  test("one that cannot even be read gets the same advice", async () => {
    const folder = withDocuments();
    const close = await hold(folder, FILE, EXCLUSIVE);
    const { stderr } = await windows.zipdoc(folder, ["show", FILE]);
    await close();
    expect(stderr).toMatch(new RegExp(`^zipdoc: ${FILE}: .*close the document`));
  });

  test("unpack leaves a folder whole that it cannot move", async () => {
    const folder = withDocuments();
    folder.ok("unpack", FILE);
    folder.write(FILE, docx(["newer"]));
    const before = contentsOf(folder);
    const close = await hold(folder, `${FILE}.d`, EXCLUSIVE);
    const { status, stderr } = await windows.zipdoc(folder, ["unpack", FILE]);
    await close();
    expect(stderr).toMatch(new RegExp(`^zipdoc: .*${FILE}.d: .*close the document`));
    expect(status).toBe(2);
    expect(contentsOf(folder)).toEqual(before);
  });
});
