import { expect, test } from "vitest";
import { seeded } from "../../scripts/samples/random.js";
import { rawZip, zipOf } from "../../scripts/samples/raw-zip.js";
import { cleaned, smudged } from "../support/filters.js";
import { describeWith } from "../support/programs.js";
import { contentsOf, isStored, readZip, sha256 } from "../support/read-zip.js";
import { LAUNCHER, sandbox } from "../support/sandbox.js";

const TEXT = "Words that compress. ".repeat(50);
const EVERY_FEATURE = rawZip(
  [
    { name: "mimetype", data: "application/example", method: 0 },
    { name: "z/", mode: 0o40700 },
    { name: "z/größe.xml", data: TEXT, descriptor: true, comment: "about größe" },
    { name: "run.sh", data: "echo", mode: 0o100700, extra: Buffer.from("5554050001aabbccdd", "hex") },
    { name: "link", data: "run.sh", mode: 0o120755 },
    { name: "empty" },
    { name: "inner.zip", data: zipOf({ "a.txt": TEXT }) },
    { name: "photo.PNG", data: TEXT },
  ],
  { comment: Buffer.from("caf\xe9", "latin1") },
);

// Released bytes: a change here would show every user's documents as modified.
test("golden: one entry, byte for byte", async () => {
  const header = "1400 0008 0000 0060 2100 ac2a93d8 02000000 02000000 0100 0000";
  const expected = [
    `504b0304 ${header} 61 6869`,
    `504b0102 3f03 ${header} 0000 0000 0000 0000a481 00000000 61`,
    "504b0506 0000 0000 0100 0100 2f000000 21000000 0000",
  ];
  expect((await cleaned(zipOf({ a: "hi" }))).toString("hex")).toBe(expected.join("").replaceAll(" ", ""));
});

test.each(["UTC", "Pacific/Kiritimati", "America/Los_Angeles"])(
  "golden: every feature, in time zone %s",
  (TZ) => {
    const { bytes } = sandbox().must(process.execPath, [LAUNCHER, "clean"], {
      input: EVERY_FEATURE,
      env: { TZ },
    });
    expect(sha256(bytes)).toBe("8019d81b1a814daf8aebcf7dcb7249a72e28c588ad56bda74419aa4587e9823b");
  },
);

test("times, compression and permissions do not alter the blob", async () => {
  const first = await cleaned(zipOf({ a: TEXT }));
  expect(
    await cleaned(zipOf({ a: TEXT }, { time: 0x21222324, method: 0, mode: 0o100600, flags: 0 })),
  ).toEqual(first);
});

test("clean(smudge(clean(x))) is clean(x)", async () => {
  const stored = await cleaned(EVERY_FEATURE);
  expect(await cleaned(await smudged(stored))).toEqual(stored);
});

test("smudge hands over a compressed blob as it is", async () => {
  expect(await smudged(EVERY_FEATURE)).toEqual(EVERY_FEATURE);
});

describeWith(["python3"], "as Python reads it", () => {
  test("clean stores every part, in order, with its kind and comment", async () => {
    const stored = await cleaned(EVERY_FEATURE);
    const { entries, comment } = readZip(stored);
    expect(isStored(stored)).toBe(true);
    expect(contentsOf(stored)).toEqual(contentsOf(EVERY_FEATURE));
    expect(entries.slice(0, 5).map(({ mode }) => mode.toString(8))).toEqual([
      "100644",
      "40755",
      "100644",
      "100755",
      "120777",
    ]);
    expect([comment, entries[2].comment]).toEqual(["caf\xe9", "about größe"]);
    expect(isStored(entries[6].data)).toBe(true);
  });

  test("smudge deflates all but the mimetype and media", async () => {
    const output = await smudged(await cleaned(EVERY_FEATURE));
    const deflated = readZip(output).entries.filter(({ method }) => method === 8);
    expect(deflated.map(({ name }) => name)).toEqual(["z/größe.xml", "run.sh", "link", "inner.zip"]);
    expect(contentsOf(output)).toEqual(contentsOf(EVERY_FEATURE));
  });

  test.each([2 * 2 ** 20, 3_500_000])("a part of %i bytes, deflated in slices, comes back whole", (size) => {
    const random = seeded(size);
    const text = Array.from({ length: 40_000 }, () => random.sentence()).join("\n");
    const input = zipOf({ big: Buffer.alloc(size, text) }, { method: 0 });
    const { bytes } = sandbox().pipe(input, "smudge");
    expect(bytes.length).toBeLessThan(size / 2);
    expect(contentsOf(bytes)).toEqual(contentsOf(input));
  });

  test.each(["_xmlsignatures/sig1.xml", "META-INF/documentsignatures.xml", "META-INF/A.RSA"])(
    "a package with %s keeps its inner zips' bytes",
    async (signature) => {
      const inner = zipOf({ a: TEXT });
      const stored = await cleaned(zipOf({ "inner.zip": inner, [signature]: "signed" }));
      expect(isStored(stored)).toBe(true);
      expect(readZip(stored).entries[0].data).toEqual(inner);
    },
  );

  test("a damaged inner zip keeps its bytes", async () => {
    const inner = zipOf({ a: TEXT }, { crc: 1 });
    const stored = await cleaned(zipOf({ "inner.zip": inner }));
    expect(readZip(stored).entries[0]).toMatchObject({ method: 0, data: inner });
  });
});
