// Targets for the small languages inside documents. Each strings their words together at random, in all three versions.
import assert from "node:assert/strict";
import { docx, run } from "../samples/docx.js";
import { ods, odsCell } from "../samples/ods.js";
import { escapeXml } from "../samples/opc.js";
import { zipOf } from "../samples/raw-zip.js";
import { xlsx } from "../samples/xlsx.js";
import { versionsOf } from "./documents.js";
import { phrase, pick } from "./mutate.js";
import { checkDiff, checkMerge, checkRedline, checkShow, checkTidy, entriesOf } from "./properties.js";

const words = (text) => [" ", ...text.split(" ")];
const SHARED = `SUM( INDIRECT( OFFSET( ) ( " "" ' '' ! : , ; $ # #REF! [ ] { } + & . 1 1E5 é Total Data`;
const A1_WORDS = words(
  `${SHARED} A1 $B$2 B3:B4 B4:A1 A:A 2:3 XFD1048576 A0 ZZZZ1 A1048577 Data! 'Data'! Data:Other! [1]Data! T[[#All],[a]] @ A2#`,
);
const ODF_WORDS = words(
  `${SHARED} [.A1] [.$B$2] [.B3:.B4] [.B4:.A1] [.A:.A] [.2:.3] [.A0] [.ZZZZZZZ1] [.A99999999999] [$Data.B2] ['a''b'.A1:Other.B2] [.#REF!] Data.A2 Data.A1:Data.B4 .A1 ~`,
);
const FORMAT_WORDS = words(
  `0 # ? . , % E+ / ; " \\ _ * @ [ ] [Red] [>1] [h] [$-409] [$€-407] [DBNum1] yyyy mmm d h ss .000 AM/PM General b2 e g é`,
);
const NUMBERS = [0, -1, 0.5, 60, 45000.75, 2958466, 1e21, 1e308, -1e-308];

/** Both sides edit a cell, and ours may also insert a row. */
function workbookVersions(random, build) {
  const inserted = random.below(2) ? [["New", 9]] : [];
  const rows = (first, last, more = []) => [["Item", "Cost"], ...more, [first, 2], ["Food", 3], [last, 4]];
  return {
    versions: {
      ...versionsOf((first, last) => build(rows(first, last))),
      ours: build(rows("our first", "last", inserted)),
    },
    isInserted: inserted.length > 0,
  };
}

async function checkAll(versions) {
  await checkShow(versions.base);
  await checkDiff(versions.base, versions.ours);
  await checkTidy(versions.base);
  return checkMerge(versions);
}

/** In a cell, a name and a rule. Where no row moved, the cell's formula comes through a merge as it was spelled. */
export async function formula(random) {
  const isOdf = random.below(2) === 0;
  const [inCell, inName, inRule, range] = [1, 2, 3, 4].map(() =>
    phrase(random, isOdf ? ODF_WORDS : A1_WORDS),
  );
  const [name, rule, area] = [inName, inRule, range].map(escapeXml);
  const excel = (rows) => {
    const after = `<dataValidations><dataValidation type="custom" sqref="${area}"><formula1>${rule}</formula1></dataValidation></dataValidations>`;
    return xlsx(
      { Data: { rows, after }, Other: [[{ formula: `1+${inCell}`, value: 1 }]] },
      { names: { Total: name } },
    );
  };
  const calc = (rows) =>
    ods(
      { Data: rows, Other: [[`=1+${inCell}`]] },
      {
        before: `<table:content-validations><table:content-validation table:name="v" table:condition="of:${rule}" table:base-cell-address="${area}"/></table:content-validations>`,
        after: `<table:named-expressions><table:named-range table:name="Total" table:cell-range-address="${name}"/></table:named-expressions>`,
      },
    );
  const { versions, isInserted } = workbookVersions(random, isOdf ? calc : excel);
  const { bytes } = await checkAll(versions);
  if (isInserted) return;
  const parts = await entriesOf(bytes);
  const markup = parts.join().replaceAll("&quot;", '"').replaceAll("&amp;", "&");
  assert(markup.includes(`1+${inCell}`), "a formula was changed");
}

