import { describe, expect, test } from "vitest";
import { vbaProject } from "../../scripts/samples/vba.js";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import {
  boxedNotes,
  budget,
  chart,
  filtered,
  joined,
  named,
  rowsOf,
  table,
  threads,
  validated,
} from "../support/workbooks.js";

const ROWS = "Item Cost; Rent 1; Food 2; Fuel 3";
const EDITED = "Item Cost; Rent 7; Food 2; Fuel 3";
const UNSORTED = "Item Cost; Rent 1; Food 2; Tax 3; Car 4; Gas 5";
const SORTED = "Item Cost; Car 4; Food 2; Gas 5; Rent 1; Tax 3";
const TITLED = `Title; ${ROWS}`;
const WIDE = "Item Cost Who; Rent 1 Al; Food 2 Bo; Fuel 3 Cy";
const LINK = '<hyperlinks><hyperlink ref="A2" location="Budget!A1"/></hyperlinks>';
const COSTS = table("A1:B4", "Item Cost");
const EXCEL = "http://schemas.microsoft.com/office";
const SHEET = "xl/worksheets/sheet1.xml";
const TABLE = "xl/tables/table1.xml";

const after = (markup) => budget(ROWS, { after: markup });
const before = (markup, rows = ROWS) => xlsx({ Budget: { rows: rowsOf(rows), before: markup } });
const viewed = (markup, rows) => before(`<sheetViews><sheetView>${markup}</sheetView></sheetViews>`, rows);
const broken = (...rows) =>
  after(`<rowBreaks>${rows.map((id) => `<brk id="${id}" man="1"/>`).join("")}</rowBreaks>`);
const sorted = (column) =>
  after(`<sortState ref="A2:B4"><sortCondition ref="${column}2:${column}4"/></sortState>`);
const listed = (list) => budget(ROWS, validated("B2:B4", list));
const printed = (range) => budget(ROWS, named("_xlnm.Print_Area", `Budget!${range}`));
const sized = (attributes, rows) => before(`<cols><col min="2" max="2" ${attributes}/></cols>`, rows);
const ruled = (range, ...formulas) =>
  after(
    `<conditionalFormatting sqref="${range}">${formulas
      .map(
        (formula, index) =>
          `<cfRule type="expression" priority="${index + 1}"><formula>${formula}</formula></cfRule>`,
      )
      .join("")}</conditionalFormatting>`,
  );
/** Excel keeps a validation that reads another sheet in an extension. */
const extended = (range) =>
  after(
    `<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" xmlns:x14="${EXCEL}/spreadsheetml/2009/9/main" xmlns:xm="${EXCEL}/excel/2006/main">` +
      '<x14:dataValidations count="1"><x14:dataValidation type="list"><x14:formula1><xm:f>Budget!$A$2:$A$4</xm:f></x14:formula1>' +
      `<xm:sqref>${range}</xm:sqref></x14:dataValidation></x14:dataValidations></ext></extLst>`,
  );
const FROZEN =
  '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/><selection pane="bottomLeft"/>';
const FILTERED =
  '<autoFilter ref="A1:B4"><filterColumn colId="0"><filters><filter val="Rent"/></filters></filterColumn></autoFilter>';

function withSheet(name, sheet, parts) {
  return xlsx({ Budget: rowsOf(ROWS), ...(name && { [name]: sheet }) }, { parts });
}

function withTable(sheetName, rows, columns) {
  const { after, links, parts } = table("A1:B2", columns, "Table1");
  return withSheet(sheetName, { rows: rowsOf(rows), after, links }, parts);
}

function withMacros(modules) {
  return budget(ROWS, {
    bookLinks: {
      macros: ["http://schemas.microsoft.com/office/2006/relationships/vbaProject", "vbaProject.bin"],
    },
    parts: {
      "xl/vbaProject.bin": { type: "application/vnd.ms-office.vbaProject", data: vbaProject(modules) },
    },
  });
}

