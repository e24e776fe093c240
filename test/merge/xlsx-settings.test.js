import { describe, expect, test } from "vitest";
import { vbaProject } from "../../scripts/samples/vba.js";
import { sheetXml, xlsx } from "../../scripts/samples/xlsx.js";
import { merged } from "../support/merge.js";
import { partsOf } from "../support/read-zip.js";
import { budget, chart, joined, named, rowsOf, table, threads, validated } from "../support/workbooks.js";

const ROWS = "Item Cost; Rent 1; Food 2; Fuel 3";
const EDITED = "Item Cost; Rent 7; Food 2; Fuel 3";
const UNSORTED = "Item Cost; Rent 1; Food 2; Tax 3; Car 4; Gas 5";
const SORTED = "Item Cost; Car 4; Food 2; Gas 5; Rent 1; Tax 3";
const LINK = '<hyperlinks><hyperlink ref="A2" location="Budget!A1"/></hyperlinks>';
const COSTS = table("A1:B4", "Item Cost");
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

  test("leaves no reference to a table that the other side removed", async () => {
    const sides = arranged(budget(ROWS), budget(`${ROWS} - =SUM(Costs[Cost])`, COSTS));
    const { bytes, conflicts } = await merged(budget(ROWS, COSTS), ...sides);
    expect(conflicts).toMatchObject([{ place: "Budget!D4", outcome: "the formula has #REF! in its place" }]);
    expect(partsOf(bytes)[SHEET]).toContain("<f>SUM(#REF!)</f>");
  });
});
