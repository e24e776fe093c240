// Targets for what is not XML. Each damages the bytes that one parser reads, inside a sound container.
import assert from "node:assert/strict";
import { writeStreams } from "../../src/formats/common/compound-file.ts";
import { cleaned, smudged } from "../../test/support/filters.js";
import { docStreams } from "../samples/doc.js";
import { docx } from "../samples/docx.js";
import { rawZip, zipOf } from "../samples/raw-zip.js";
import { onePlus, xlsb } from "../samples/xlsb.js";
import { xlsx } from "../samples/xlsx.js";
import { mutateBytes, phrase, pick } from "./mutate.js";
import { checkClean, checkDiff, checkMerge, checkShow, checkTidy, entriesOf } from "./properties.js";

const ROWS = [
  ["Item", "Cost", "Paid"],
  ["Rent", 1200.5, true],
];
const SHEETS = {
  Data: ROWS,
  Kinds: [
    [{ rk: 7 }, "#N/A", { value: "Inline", inline: true }, { value: 3, format: "0.0", formula: onePlus(2) }],
  ],
};

export async function xlsbRecords(random) {
  const { below } = random;
  const damage = ([type, data]) =>
    pick(random, [
      [type, mutateBytes(random, data)],
      [type, data.subarray(0, below(data.length))],
      [below(20), data],
    ]);
  const input = xlsb(SHEETS, {
    change: (records) => records.map((record) => (below(16) ? record : damage(record))),
  });
  await checkShow(input);
  await checkDiff(xlsb(SHEETS), input);
  await checkTidy(input);
  await checkMerge({ base: xlsb(SHEETS), ours: input, theirs: xlsb({ ...SHEETS, Added: [["More"]] }) });
}

const LEGACY_FILES = [
  docStreams(["Text", "\x13 PAGE \x141\x15", "a\x07b\x07\x07"]),
  new Map([["Workbook", Buffer.from("09080400000605002f00020001000a000000", "hex")]]),
  new Map([
    ["PowerPoint Document", Buffer.alloc(64)],
    ["Current User", Buffer.alloc(24)],
  ]),
];
/** The header of a Word file is a list of offsets and sizes, up to here. */
const WORD_HEADER_SIZE = 0x2f0;

/** A .doc, an .xls or a .ppt, alone and embedded. */
export async function legacy(random) {
  const { below } = random;
  const streams = new Map(pick(random, [LEGACY_FILES[0], pick(random, LEGACY_FILES)]));
  const name = pick(random, [...streams.keys()]);
  let data = Buffer.from(streams.get(name));
  if (data.length > WORD_HEADER_SIZE && below(2)) {
    for (let count = 1 + below(12); count > 0; count--)
      data.writeUInt32LE(
        pick(random, [below(24), below(2000), 2 ** 31, 2 ** 32 - 1]),
        2 * below(WORD_HEADER_SIZE / 2),
      );
  } else data = below(8) ? mutateBytes(random, data) : data.subarray(0, below(16));
  const file = writeStreams(streams.set(name, data));
  const input = below(4) ? file : mutateBytes(random, file);
  await checkShow(input);
  await checkShow(docx(["Host"], { parts: { "word/embeddings/oleObject1.bin": { data: input } } }));
}

export async function powerQuery(random) {
  const source = Buffer.from("section Section1;\r\nshared Rate = 2;");
  const sometimes = (data) => (random.below(3) ? data : mutateBytes(random, data));
  const mashupOf = (formulas) => {
    const header = Buffer.alloc(8);
    header.writeUInt32LE(formulas.length, 4);
    return Buffer.concat([header, formulas, Buffer.alloc(12)]);
  };
  const zipped = (text) => zipOf({ "Formulas/Section1.m": text });
  const inWorkbook = (mashup) => {
    const data = Buffer.from(`\ufeff<DataMashup>${mashup.toString("base64")}</DataMashup>`, "utf16le");
    return xlsx({ Data: ROWS }, { parts: { "customXml/item1.xml": { data } } });
  };
  const host = pick(random, [inWorkbook, (mashup) => zipOf({ DataMashup: mashup })]);
  const [sound, damaged] = [
    mashupOf(zipped(source)),
    sometimes(mashupOf(sometimes(zipped(sometimes(source))))),
  ];
  const text = await checkShow(host(damaged));
  if (host === inWorkbook) assert.match(text, /Rent/, "a damaged query hides the cells");
  await checkDiff(host(sound), host(damaged));
}

/** A checkout pads a usdz by editing the headers of a finished zip. */
export async function usdz(random) {
  const some = (longest) => phrase(random, ["a", "é", "😀", " "]).slice(0, longest).toWellFormed();
  const members = Array.from({ length: 1 + random.below(4) }, (_, index) => ({
    name: `${index}${some(200)}${index ? pick(random, ["", "/"]) : ".usdc"}`,
    comment: pick(random, ["", some(20)]),
    method: 0,
  })).map((member) => ({ ...member, data: member.name.endsWith("/") ? "" : `DATA${some(200)}` }));
  const sound = rawZip(members);
  await checkClean(mutateBytes(random, sound));
  const checkedOut = await smudged(await cleaned(sound));
  assert.deepEqual(await entriesOf(checkedOut), await entriesOf(sound));
  for (const { index } of checkedOut.toString("latin1").matchAll(/DATA/g)) assert.equal(index % 64, 0);
}

const JSON_WORDS = [
  '"',
  "\\",
  "\n",
  "\r\n",
  "{",
  "[",
  "]",
  ",",
  ":",
  " ",
  "é",
  "\u2028",
  "\ud800",
  "\0",
  "1",
];

/** Every value of a JSON part is shown, however it is nested or quoted. */
export async function json(random) {
  const marks = [];
  const mark = () => `mark${marks.push(`mark${marks.length + 1}.`)}.`;
  const value = (depth) => {
    const some = () => Array.from({ length: random.below(4) }, () => value(depth + 1));
    const leaves = [() => phrase(random, JSON_WORDS) + mark(), () => pick(random, [null, -1e21, true, ""])];
    const holders = [
      some,
      () => Object.fromEntries(some().map((inner) => [mark() + phrase(random, JSON_WORDS), inner])),
      () => JSON.stringify(some()),
    ];
    return pick(random, depth > 3 ? leaves : [...leaves, ...holders])();
  };
  const sound = Buffer.from(JSON.stringify([value(0), value(0)], null, random.below(2)));
  const host = (data) => zipOf({ "document.json": data });
  const text = await checkShow(host(sound));
  for (const expected of marks) assert(text.includes(expected), `${expected} is not shown`);
  const [ours, theirs] = [host(mutateBytes(random, sound)), host(mutateBytes(random, sound))];
  await checkShow(ours);
  await checkDiff(host(sound), ours);
  await checkMerge({ base: host(sound), ours, theirs });
}
