// Plain rows of a sheet are read by patterns, and all others by the XML reader. The two ways have to agree.
import assert from "node:assert/strict";
import { SaxesParser } from "saxes";
import { zipOf } from "../samples/raw-zip.js";
import { DOCUMENTS, versionsOf } from "./documents.js";
import { mutateXml, pick } from "./mutate.js";
import { checkMerge, checkShow, checkTidy, entriesOf } from "./properties.js";

const SHEETS = [
  { make: DOCUMENTS.xlsx, part: "xl/worksheets/sheet1.xml", area: /<sheetData>.*<\/sheetData>/s },
  { make: DOCUMENTS.ods, part: "content.xml", area: /<table:table .*<\/table:table>/s },
];
const SNIPPETS = [
  ...[
    "<",
    ">",
    "&",
    '"',
    "'",
    "/",
    " ",
    "\n",
    "\r\n",
    "\t",
    "\x01",
    "]]>",
    "&amp;",
    "&#65;",
    "&#0;",
    "&nbsp;",
  ],
  ...["<!-- </row> </table:table-row> -->", "<![CDATA[</row></table:table-row>]]>", "_x000D_", "0", "é"],
  ...[' r="2"', ' s="1"', ' t="s"', ' a="1" a="2"', ' a=">"', ' xmlns="other"', ' xmlns:table="other"'],
];

/** A workbook whose sheet is damaged or oddly spelled. `withSheet` makes it, from `xml` or another spelling of that. */
export async function oddSheet(random) {
  const { make, part, area } = pick(random, SHEETS);
  const versions = versionsOf(make);
  const parts = Object.fromEntries(await entriesOf(versions.ours));
  const xml = `${parts[part]}`.replace(area, (sheet) => {
    if (random.below(3) === 0) return mutateXml(random, sheet);
    const nearTagEnd = pick(random, [...sheet.matchAll(/>/g)]).index + random.below(2);
    const at = pick(random, [nearTagEnd, random.below(sheet.length)]);
    return sheet.slice(0, at) + pick(random, SNIPPETS) + sheet.slice(at);
  });
  return { versions, xml, withSheet: (text) => zipOf({ ...parts, [part]: text }) };
}

export async function rows(random) {
  const { versions, xml, withSheet } = await oddSheet(random);
  await checkTidy(withSheet(xml));
  const shown = await checkShow(withSheet(xml));
  if (!isWellFormed(xml)) return assert.match(shown, /^\[shown part by part/, "malformed XML passes");
  // No pattern expects a space in an end tag.
  const respelled = xml.replace(/<!\[CDATA\[.*?\]\]>|(<\/[\w:]+)>/gs, (all, tag) => (tag ? `${tag} >` : all));
  assert.equal(await checkShow(withSheet(respelled)), shown);
  await checkMerge({ ...versions, ours: withSheet(xml) });
}

function isWellFormed(xml) {
  try {
    new SaxesParser().write(xml).close();
    return true;
  } catch {
    return false;
  }
}
