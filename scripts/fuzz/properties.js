// What must hold for any input. Each function throws if it does not.
import assert from "node:assert/strict";
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { SaxesParser } from "saxes";
import yauzl from "yauzl";
import { diffPage } from "../../src/diff/html/diff-page.ts";
import { outlinePage } from "../../src/diff/html/outline-page.ts";
import { diffOutlines } from "../../src/diff/outlines.ts";
import { terminalText } from "../../src/diff/terminal.ts";
import { outlineText } from "../../src/formats/outline-text.ts";
import { partTexts } from "../../src/formats/part-texts.ts";
import { readOutline } from "../../src/formats/read-outline.ts";
import { mergeDocuments } from "../../src/merge/merge-documents.ts";
import { cleaned, smudged, tidied } from "../../test/support/filters.js";

/** A reader or a merger that throws is caught, and then its message shows in place of a cause. */
const PROGRAM_ERROR =
  /Cannot read properties|is not a function|is not iterable|call stack|Invalid (array|string) length|Invalid count/;

/** `[name, data]` of each entry, by yauzl alone. */
export async function entriesOf(bytes) {
  const zip = await promisify(yauzl.fromBuffer)(bytes, { decodeStrings: false });
  const found = [];
  await new Promise((resolve, reject) =>
    zip
      .on("entry", (entry) => found.push(entry))
      .on("end", resolve)
      .on("error", reject),
  );
  const open = promisify(zip.openReadStream.bind(zip));
  return Promise.all(found.map(async (entry) => [`${entry.fileName}`, await buffer(await open(entry))]));
}

/** `expected` gives the entries of an input that is no zip. */
export async function checkClean(input, expected = entriesOf) {
  const blob = await cleaned(input);
  if (!blob.equals(input))
    assert.deepEqual(await entriesOf(blob), await expected(input), "clean changed a part");
  assert(blob.equals(await cleaned(blob)), "clean is no fixed point");
  assert(blob.equals(await cleaned(await smudged(blob))), "a checkout would be modified");
}

export async function checkTidy(input, rules = "all") {
  const blob = await tidied(input, rules);
  assert(blob.equals(await tidied(blob, rules)), `tidy (${rules}) is no fixed point`);
  assert(blob.equals(await tidied(await smudged(blob), rules)), `a checkout would be modified (${rules})`);
}

export async function checkShow(input) {
  const outline = await readOutline(input);
  const text = outlineText(outline);
  assert.match(text, /\S/);
  assert.equal(PROGRAM_ERROR.exec(text)?.[0], undefined);
  assert.match(outlinePage("a", outline), /<\/html>/);
  assert(partTexts(input, { indent: true }).length > 0 || text.includes("no content"));
}

export async function checkDiff(before, after) {
  const outlines = [await readOutline(before), await readOutline(after)];
  const file = { beforePath: "a", afterPath: "a", sections: diffOutlines(...outlines) };
  if (outlineText(outlines[0]) !== outlineText(outlines[1]))
    assert.match(terminalText(file, { colour: false }), /\S/, "a change is hidden");
  assert.match(diffPage([file], "a"), /<\/html>/);
}

export async function checkMerge(versions) {
  const { bytes, conflicts, refusal } = await mergeDocuments(versions);
  assert.equal(PROGRAM_ERROR.exec(JSON.stringify([refusal, conflicts]))?.[0], undefined);
  if (Object.values(versions).includes(bytes)) return;
  const inherited = [...(await entriesOf(versions.ours)), ...(await entriesOf(versions.theirs))];
  for (const [name, data] of await entriesOf(bytes)) {
    if (!/\.(xml|rels)$/.test(name) || inherited.some(([, other]) => other.equals(data))) continue;
    new SaxesParser({ fileName: name }).write(data.toString()).close();
  }
}