export async function numberFormat(random) {
  const cells = NUMBERS.map((value) => ({ value, format: phrase(random, FORMAT_WORDS) }));
  const text = await checkShow(xlsx({ Data: [cells] }));
  assert.doesNotMatch(text, /NaN|Infinity/);
  const build = (rows) => xlsx({ Data: [...rows, cells] });
  await checkAll(workbookVersions(random, build).versions);
}

const VALUE_WORDS = words(
  "0 1 - . 5 1e9 99999999999 cm pt in % # FF 00ff00 true long value()>= N1 ce1 P T H é",
);

/** Colours, lengths and OpenDocument's data styles, which each side spells in its own way. */
export async function styles(random) {
  const some = (names) =>
    names
      .split(" ")
      .filter(() => random.below(2))
      .map((name) => `${name}="${escapeXml(phrase(random, VALUE_WORDS))}"`)
      .join(" ");
  const dataStyle = () => {
    const kind = pick(random, ["number", "date", "time", "percentage", "currency"]);
    const part = pick(random, ["number", "seconds", "month", "fraction", "scientific-number"]);
    const digits = some("n:decimal-places n:min-decimal-places n:min-integer-digits n:grouping n:style");
    return (
      `<n:${kind}-style xmlns:n="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0" style:name="N1">` +
      `<n:${part} ${digits}/><style:map ${some("style:condition style:apply-style-name")}/></n:${kind}-style>`
    );
  };
  const calc = (rows) => {
    const value = some("office:value office:date-value office:time-value");
    const type = pick(random, ["float", "date", "time", "percentage"]);
    const cell = odsCell(`table:style-name="ce1" office:value-type="${type}" ${value}`);
    const cellStyle =
      `<style:style style:name="ce1" style:family="table-cell" style:data-style-name="N1" ${some("style:parent-style-name")}>` +
      `<style:table-cell-properties ${some("fo:background-color fo:border fo:padding")}/></style:style>`;
    return ods({ Data: [...rows, [cell]] }, { styles: dataStyle() + cellStyle });
  };
  const excel = async (rows) => {
    const parts = Object.fromEntries(await entriesOf(xlsx({ Data: [...rows, [{ value: 1, bold: true }]] })));
    const font = `<b/><sz ${some("val")}/><color ${some("rgb theme indexed tint")}/>`;
    return zipOf({ ...parts, "xl/styles.xml": `${parts["xl/styles.xml"]}`.replace("<b/>", font) });
  };
  const { base, ours, theirs } = workbookVersions(random, pick(random, [calc, excel])).versions;
  await checkAll({ base: await base, ours: await ours, theirs: await theirs });
}

const FIELD_WORDS = words(
  `REF PAGEREF SEQ TOC HYPERLINK PAGE IF = here _Toc1 Figure \\h \\o \\l \\r \\* MERGEFORMAT ROMAN "1-3" " \\ é`,
);

/** Word fields that are nested, left open or spread over paragraphs, with any instruction. */
export async function fields(random) {
  const character = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
  const code = () => escapeXml(phrase(random, FIELD_WORDS));
  const instruction = () => `<w:r><w:instrText xml:space="preserve">${code()}</w:instrText></w:r>`;
  let bookmarks = 0;
  const pieces = [
    () => `${character("begin")}${instruction()}${character("separate")}RESULT${character("end")}`,
    () => `<w:fldSimple w:instr="${code()}">RESULT</w:fldSimple>`,
    () => character("begin") + instruction(),
    () => character(pick(random, ["begin", "separate", "end"])),
    () => {
      const name = bookmarks++ ? `_Toc${bookmarks - 1}` : "here";
      return `<w:bookmarkStart w:id="${bookmarks}" w:name="${name}"/>${run("Target")}<w:bookmarkEnd w:id="${bookmarks}"/>`;
    },
    () => "</w:p><w:p>",
    () => "RESULT",
  ];
  const body = Array.from({ length: 1 + random.below(8) }, () => pick(random, pieces)()).join("");
  const isRefreshed = random.below(2) === 0;
  const versions = versionsOf((first, last) => {
    const result = run(isRefreshed ? `${first.length + 2 * last.length}` : "1");
    return docx(["# Title", first, `<w:p>${body.replaceAll("RESULT", result)}</w:p>`, last]);
  });
  await checkAll(versions);
  await checkRedline(versions.base, versions.ours);
}