function noted(text, properties) {
  const list = `<authors><author>Ann</author></authors><commentList><comment ref="B2" authorId="0"><text>${text}</text></comment></commentList>`;
  return xlsx(
    { Budget: { rows: rowsOf(ROWS), links: { notes: ["comments", "../comments1.xml"] } } },
    {
      properties,
      parts: { "xl/comments1.xml": { type: "spreadsheetml.comments", data: sheetXml("comments", list) } },
    },
  );
}

function hiding(hidden) {
  const sheet = (name) => ({ rows: [[name]], state: name === hidden ? "hidden" : undefined });
  return xlsx({ One: sheet("One"), Two: sheet("Two") });
}

const matchesIn = (parts, pattern) =>
  Array.from(Object.values(parts).join().matchAll(pattern), ([, text]) => text);

/** Each box as its cell's row and column from 0, and then its corners. */
const boxesIn = (parts) =>
  matchesIn(parts, /<x:Anchor>(.*?)<\/x:Column>/gs)
    .map((fields) => fields.match(/\d+/g))
    .map(
      ([left, , top, , right, , bottom, , row, column]) =>
        `${row},${column}: ${top},${left} to ${bottom},${right}`,
    )
    .sort();

/** Base, ours, theirs, and what must hold of the result's parts. */
const CLEAN = {
  "two page breaks, in order": [
    broken(1),
    broken(1, 3),
    broken(1, 2),
    (parts) => expect(matchesIn(parts, /<brk id="(\d)"/g)).toEqual(["1", "2", "3"]),
  ],
  "unfrozen panes, without their selections": [
    viewed(FROZEN),
    viewed(FROZEN, EDITED),
    viewed(""),
    (parts) => expect(parts[SHEET]).not.toContain("pane"),
  ],
  "two new sheets, under two code names": [
    withSheet(),
    ...["Ann", "Bob"].map((name) =>
      withSheet(name, { rows: [[name]], before: '<sheetPr codeName="Sheet2"/>' }),
    ),
    (parts) => expect(new Set(matchesIn(parts, /codeName="(\w+)"/g)).size).toBe(2),
  ],
  "a filter and a table on the same cells, as a table": [
    budget(ROWS),
    after('<autoFilter ref="A1:B4"/>'),
    budget(ROWS, COSTS),
    (parts) => expect([parts[SHEET].includes("autoFilter"), TABLE in parts]).toEqual([false, true]),
  ],
  "the deletion of all rows of a table, which keeps a blank one": [
    budget("Item Cost; Rent 1; Food 2", table("A1:B3", "Item Cost")),
    budget("Item Cost; Rent 1", table("A1:B2", "Item Cost")),
    budget("Item Cost; Food 2", table("A1:B2", "Item Cost")),
    (parts) => expect(matchesIn({ table: parts[TABLE] }, / ref="(.*?)"/g)).toEqual(["A1:B2", "A1:B2"]),
  ],
  "a new table, and an edit of its heading": [
    budget(ROWS),
    budget(ROWS, COSTS),
    budget(ROWS.replace("Cost", "Price")),
    (parts) => expect(matchesIn(parts, /<tableColumn .*?name="(\w+)"/g)).toEqual(["Item", "Price"]),
  ],
  "a new table, and a column inserted in it": [
    budget(ROWS),
    budget(ROWS, COSTS),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3"),
    (parts) => expect(matchesIn(parts, /<tableColumn .*?name="(\w+)"/g)).toEqual(["Item", "Due", "Cost"]),
  ],
  "a renamed table and column, in a new formula and a new name": [
    budget(ROWS, COSTS),
    budget(ROWS.replace("Cost", "Price"), table("A1:B4", "Item Price", "Spending")),
    budget(`${ROWS} - =SUM(Costs[Cost])`, COSTS, named("All", "Costs[Cost]")),
    (parts) => expect(matchesIn(parts, /(\w+\[\w+\])/g)).toEqual(["Spending[Price]", "Spending[Price]"]),
  ],
  "two new tables of one name, each with its formula": [
    withSheet(),
    withTable("Ann", "Day Km; Mon 4 - =SUM(Table1[Km])", "Day Km"),
    withTable("Bob", "Who Age; Al 9 - =SUM(Table1[Age])", "Who Age"),
    (parts) => {
      const owners = matchesIn(parts, /displayName="(\w+".*?)<\/tableColumns>/g).map((text) =>
        text.replace(/".*name="(\w+)".*/, "[$1]"),
      );
      expect(matchesIn(parts, /SUM\((.*?)\)/g).sort()).toEqual(owners.sort());
      expect(owners.map((owner) => owner.split("[")[0])).toEqual(["Table1", "Table2"]);
    },
  ],
  "a setting, and other spellings of the defaults": [
    before(""),
    before('<sheetPr><outlinePr summaryBelow="1"/><pageSetUpPr fitToPage="1"/></sheetPr>'),
    before('<sheetPr filterMode="false"><pageSetUpPr fitToPage="false"/></sheetPr>'),
    (parts) => expect(parts[SHEET]).toContain('fitToPage="1"'),
  ],
  "one setting in two spellings": [
    after(""),
    after('<printOptions gridLines="1"/>'),
    after('<printOptions headings="false" gridLines="true"/>'),
    (parts) => expect(parts[SHEET]).toMatch(/gridLines="(1|true)"/),
  ],
  "a row inserted in a validation, and the deletion of its last": [
    budget(`${ROWS}; Total`, validated("B2:B4")),
    budget("Item Cost; Rent 1; Food 2; Tax 9; Fuel 3; Total", validated("B2:B5")),
    budget("Item Cost; Rent 1; Food 2; Total", validated("B2:B3")),
    (parts) => expect(matchesIn(parts, /sqref="(.*?)"/g)).toEqual(["B2:B4"]),
  ],
  "a new validation, and a row inserted in it": [
    budget(ROWS),
    budget(ROWS, validated("B2:B4")),
    budget("Item Cost; Rent 1; Tax 9; Food 2; Fuel 3"),
    (parts) => expect(matchesIn(parts, /sqref="(.*?)"/g)).toEqual(["B2:B5"]),
  ],
  "a name that both sides extended over a new record": [
    budget(ROWS, named("Costs", "Budget!$B$2:$B$4")),
    ...["Tax 4", "Toys 5"].map((row) => budget(`${ROWS}; ${row}`, named("Costs", "Budget!$B$2:$B$5"))),
    (parts) => expect(matchesIn(parts, /<definedName .*?>(.*?)</g)).toEqual(["Budget!$B$2:$B$6"]),
  ],
  "a new rule for all rows, and a sort": [
    budget(UNSORTED),
    budget(UNSORTED, validated("B2:B6", "B2=$E$1")),
    budget(SORTED),
    (parts) => expect(matchesIn(parts, /sqref="(.*?)<\/formula1>/g)).toEqual(['B2:B6"><formula1>B2=$E$1']),
  ],
  "a new rule for two rows, and a sort that parts them": [
    budget(UNSORTED),
    budget(UNSORTED, validated("B2:B3", "B2=1")),
    budget(SORTED),
    (parts) => expect(matchesIn(parts, /sqref="(.*?)<\/formula1>/g)).toEqual(['B3 B5"><formula1>B3=1']),
  ],
  "a comment, a link and merged cells on a row, and a sort": [
    budget(UNSORTED),
    budget(UNSORTED, joined("C2:D2"), { after: LINK }, threads({ B2: "Why" })),
    budget(SORTED),
    (parts) => {
      expect(matchesIn(parts, / ref="(.*?)"/g).sort()).toEqual(["A5", "B5", "B5", "C5:D5"]);
      expect(matchesIn(parts, /<x:Row>(\d+)/g)).toEqual(["4"]);
    },
  ],
  "a new chart beside rows, and their sort": [
    budget(UNSORTED),
    budget(UNSORTED, chart("$B$2:$B$6", { row: 2 })),
    budget(SORTED),
    (parts) => expect(matchesIn(parts, /<(?:row|f)>(.*?)</g).sort()).toEqual(["1", "6", "Budget!$B$2:$B$6"]),
  ],
  "an edited note, and a first save that only took its font": [
    noted("<r><rPr><b/></rPr><t>Why</t></r>"),
    noted("<r><rPr><b/></rPr><t>Why not</t></r>"),
    noted("<t>Why</t>", '<fileVersion appName="Calc"/>'),
    (parts) => expect(parts["xl/comments1.xml"]).toContain("Why not"),
  ],
  "an edit, and a row and a column before a note's large box": [
    ...[ROWS, EDITED].map((rows) => budget(rows, boxedNotes({ B3: "Why" }, { height: 9 }))),
    budget("Title; No Item Cost; 7 Rent 1; 8 Food 2; 9 Fuel 3", boxedNotes({ C4: "Why" }, { height: 9 })),
    (parts) => expect(boxesIn(parts)).toEqual(["3,2: 2,3 to 11,5"]),
  ],
  "a new note with its box, and a sort": [
    budget(UNSORTED),
    budget(UNSORTED, boxedNotes({ B2: "Why" }, { height: 9 })),
    budget(SORTED),
    (parts) => expect(boxesIn(parts)).toEqual(["4,1: 3,2 to 12,4"]),
  ],
  "a new note, and the deletion of a row that had one": [
    budget(ROWS, boxedNotes({ B2: "Why" })),
    budget(ROWS, boxedNotes({ B2: "Why", B4: "How" })),
    budget("Item Cost; Food 2; Fuel 3"),
    (parts) => expect(matchesIn(parts, /(?:<comment ref="|<x:Row>)(\w+)/g).sort()).toEqual(["2", "B3"]),
  ],
  "a new note from each side, each with its own box": [
    budget(ROWS, boxedNotes({ B2: "Why" })),
    budget(ROWS, boxedNotes({ B2: "Why", B3: "How" })),
    budget(ROWS, boxedNotes({ B2: "Why", B4: "Who" })),
    (parts) => {
      expect(matchesIn(parts, /<x:Row>(\d+)/g).sort()).toEqual(["1", "2", "3"]);
      expect(new Set(matchesIn(parts, /"_x0000_s(\d+)/g)).size).toBe(3);
    },
  ],
  "a new note from each side, beside a checkbox": [
    ...[{}, { B3: "How" }, { B4: "Who" }].map((notes) =>
      budget(ROWS, boxedNotes({ B2: "Why", ...notes }, { checkbox: "$B$4" })),
    ),
    (parts) =>
      expect([boxesIn(parts).length, matchesIn(parts, /<x:FmlaLink>(.*?)</g)]).toEqual([3, ["$B$4"]]),
  ],
  "a new checkbox, and a row above its cell": [
    budget(ROWS, boxedNotes({ B2: "Why" })),
    budget(ROWS, boxedNotes({ B2: "Why" }, { checkbox: "$B$4" })),
    budget(TITLED, boxedNotes({ B3: "Why" })),
    (parts) => expect(matchesIn(parts, /<x:FmlaLink>(.*?)</g)).toEqual(["$B$5"]),
  ],
  "a table that one side made longer and the other wider": [
    ...["A1:B3", "A1:B4"].map((range) => budget(WIDE, table(range, "Item Cost"))),
    budget(WIDE, table("A1:C3", "Item Cost Who")),
    (parts) => expect(matchesIn({ table: parts[TABLE] }, / ref="(.*?)"/g)).toEqual(["A1:C4", "A1:C4"]),
  ],
  "a filter that both sides made longer, with its hidden name": [
    ...["A1:B3", "A1:B4", "A1:B6"].map((range) => budget(UNSORTED, filtered(range))),
    (parts) => expect(matchesIn(parts, /(?: ref="|Budget!)([$:\w]+)/g)).toEqual(["$A$1:$B$6", "A1:B6"]),
  ],
  "a print area that one side made longer and the other wider": [
    ...["$A$1:$B$4", "$A$1:$B$9", "$A$1:$D$4"].map(printed),
    (parts) => expect(matchesIn(parts, /Budget!(.*?)</g)).toEqual(["$A$1:$D$9"]),
  ],
  "a validation that one side extended and the other took off a cell": [
    ...["B2:B4", "B2:B9", "B2 B4"].map((range) => budget(ROWS, validated(range))),
    (parts) => expect(matchesIn(parts, /sqref="(.*?)"/g)).toEqual(["B2 B4:B9"]),
  ],
  "a rule over several columns that both sides extended, as one range": [
    ...["A2:C4", "A2:C6", "A2:C9"].map((range) => ruled(range, "$B2=1")),
    (parts) => expect(matchesIn(parts, /sqref="(.*?)"/g)).toEqual(["A2:C9"]),
  ],
  "a validation in an extension that both sides gave more cells": [
    ...["C2:C4", "C2:C9", "C2:C4 E2"].map(extended),
    (parts) => expect(matchesIn(parts, /<xm:sqref>(.*?)</g)).toEqual(["C2:C9 E2"]),
  ],
  "a rule that one side extended and the other rewrote": [
    ruled("B2:B4", "B2=1"),
    ruled("B2:B9", "B2=1"),
    ruled("B2:B4", "B2=2"),
    (parts) =>
      expect(matchesIn(parts, /sqref="(.*?)<\/formula>/g).map((rule) => rule.replace(/".*>/, " "))).toEqual([
        "B2:B9 B2=2",
      ]),
  ],
  "a new width, and one that a save rounded": [
    ...[12, 30, 12.14].map((width) => sized(`width="${width}" customWidth="1"`)),
    (parts) => expect(matchesIn(parts, / width="(.*?)"/g)).toEqual(["30"]),
  ],
  "a column that Excel fitted on both sides, as the wider": [
    ...[9, 11, 14].map((width) => sized(`width="${width}" bestFit="1" customWidth="1"`)),
    (parts) => expect(matchesIn(parts, / width="(.*?)"/g)).toEqual(["14"]),
  ],
  "a column that one side made wider and the other hid": [
    ...['width="12"', 'width="30"', 'width="12" hidden="1"'].map((size) => sized(`${size} customWidth="1"`)),
    (parts) => expect(parts[SHEET]).toMatch(/<col min="2" max="2" width="30" hidden="1"/),
  ],
  "a width that one side took away, and an edit": [
    sized('width="30" customWidth="1"'),
    sized('width="30" customWidth="1"', EDITED),
    before(""),
    (parts) => expect(parts[SHEET]).not.toContain("<col"),
  ],
  "a new filter's condition, and a column inserted before it": [
    budget(ROWS),
    budget(ROWS, filtered("A1:B4", 1, "2")),
    budget("Item Due Cost; Rent May 1; Food June 2; Fuel July 3"),
    (parts) => expect(parts[SHEET]).toContain('ref="A1:C4"><filterColumn colId="2">'),
  ],
  "what two sorts left behind": [
    after(""),
    sorted("A"),
    sorted("B"),
    (parts) => expect(matchesIn(parts, /<(sortState)/g)).toHaveLength(1),
  ],
};

/** Base, ours, theirs, the place, and both values. */
const CONFLICTING = {
  "two lists for a validation": [
    ...["a", "a,b", "a,c"].map((list) => listed(`"${list}"`)),
    "Budget!B2:B4",
    '="a,b"',
    '="a,c"',
  ],
  "two ranges for a name": [
    ...["$A$1", "$A$2", "$B$3"].map((cell) => budget(ROWS, named("Rate", `Budget!${cell}`))),
    "the name Rate",
    "=Budget!$A$2",
    "=Budget!$B$3",
  ],
  "two paper sizes": [
    ...[1, 8, 9].map((size) => after(`<pageSetup paperSize="${size}"/>`)),
    "the page setup of the sheet Budget",
    "paper size 8",
    "paper size 9",
  ],
  "a deleted validation that was changed": [
    listed("1"),
    listed("2"),
    budget(ROWS),
    "Budget!B2:B4",
    "validation custom, on B2:B4; =2",
    "(deleted)",
  ],
  "a chart moved to two places": [
    ...[6, 10, 20].map((row) => budget(ROWS, chart("$B$2:$B$4", { row }))),
    "the shape of the sheet Budget",
    "Chart at A10:F15",
    "Chart at A20:F25",
  ],
  "merged cells in a new table": [
    ...[{}, COSTS, joined("A2:B2")].map((feature) => budget("Item Cost; Rent; Food 2; Fuel 3", feature)),
    "Budget!A2:B2",
    "the table Costs on A1:B4",
    "merged cells on A2:B2",
  ],
  "a filter that hides rows, and a table": [
    budget(ROWS),
    after(FILTERED),
    budget(ROWS, COSTS),
    "Budget!A1:B4",
    "a filter on A1:B4",
    "the table Costs on A1:B4",
  ],
  "one name for a table and a range": [
    budget(ROWS),
    budget(ROWS, COSTS),
    budget(ROWS, named("Costs", "Budget!$B$2")),
    "the name Costs",
    "the table Costs on A1:B4",
    "the name Costs for =Budget!$B$2",
  ],
  "two widths for a column": [
    ...[12, 20, 30].map((width) => sized(`width="${width}" customWidth="1"`)),
    "the width of Budget!B",
    "20",
    "30",
  ],
  "a print area that was made longer and shorter": [
    ...["$A$1:$B$4", "$A$1:$B$9", "$A$1:$B$2"].map(printed),
    "the name _xlnm.Print_Area",
    "=Budget!$A$1:$B$9",
    "=Budget!$A$1:$B$2",
  ],
  "a print area that was made longer, and put elsewhere": [
    ...["$A$1:$B$4", "$A$1:$B$9", "$E$1:$F$4"].map(printed),
    "the name _xlnm.Print_Area",
    "=Budget!$A$1:$B$9",
    "=Budget!$E$1:$F$4",
  ],
  "a filter that got a condition, and another first column": [
    budget(WIDE, filtered("B1:C4")),
    budget(WIDE, filtered("B1:C4", 0, "2")),
    budget(WIDE, filtered("A1:C4")),
    expect.stringMatching(/^Budget![AB]1:C4$/),
    expect.stringMatching(/^filter on B1:C4;.*filter 2/),
    "filter on A1:C4",
  ],
  "a validation that got a formula for its first cell, and another first cell": [
    budget(ROWS, validated("B3:B4", "$E$1")),
    budget(ROWS, validated("B3:B4", "B3=1")),
    budget(ROWS, validated("B2:B4", "$E$1")),
    expect.stringMatching(/^Budget!B[23]:B4$/),
    "validation custom, on B3:B4; =B3=1",
    "validation custom, on B2:B4; =$E$1",
  ],
  "a new rule for a range's first cell, and another first cell": [
    ruled("B3:B4", "$E$1"),
    ruled("B3:B4", "$E$1", "B3=1"),
    ruled("B2:B4", "$E$1"),
    expect.stringMatching(/^Budget!B[23]:B4$/),
    expect.stringMatching(/B3:B4.*=B3=1/),
    expect.stringContaining("B2:B4"),
  ],
  "two edits of the macros": [
    withMacros({ Main: "Dim a\n", Old: "" }),
    withMacros({ Main: "Dim b\n", Old: "", Report: "" }),
    withMacros({ Main: "Dim a\n" }),
    "the macros",
    "changed Main; added Report",
    "deleted Old",
  ],
  "all sheets hidden": [hiding(), hiding("One"), hiding("Two"), "the sheets that are visible", "Two", "One"],
};

describe.each([false, true])("with the sides swapped: %s", (isSwapped) => {
  const arranged = (first, second) => (isSwapped ? [second, first] : [first, second]);

  test.each(Object.entries(CLEAN))("merges %s", async (_, [base, first, second, expectOf]) => {
    const { bytes, conflicts } = await merged(base, ...arranged(first, second));
    expect(conflicts).toEqual([]);
    expectOf(partsOf(bytes));
  });

  test.each(Object.entries(CONFLICTING))(
    "tells and settles %s",
    async (_, [base, first, second, place, ...values]) => {
      const [ours, theirs] = arranged(...values);
      const versions = [base, ...arranged(first, second)];
      expect((await merged(...versions)).conflicts).toMatchObject([{ place, ours, theirs }]);
      const settled = await merged(...versions, new Map([[1, "theirs"]]));
      expect(settled.conflicts).toEqual([]);
      expect(partsOf(settled.bytes)).toEqual(partsOf((await merged(...versions, "theirs")).bytes));
      expect(partsOf(settled.bytes)).not.toEqual(partsOf((await merged(...versions, "ours")).bytes));
    },
  );

  test.each([
    ["no heading in B1", "Item -; Rent 1; Food 2; Fuel 3"],
    ["a second Item as heading in B1", ROWS.replace("Cost", "Item")],
    ["a formula as heading in B1", ROWS.replace("Cost", "=A2")],
  ])("keeps the cells, but not a new table, where the other side left %s", async (obstacle, rows) => {
    const { bytes, conflicts } = await merged(budget(ROWS), ...arranged(budget(ROWS, COSTS), budget(rows)));
    const [ours, theirs] = arranged("the table Costs on A1:B4", obstacle);
    expect(conflicts).toMatchObject([{ place: "Budget!A1:B4", ours, theirs }]);
    expect(Object.values(partsOf(bytes)).join()).not.toMatch(/<tablePart |table1\.xml/);
  });

  test.each([
    ["a validation", validated("B3"), "a validation of the sheet Budget", /<dataValidation/],
    ["a link", { after: LINK.replace("A2", "A3") }, "a hyperlink of the sheet Budget", /<hyperlink/],
  ])("reports %s that is new on a deleted row", async (_, feature, place, markup) => {
    const sides = arranged(budget(ROWS, feature), budget("Item Cost; Rent 1; Fuel 3"));
    const { bytes, conflicts } = await merged(budget(ROWS), ...sides);
    expect(conflicts).toMatchObject([{ place, outcome: "it is left out" }]);
    expect(partsOf(bytes)[SHEET]).not.toMatch(markup);
  });

  test("reports a new condition of a filter on a deleted column", async () => {
    const sides = arranged(
      budget(WIDE, filtered("A1:C4", 1, "2")),
      budget("Item Who; Rent Al; Food Bo; Fuel Cy"),
    );
    const { bytes, conflicts } = await merged(budget(WIDE), ...sides);
    expect(conflicts).toMatchObject([{ outcome: "it is left out" }]);
    expect(partsOf(bytes)[SHEET]).toMatch(/<autoFilter ref="A1:B4"(\/>|><\/)/);
  });

  test("leaves no reference to a table that the other side removed", async () => {
    const sides = arranged(budget(ROWS), budget(`${ROWS} - =SUM(Costs[Cost])`, COSTS));
    const { bytes, conflicts } = await merged(budget(ROWS, COSTS), ...sides);
    expect(conflicts).toMatchObject([{ place: "Budget!D4", outcome: "the formula has #REF! in its place" }]);
    expect(partsOf(bytes)[SHEET]).toContain("<f>SUM(#REF!)</f>");
  });
});
