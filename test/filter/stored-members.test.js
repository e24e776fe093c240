import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { cleaned, smudged } from "../support/filters.js";
import { contentsOf, readZip } from "../support/read-zip.js";
import { repository } from "../support/sandbox.js";

const TEXT = "A line that compresses well.\n".repeat(50);
const stored = (parts) => zipOf(parts, { method: 0 });

function expectStoredAndAligned(zip) {
  const placed = readZip(zip).entries.map(({ method, data }) => [method, zip.indexOf(data) % 64]);
  expect(placed).toEqual(placed.map(() => [0, 0]));
}

test("a usdz package comes back stored and aligned, and so does one inside it", async () => {
  // Names of every length need every amount of padding.
  const layers = Array.from({ length: 64 }, (_, index) => [
    `é${"x".repeat(index)}.usda`,
    `<${index}>${TEXT}`,
  ]);
  const usdz = zipOf(
    { ...Object.fromEntries(layers), "inner.usdz": stored({ "a.usdc": `inner${TEXT}` }) },
    { method: 0, comment: "note" },
  );
  const blob = await cleaned(usdz);
  const checkedOut = await smudged(blob);
  expectStoredAndAligned(checkedOut);
  expectStoredAndAligned(readZip(checkedOut).entries.at(-1).data);
  expect(contentsOf(checkedOut)).toEqual(contentsOf(usdz));
  expect(await cleaned(checkedOut)).toEqual(blob);
});

test("smudge deflates only what gains by it and may be deflated", async () => {
  const parts = {
    DataModel: TEXT,
    "BOOT-INF/lib/a.jar": zipOf({ a: TEXT }),
    "small.bin": randomBytes(2000),
    "large.bin": randomBytes(500_000),
    "mixed.bin": Buffer.concat([randomBytes(200_000), Buffer.alloc(200_000)]),
    Layout: Buffer.from(`\ufeff${TEXT}`, "utf16le"),
    "a.xml": TEXT,
  };
  const { entries } = readZip(await smudged(await cleaned(zipOf(parts))));
  expect(entries.filter(({ method }) => method).map(({ name }) => name)).toEqual([
    "mixed.bin",
    "Layout",
    "a.xml",
  ]);
});

test("git add warns of an unknown format that was saved with nothing compressed", () => {
  const repo = repository();
  repo.ok("track", "*.pack", "*.usdz");
  repo.write("stored.pack", stored({ a: TEXT })).write("deflated.pack", zipOf({ a: TEXT }));
  repo.write("a.usdz", stored({ "a.usda": TEXT })).write("a.docx", stored({ a: TEXT }));
  expect(repo.tryGit("add", "-A")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^zipdoc: stored\.pack: no member is compressed[^\n]*\n$/),
  });
});
