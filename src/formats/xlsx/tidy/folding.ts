// A large sheet is nearly all ordinary rows, and parsing them once for each rule is slow. So they are folded: each run
// of them is set aside, and a short stand-in takes its place while the rules work. Unfolding does to every row of a run
// what the rules did to the stand-in, and yields the sheet in pieces, so that its text is never in memory as a whole.
import { isUtf8 } from "node:buffer";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { LAST_COLUMN } from "../../../sheet/address.ts";
import { applyEdits, type Edit } from "../../../xml/edits.ts";
import { encodingOf } from "../../../xml/encoding.ts";
import { worksheetsOf } from "./worksheets.ts";

// These match only what is well-formed, so that folding hides no fault. Repeats are bounded to spare the stack.
const SPACE = String.raw`[ \t\r\n]*`;
const CHARACTERS = String.raw`[^<>&\0-\x08\v\f\x0e-\x1f]*`;
const REFERENCE = String.raw`&(?:amp|lt|gt|quot|apos|#10|#13|#[1-9]\d{2,3}|#[1-4]\d{4});`;
const TEXT = `${CHARACTERS}(?:${REFERENCE}${CHARACTERS}){0,100}`;
const FORMULA = `<f${optionalAttributes("aca", "t", "ref", "ca", "si")}(?: ?/>|>${TEXT}</f>)`;
const VALUE = `<v ?/>|<v>${TEXT}</v>|<is><t(?: xml:space="preserve")?>${TEXT}</t></is>`;
/** A cell as programs write it, which holds no noise and stays on one line. */
const CELL = `<c${optionalAttributes("r", "s", "t", "cm", "vm")}(?: ?/>|>(?:${FORMULA})?(?:${VALUE})?</c>)`;
const REST_OF_ROW = `(?:${SPACE}${CELL}){1,${LAST_COLUMN}}${SPACE}</row>`;
/** A row's start tag as far as its number, and the attributes after that. */
const ROW = String.raw`<row(?: r="\d+")?`;
const ROW_ATTRIBUTES = String.raw`(?: (?!r=)[\w:]+="[\w:. -]*"){0,20}`;
/** Rows of such cells whose start tags differ only in their number. */
const RUN = new RegExp(
  String.raw`(${ROW}(${ROW_ATTRIBUTES})>)${REST_OF_ROW}(?:${SPACE}${ROW}\2>${REST_OF_ROW})*`,
  "g",
);
/** As the rules leave it: with the row's attributes, and the white space before a cell, an end tag and a row. */
const STAND_IN = new RegExp(
  String.raw`${ROW}([^<>]*)>(\s*)<c zipdocRun="(\d+)"/>(\s*)</row>(\s*)<row/>`,
  "g",
);
const ROW_START_TAG = new RegExp(`(${ROW})[^>]*>`, "g");
/** Signs that a tag may not be what it seems, and the two characters above ASCII that XML forbids. */
const OBSTACLES = ["<!", "zipdocRun", "\ufffe", "\uffff"];
/** No run is much longer, in bytes. */
const BLOCK_SIZE = 32 * 1024;

export interface Run {
  /** The rows, in UTF-8. */
  readonly data: Buffer;
  /** What follows the number in each start tag. */
  readonly rowAttributes: string;
  /** To be made on unfolding. They may change only what is inside a cell, and their offsets count in the run's text. */
  readonly edits: Edit[];
}

export interface FoldedPackage {
  readonly pack: Package;
  /** By the name of their sheet. A stand-in's cell has the index of its run in the attribute `zipdocRun`. */
  readonly runs: ReadonlyMap<string, readonly Run[]>;
}

export function foldRows(pack: Package): FoldedPackage {
  const runs = new Map<string, Run[]>();
  const folded = revised(pack, (editor) => {
    for (const { name, data } of worksheetsOf(pack)) {
      if (!isFoldable(data)) continue;
      const sheet = foldSheet(data);
      editor.put(name, sheet.data);
      runs.set(name, sheet.runs);
    }
  });
  return { pack: folded, runs };
}

/** Yields a folded sheet's text, or a part of it, with the runs back in place. Each piece ends between two tags. */
export function* unfoldRows(text: string, runs: readonly Run[] | undefined): Generator<string> {
  let position = 0;
  for (const standIn of text.matchAll(STAND_IN)) {
    const run = runs?.[Number(standIn[3])];
    if (!run) continue;
    yield text.slice(position, standIn.index) + rowsLike(standIn, run);
    position = standIn.index + standIn[0].length;
  }
  yield text.slice(position);
}

function isFoldable(data: Buffer): boolean {
  return encodingOf(data) === "utf-8" && isUtf8(data) && !OBSTACLES.some((text) => data.includes(text));
}

function foldSheet(data: Buffer): { data: Buffer; runs: Run[] } {
  const runs: Run[] = [];
  const folded: Buffer[] = [];
  for (const block of blocksOfRows(data)) {
    // Read as Latin-1, a character's offset is its byte's.
    const text = block.toString("latin1").replace(RUN, (rows, startTag, rowAttributes, start) => {
      runs.push({ data: block.subarray(start, start + rows.length), rowAttributes, edits: [] });
      return `${startTag}<c zipdocRun="${runs.length - 1}"/></row><row/>`;
    });
    folded.push(Buffer.from(text, "latin1"));
  }
  return { data: Buffer.concat(folded), runs };
}

function* blocksOfRows(data: Buffer): Generator<Buffer> {
  for (let start = 0; start < data.length; ) {
    const nextRow = data.indexOf("<row", start + BLOCK_SIZE);
    const end = nextRow < 0 ? data.length : nextRow;
    yield data.subarray(start, end);
    start = end;
  }
}

/** A stand-in has white space only where the `indent` rule has put it. Elsewhere the rows keep their own. */
function rowsLike(standIn: RegExpExecArray, run: Run): string {
  const [, rowAttributes, beforeCell, , beforeEndTag, beforeRow] = standIn;
  let rows = applyEdits(run.data.toString(), run.edits);
  if (rowAttributes !== run.rowAttributes) rows = rows.replace(ROW_START_TAG, `$1${rowAttributes}>`);
  if (beforeCell) rows = rows.replace(/>\s*<c/g, `>${beforeCell}<c`);
  if (beforeEndTag) rows = rows.replace(/>\s*<\/row>/g, `>${beforeEndTag}</row>`);
  if (beforeRow) rows = rows.replace(/<\/row>\s*<row/g, `</row>${beforeRow}<row`);
  return rows;
}

function optionalAttributes(...names: string[]): string {
  return names.map((name) => String.raw`(?: ${name}="[\w:]*")?`).join("");
}
