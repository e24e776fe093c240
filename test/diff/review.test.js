// What a reviewer reads of a workbook's diff, in each of its forms.
import { describe, expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { zipOf } from "../../scripts/samples/raw-zip.js";
import { convert } from "../support/libreoffice.js";
import { describeWith } from "../support/programs.js";
import { partsOf } from "../support/read-zip.js";
import { LAUNCHER, repository, sandbox } from "../support/sandbox.js";
import { book } from "../support/workbooks.js";

const WORKBOOK = `
import sys, openpyxl
from openpyxl.styles import PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
book = openpyxl.Workbook()
sheet = book.active
sheet.title = "S"
for row in [["Item", "Rate", "Twice"], ["Rent", 0.05, "=B2*2"], ["Food", 0.1, "=B3*2"]]: sheet.append(row)
sheet["B2"].number_format = "0%"
sheet.column_dimensions["A"].width = 14.73046875
rule = DataValidation(type="list", formula1='"Low,High"', sqref="D2:D3")
sheet.add_data_validation(rule)
exec(sys.argv[2])
book.save(sys.argv[1])`;

function edited(edit) {
  const folder = sandbox();
  folder.must("/usr/bin/python3", ["-c", WORKBOOK, "old.xlsx", ""]);
  folder.must("/usr/bin/python3", ["-c", WORKBOOK, "new.xlsx", edit]);
  return folder;
}
const changesIn = (folder, ...flags) =>
  folder.ok("diff", "old.xlsx", "new.xlsx", ...flags).stdout.match(/(?<=^[~+-] ).*/gm) ?? [];

describeWith(["openpyxl"], "a workbook's diff", () => {
  test.each([
    ['sheet["B2"].fill = PatternFill("solid", fgColor="FF0000")', "B2: fill none → red"],
    ['sheet.column_dimensions["A"].hidden = True', "column A hidden"],
    ["rule.formula1 = '\"Low,Mid\"'", 'validation on D2:D3 list "Low,High" → list "Low,Mid"'],
    ['rule.sqref = "D2:D9"', "validation on D2:D3 → D2:D9"],
    ['sheet.page_setup.orientation = "landscape"', "page setup orientation none → landscape"],
    ['sheet["B2"] = 0.054', "S!B2 (Rent, Rate): 5% → 5% (0.054)"],
    ['sheet["C3"] = 7', "S!C3 (Food, Twice): formula =B3*2 → 7 (formula overwritten by a value)"],
  ])("names %s", (edit, line) => {
    expect(changesIn(edited(edit))).toEqual([line]);
  });

  test("passes over a width that a save rounded, and a default that was spelled out", () => {
    const folder = edited(
      'sheet.column_dimensions["A"].width = 14.7109375; sheet.sheet_view.showZeros = True',
    );
    expect(folder.zipdoc("diff", "--exit-code", "old.xlsx", "new.xlsx")).toMatchObject({
      status: 0,
      stdout: "",
    });
  });

  test("passes over the order of a rule's ranges", () => {
    const ranges = (text) => `sheet.data_validations.dataValidation[0].sqref = "${text}"`;
    const folder = edited(ranges("D2 F2"));
    const parts = partsOf(folder.read("new.xlsx"));
    const sheet = "xl/worksheets/sheet1.xml";
    const swapped = parts[sheet].replace(/sqref="(\w+) (\w+)"/, 'sqref="$2 $1"');
    expect(swapped).not.toBe(parts[sheet]);
    expect(changesIn(folder.write("old.xlsx", zipOf({ ...parts, [sheet]: swapped })))).toEqual([]);
  });

  test("the text view gives a number that its format rounds", () => {
    expect(edited('sheet["B2"] = 0.054').ok("show", "new.xlsx").stdout).toContain("| 5% (0.054) |");
  });

  test("--ignore says what it left out, and --json has the values", () => {
    const folder = edited('sheet["A2"].fill = PatternFill("solid", fgColor="FF0000"); sheet["B3"] = 3');
    const flags = ["diff", "old.xlsx", "new.xlsx", "--ignore", "formatting"];
    expect(folder.ok(...flags).stdout).toMatch(/^(?!.*fill).*left out: 1 change of formatting/s);
    expect(JSON.parse(folder.ok(...flags, "--json").stdout).files).toEqual([
      {
        before: "old.xlsx",
        after: "new.xlsx",
        leftOut: { formatting: 1 },
        changes: [
          {
            section: "Sheet: S",
            kind: "content",
            action: "changed",
            place: "B3",
            header: "Rate",
            label: "Food",
            property: "value",
            before: "0.1",
            after: "3",
          },
        ],
      },
    ]);
  });
});

describeWith(["soffice", "openpyxl"], "after LibreOffice has calculated", () => {
  test.each(["xlsx", "ods"])("the results in an %s fold into a line, which --all unfolds", (extension) => {
    const folder = edited('sheet["B2"] = 0.25; sheet["B3"] = 0.5');
    const saved = convert(folder, extension, ["old.xlsx", "new.xlsx"]);
    const again = sandbox().write("old.xlsx", saved("old.xlsx")).write("new.xlsx", saved("new.xlsx"));
    expect(changesIn(again).slice(2)).toEqual(["2 results recalculated"]);
    expect(changesIn(again, "--all").join()).toMatch(/S!C2.*S!C3/);
  });
});

describeWith(["pandoc"], "the Markdown summary", () => {
  test("holds a document's text as text, by a reader of GitHub's Markdown", () => {
    const typed = "<img src=x> [a](http://b.example) @ann #12 __bold__ `code` a|b :tada: www.c.example $x$";
    const folder = sandbox()
      .write("old.docx", docx(["first"]))
      .write("new.docx", docx(["first", typed]));
    const input = folder.ok("diff", "--markdown", "old.docx", "new.docx").stdout;
    const as = (format) =>
      folder.must("pandoc", ["-f", "gfm", "-t", format, "--wrap=none"], { input }).stdout;
    expect(as("html")).not.toMatch(/<(img|a|strong|span)\b|(?<!<code>)@ann/);
    expect(as("plain")).toContain(typed);
  });
});

describe("the list of a workbook's changes", () => {
  const listed = (flag) =>
    sandbox()
      .write("old.xlsx", book({ S: "Item Cost; Rent 1; Food 2; Fuel 3; Toys 4", Old: "gone" }))
      .write("new.xlsx", book({ S: "Item Who Cost; Rent Al 1; Fuel Bo 8; Toys Cy 4; Tax Di 9" }))
      .ok("diff", flag, "old.xlsx", "new.xlsx").stdout;

  test("has whole rows, columns and sheets in JSON", () => {
    expect(JSON.parse(listed("--json")).files[0].changes).toMatchObject([
      { section: "Sheet: S", action: "added", summary: "column B inserted", after: "Who | Al | Bo | Cy" },
      { action: "removed", summary: "row 3 deleted", before: "Food | 2" },
      { action: "changed", place: "C3", before: "3", after: "8" },
      { action: "added", summary: "row 5 inserted", after: "Tax | Di | 9" },
      { section: "Sheet: Old", action: "removed" },
      { section: "Sheet: Old", action: "removed", before: "gone" },
    ]);
  });

  test("has a cell in a table of Markdown, with its label and header", () => {
    expect(listed("--markdown")).toContain(
      "- row 3 deleted: Food &#124; 2\n\n| Cell | | Before | After |\n|---|---|---|---|\n| C3 | Fuel · Cost | 3 | 8 |\n\n- row 5",
    );
  });
});

describe("a long summary", () => {
  test("fits a comment, and says what it cut", () => {
    const lines = Array.from({ length: 3000 }, (_, index) => `Paragraph ${index} has a few more words in it`);
    const folder = sandbox()
      .write("old.docx", docx(["first"]))
      .write("new.docx", docx(lines));
    const { stdout } = folder.ok("diff", "--markdown", "old.docx", "new.docx");
    expect(stdout.length).toBeLessThan(65_536);
    expect(stdout).toMatch(/<\/details>\s+\*\*Cut to fit a comment: [\d,]+ changes/);
  });
});

describe("in git", () => {
  const history = () =>
    repository()
      .commit({ "a.docx": docx(["one two"]) })
      .commit({ "a.docx": docx(["one three"]) });

  test("diff takes REV^!, also of a root commit, and show takes REV:PATH", () => {
    const repo = history();
    expect(repo.ok("diff", "HEAD^!").stdout).toContain("[-two-]{+three+}");
    expect(repo.ok("diff", "HEAD~2^!").stdout).toContain(".gitattributes");
    expect(repo.ok("show", "HEAD~:a.docx").stdout).toContain("one two");
  });

  describeWith(["python3"], "on a terminal", () => {
    test("diff goes through git's pager, unless told not to", () => {
      const repo = history();
      repo.git("config", "core.pager", "sed s/^/paged:/");
      const onTerminal = (...flags) =>
        repo.must("python3", [
          "-c",
          "import pty, sys; pty.spawn(sys.argv[1:])",
          process.execPath,
          LAUNCHER,
          "diff",
          "HEAD^!",
          ...flags,
        ]).stdout;
      expect(onTerminal()).toMatch(/^paged:.*three/m);
      expect(onTerminal("--no-pager")).toMatch(/^(?!.*paged).*three/s);
    });
  });
});
