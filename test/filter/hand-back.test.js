import { deflateRawSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { passwordProtectedOffice } from "../support/compound-file.js";
import { sandbox } from "../support/sandbox.js";

const GOOD = zipOf({ a: "text ".repeat(99), b: "more" });
const one = (fields) => rawZip([{ name: "a", data: "text ".repeat(99), ...fields }]);
const join = (...pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const nested = (depth) => (depth ? zipOf({ "inner.zip": nested(depth - 1) }) : GOOD);

const UNSAFE = [
  ["password-protected", passwordProtectedOffice()],
  ["password-protected", zipOf({ "META-INF/manifest.xml": "<m:encryption-data/>" }, { method: 0 })],
  ["password-protected", one({ flags: 1 })],
  ["directory is missing", GOOD.subarray(0, -30)],
  ["fails its CRC check", one({ crc: 1 })],
  ["fails its CRC check", one({ crc: 1, method: 0 })],
  ["larger than its header states", one({ size: 9 })],
  ["not the size that its header states", one({ size: 9999 })],
  ["invalid block type", one({ packed: Buffer.of(255, 255) })],
  ["overlaps", rawZip([{ name: "a" }, { name: "a", offset: 0 }])],
  ["unknown compression method 12", one({ method: 12 })],
  ["before the first entry", join("#!/bin/sh\n", GOOD)],
  ["before the first entry", join("#!/bin/sh\n", GOOD, "tail")],
  ["after the entry a", one({ after: "hidden" })],
  ["after the entry a", one({ packed: join(deflateRawSync("text ".repeat(99)), "hidden") })],
  ["after the entry a", rawZip([{ name: "a" }], { beforeDirectory: "APK Sig Block 42" })],
  ["after the directory", rawZip([{ name: "a" }], { afterDirectory: "hidden" })],
  ["after the end", join(GOOD, "hidden")],
  ["duplicate entry name", rawZip([{ name: "a" }, { name: "a" }])],
  ["unknown encoding", one({ name: "größe", flags: 0 })],
  ["unknown encoding", one({ name: Buffer.of(0xff) })],
  ["differs between its two headers", one({ localName: "b" })],
  ["differs from its Unicode name", one({ extra: Buffer.from("75700600010000000062", "hex") })],
  ["directory that holds data", one({ name: "a/" })],
  ["has no name", one({ name: "" })],
  ...["a\\b", "../a", "/a", "C:a"].map((name) => ["not a plain relative path", one({ name })]),
  ["size limit of 100 MiB", one({ size: 2 ** 30 })],
  ["size limit of 100 MiB", zipOf({ "inner.zip": one({ size: 2 ** 30 }) })],
  ["20000 entries", rawZip(Array.from({ length: 20_001 }, (_, index) => ({ name: `${index}`, method: 0 })))],
  ["3 levels", nested(4)],
];

describe.each(["clean", "smudge"])("%s", (command) => {
  test.each(UNSAFE)("hands back case %#: %s", (reason, input) => {
    const { status, bytes, stderr } = sandbox().write("my file.docx", input).zipdoc(command, "my file.docx");
    expect([status, bytes.equals(input)]).toEqual([0, true]);
    expect(stderr).toMatch(new RegExp(`^zipdoc: my file.docx: .*${reason}.*; left unchanged\n$`));
  });

  test.each([
    ["empty input", Buffer.alloc(0)],
    ["text", Buffer.from("PK is how this starts")],
    ["a legacy file that ends with a zip", join(passwordProtectedOffice().subarray(0, 512), GOOD)],
  ])("passes %s in silence", (_, input) => {
    expect(sandbox().pipe(input, command, "--strict")).toMatchObject({ status: 0, bytes: input, stderr: "" });
  });

  test("--strict exits 2 and still hands the input back", () => {
    const input = one({ crc: 1 });
    expect(sandbox().pipe(input, command, "--strict")).toMatchObject({ status: 2, bytes: input });
  });

  test.each(["1k", "30M", "100M"])(
    "input larger than memory's share streams through, with a limit of %s",
    (limit) => {
      const input = Buffer.alloc(40e6, "not a zip, ");
      expect(sandbox().pipe(input, command, "--max-size", limit).bytes.equals(input)).toBe(true);
    },
  );
});

test("the limits allow exactly what they state", () => {
  const folder = sandbox();
  const { length } = folder.pipe(nested(3), "clean").bytes;
  expect(folder.pipe(nested(3), "clean", "--max-size", `${length}`).stderr).toBe("");
  expect(folder.pipe(nested(3), "clean", "--max-size", `${length - 1}`).stderr).toContain("size limit");
  const crowded = rawZip(Array.from({ length: 20_000 }, (_, index) => ({ name: `${index}`, data: "x" })));
  expect(folder.pipe(folder.pipe(crowded, "clean").bytes, "smudge")).toMatchObject({ status: 0, stderr: "" });
});
