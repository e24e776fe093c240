// Each target takes `random`, makes one damaged input from it, and throws if zipdoc mishandles that.

import assert from "node:assert/strict";
import { closeSync, openSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { documentFromFiles, folderFiles } from "../../src/folder/layout.ts";
import { MANIFEST_NAME } from "../../src/folder/paths.ts";
import { readStreams, writeStreams } from "../../src/formats/common/compound-file.ts";
import { TIDY_RULES } from "../../src/formats/tidy/rules.ts";
import { PacketReader } from "../../src/git/pkt-line.ts";
import { undoOldExtension } from "../../src/hg/old-revisions.ts";
import { bufferSource, readAll } from "../../src/support/bytes.ts";
import { withTemporaryFolder } from "../../src/support/files.ts";
import { zippey } from "../../test/support/zippey.js";
import { docx } from "../samples/docx.js";
import { png } from "../samples/png.js";
import { zipOf } from "../samples/raw-zip.js";
import { vbaProject } from "../samples/vba.js";
import { json, legacy, powerQuery, usdz, xlsbRecords } from "./binary-formats.js";
import { DOCUMENTS, versionsOf } from "./documents.js";
import { fields, formula, numberFormat, styles } from "./languages.js";
import { damageSteps, mutateBytes, pick, withDamagedParts } from "./mutate.js";
import { parser } from "./parser.js";
import { attributes, config, labels, ledger, lineEnds, poppler, resolutions } from "./programs.js";
import {
  checkClean,
  checkDiff,
  checkMerge,
  checkShow,
  checkTidy,
  entriesOf,
  unlessRefused,
} from "./properties.js";
import { rows } from "./rows.js";
import { corpus, workflows } from "./workflows.js";

const SAMPLES = Object.values(DOCUMENTS).map(versionsOf);
const SMALL_PARTS = { mimetype: "a/b", "d/": "", "d/a.xml": "<a><b/><c>text</c></a>", "b.png": png() };
const PROJECT = vbaProject({ Module1: "Sub A()\nEnd Sub\n".repeat(400), Form1: "" });

export const TARGETS = {
  zip,
  parser,
  xml,
  binary,
  protocol,
  manifest,
  zippey: zippeyBlob,
  mercurial,
  xlsb: xlsbRecords,
  legacy,
  query: powerQuery,
  json,
  formula,
  "number-format": numberFormat,
  fields,
  rows,
  workflows,
  corpus,
  attributes,
  config,
  resolutions,
  poppler,
  styles,
  usdz,
  ledger,
  "line-ends": lineEnds,
  labels,
};

/** The filter's input as git frames it: a handshake and two requests. */
export function filterSession() {
  const packet = (data) => [(data.length + 4).toString(16).padStart(4, "0"), data];
  const list = (...payloads) => [...payloads.flatMap(packet), "0000"];
  const request = (command) => [
    ...list(`command=${command}\n`, "pathname=a.zip\n"),
    ...list(zipOf({ a: "b" })),
  ];
  const greeting = [...list("git-filter-client\n", "version=2\n"), ...list("capability=clean\n")];
  return Buffer.concat(
    [...greeting, ...request("clean"), ...request("smudge")].map((data) => Buffer.from(data)),
  );
}

async function zip(random) {
  const original = zipOf(SMALL_PARTS, pick(random, [{}, { method: 0 }]));
  const input = mutateBytes(random, original);
  await checkClean(input);
  await checkShow(input);
  await checkMerge({ base: original, ours: input, theirs: zipOf({ ...SMALL_PARTS, "e.txt": "e" }) });
}

/** Damages one version of a document, or all three in the same way. */
async function xml(random) {
  const versions = { ...pick(random, SAMPLES) };
  const steps = await damageSteps(random, versions.base);
  const damaged = pick(random, [["ours"], ["theirs"], ["base"], ["base", "ours", "theirs"]]);
  for (const version of damaged) versions[version] = await withDamagedParts(versions[version], steps);
  const input = versions[damaged[0]];
  await checkShow(input);
  await checkDiff(versions.base, versions.ours);
  await checkTidy(input, pick(random, ["all", pick(random, TIDY_RULES)]));
  await checkMerge(versions);
}

/** A picture, a compound file, or one stream of a VBA project. */
async function binary(random) {
  const streams = new Map(readStreams(PROJECT));
  const name = pick(random, [...streams.keys()]);
  streams.set(name, mutateBytes(random, streams.get(name)));
  const data = pick(random, [
    mutateBytes(random, png()),
    mutateBytes(random, PROJECT),
    writeStreams([...streams]),
  ]);
  const document = docx(["Text"], { parts: { "word/vbaProject.bin": { data } } });
  await checkShow(data);
  await checkShow(document);
  await checkTidy(document);
  await folderFiles(bufferSource(document));
}

function protocol(random) {
  return withTemporaryFolder(async (folder) => {
    const input = mutateBytes(random, filterSession());
    writeFileSync(join(folder, "input"), input);
    const descriptor = openSync(join(folder, "input"));
    const reader = new PacketReader(descriptor);
    let accounted = 0;
    await unlessRefused(() => {
      for (; !reader.isAtEnd(); accounted += 4) reader.readList(({ length }) => (accounted += length + 4));
      assert.equal(accounted, input.length);
    }).finally(() => closeSync(descriptor));
  });
}

/** Whatever the manifest says, a document that is built holds every file of the folder. */
async function manifest(random) {
  const files = await folderFiles(bufferSource(zipOf(SMALL_PARTS)));
  const lines = `${files.get(MANIFEST_NAME)}`.split("\n");
  const field = pick(random, ["name", "kind", "comment", "fault", "zipComment"]);
  const values = [null, 1, [], "", "../a", "b.png/", "B.PNG", "directory", "symlink", "\ud800", "PK\x05\x06"];
  const value = pick(random, [...values, "x".repeat(70_000)]);
  lines[1 + random.below(4)] = JSON.stringify({ ...pick(random, [{}, { name: "b.png" }]), [field]: value });
  const edited = Buffer.from(lines.join("\n"));
  files.set(MANIFEST_NAME, pick(random, [edited, mutateBytes(random, files.get(MANIFEST_NAME))]));
  await unlessRefused(async () => {
    const entries = new Map(await entriesOf(readAll(await documentFromFiles(files))));
    for (const name of ["mimetype", "d/a.xml", "b.png"]) assert.deepEqual(entries.get(name), files.get(name));
  });
}

async function zippeyBlob(random) {
  const input = mutateBytes(random, zippey({ "a.xml": "<a>\n<b/></a>", "b.png": png(), c: "" }));
  await checkClean(input, zippeyEntries);
  await checkShow(input);
}

function zippeyEntries(blob) {
  if (blob.length === 0) return [];
  const start = blob.indexOf("\n") + 1;
  const [length, , mode, ...name] = blob.toString("utf8", 0, start - 1).split("|");
  const body = blob.subarray(start, start + Number(length));
  const entry = [name.join("|"), mode === "B" ? Buffer.from(`${body}`, "base64") : body];
  return [entry, ...zippeyEntries(blob.subarray(start + body.length + 1))];
}

/** Undoing the old extension's line breaks may change nothing else. */
async function mercurial(random) {
  const part = Buffer.from("<?xml version='1.0'?>\r\n <a>\r\n <b c='>'>\r\n <!-- d -->\r\n </b>\r\n</a>");
  const stored = (data) => zipOf({ "a.xml": data }, { method: 0 });
  const input = bufferSource(
    pick(random, [stored(mutateBytes(random, part)), mutateBytes(random, stored(part))]),
  );
  const output = await undoOldExtension(input);
  if (output === input) return;
  const joined = async (source) =>
    (await entriesOf(readAll(source))).map(([, data]) => data.toString("latin1").replaceAll("\r\n <", "<"));
  assert.deepEqual(await joined(output), await joined(input));
}
