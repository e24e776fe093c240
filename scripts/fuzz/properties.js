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
import { redlineOf } from "../../src/merge/redline.ts";
import { UserError } from "../../src/support/errors.ts";
import { XmlError } from "../../src/xml/tree.ts";
import { cleaned, smudged, tidied } from "../../test/support/filters.js";

/** A reader or a merger that throws is caught, and then its message shows in place of a cause. */
const PROGRAM_ERROR =
  /Cannot (read|set) properties|is not a function|is not iterable|call stack|Invalid (array|string) length|Invalid count|out of range|buffer bounds|Cannot destructure|Invalid regular|(?<!")undefined(?! entity)|\[object /;

/** Throws if the text gives a fault of ours as the cause. */
export function checkCause(text) {
  const fault = PROGRAM_ERROR.exec(text);
  if (fault) assert.fail(text.slice(Math.max(0, fault.index - 100), fault.index + 150));
}

export async function unlessRefused(action) {
  try {
    await action();
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    checkCause(error.message);
  }
}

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
  checkCause(text);
  assert.match(outlinePage("a", outline), /<\/html>/);
  assert(partTexts(input, { indent: true }).length > 0 || text.includes("no content"));
  return text;
}

export async function checkDiff(before, after) {
  const outlines = [await readOutline(before), await readOutline(after)];
  const file = { beforePath: "a", afterPath: "a", sections: diffOutlines(...outlines) };
  if (outlineText(outlines[0]) !== outlineText(outlines[1]))
    assert.match(terminalText(file, { colour: false }), /\S/, "a change is hidden");
  assert.match(diffPage([file], "a"), /<\/html>/);
}

/** The word that `versionsOf` adds on each side. Damage on the other side may take its neighbour away. */
const EDITS = { ours: /\bour\b/, theirs: /\btheir\b/ };

export async function checkMerge(versions, options) {
  const merged = await mergeDocuments(versions, options);
  const { bytes, conflicts, refusal } = merged;
  checkCause(JSON.stringify([refusal, conflicts]));
  if (conflicts.length === 0 && !options) await checkEditsKept(versions, bytes);
  if (!Object.values(versions).includes(bytes))
    await checkWellFormed(await entriesOf(bytes), [versions.ours, versions.theirs]);
  return merged;
}

async function checkEditsKept(versions, result) {
  const shows = async (file, word) => word.test(outlineText(await readOutline(file)));
  for (const [side, edit] of Object.entries(EDITS))
    if (!(await shows(result, edit)))
      assert(!(await shows(versions[side], edit)), `the edit of ${side} is lost`);
}

export function checkRedline(ours, theirs) {
  return unlessRefused(async () => {
    const { pack } = await redlineOf({ ours, theirs }, "Ann").catch((error) => {
      throw error instanceof XmlError ? new UserError(error.message) : error;
    });
    await checkWellFormed(
      pack.parts.map(({ name, data }) => [name, data]),
      [ours, theirs],
    );
  });
}

async function checkWellFormed(entries, inputs) {
  const inherited = (await Promise.all(inputs.map(entriesOf))).flat();
  for (const [name, data] of entries) {
    if (!/\.(xml|rels)$/.test(name) || inherited.some(([, other]) => other.equals(data))) continue;
    new SaxesParser({ fileName: name }).write(data.toString()).close();
  }
}
