import { describe, expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { clean, diff, merge, show, smudge } from "../../src/api/index.ts";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

const [base, ours, theirs] = ["10", "11", "12"].map((rent) => docx([`rent is ${rent}`]));

describe("the library", () => {
  test("gives what the commands print", async () => {
    const folder = sandbox().write("a", base).write("b", ours);
    expect(await clean(new Uint8Array(base), { tidy: "all" })).toEqual(
      folder.ok("clean", "--tidy", "all", "a").bytes,
    );
    expect(await show(base)).toStrictEqual(JSON.parse(folder.ok("show", "--as", "json", "a").stdout));
    expect(await show(base, { as: "text" })).toBe(folder.ok("show", "a").stdout);
    const [{ changes, leftOut }] = JSON.parse(folder.ok("diff", "--json", "a", "b").stdout).files;
    expect(await diff(base, ours)).toStrictEqual({ changes, leftOut });
    expect(partsOf(await smudge(await clean(base)))).toEqual(partsOf(base));
  });

  test("lists conflicts, and settles them by number", async () => {
    expect((await merge(base, ours, theirs)).conflicts).toMatchObject([
      { number: 1, base: "10", ours: "11", theirs: "12", marked: true },
    ]);
    const { document, conflicts } = await merge(base, ours, theirs, { take: { 1: "theirs" } });
    expect([conflicts, await diff(theirs, document)]).toEqual([[], { changes: [], leftOut: {} }]);
  });

  test.each([
    ["not-zip", () => clean(Buffer.from("text"))],
    ["damaged", () => smudge(base.subarray(0, 200))],
    ["over-limit", () => clean(base, { maxSize: 10 })],
    ["not-merged", () => merge(base, ours, theirs.subarray(0, 200))],
    ["invalid-argument", () => show("a.docx")],
    ["invalid-argument", () => clean(base, { tidy: ["everything"] })],
    ["invalid-argument", () => merge(base, ours, theirs, { take: { 1: "mine" } })],
  ])("rejects with the code %s", async (code, call) => {
    await expect(call()).rejects.toMatchObject({ name: "ZipdocError", code });
  });
});
