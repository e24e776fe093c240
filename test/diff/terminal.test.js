import { describe, expect, it } from "vitest";
import { terminalText } from "../../src/diff/terminal.ts";
import { body, fileDiff, sheet, slide } from "../support/outlines.js";

const plain = (file) => terminalText(file, { colour: false });
const lines = (before, after) => plain(fileDiff(before, after)).split("\n").slice(1, -1);

describe("the diff in a terminal", () => {
  it("shows changed words with some context, under the nearest heading", () => {
    const version = (fee) =>
      body("# Intro", "one", "# Fees", "two", "three", `It costs ${fee} pounds`, "four", "five");
    expect(lines(version("ten"), version("six"))).toEqual([
      "@@ Fees",
      "  three",
      "~ It costs [-ten-]{+six+} pounds",
      "  four",
    ]);
  });

  it("is empty when nothing changed, and says what happened to a file", () => {
    const same = fileDiff(body("a"), body("a"));
    expect(plain(same)).toBe("");
    expect(plain({ ...same, afterPath: "b.docx" })).toBe("=== b.docx (renamed from a.docx)\n");
    expect(plain(fileDiff(undefined, body("a")))).toMatch(/^=== a.docx \(added\)\n.*\n\+ a\n$/);
    expect(plain(fileDiff(body("a"), undefined))).toMatch(/^=== a.docx \(deleted\)\n.*\n- a\n$/);
  });

  it("says in words that only the formatting changed", () => {
    const run = (text, properties = {}) => ({ text, marks: {}, properties });
    const before = body({ text: "Note well", runs: [run("Note well")] });
    const runs = [run("Note "), run("well", { bold: "on" })];
    const after = body({ text: "Note well", digest: "1", runs, properties: { alignment: "center" } });
    expect(lines(before, after)).toContain(
      "~ Note well (formatting changed: bold added to “well”, alignment none → center)",
    );
  });

  it("says that a paragraph was split, and shows an edit in one that was moved", () => {
    expect(lines(body("We dig early. Then we sow."), body("We dig early.", "Then we sow."))).toContain(
      "~ We dig early. {+¶ +}Then we sow. (split)",
    );
    const [moved, rest] = ["Prune the apple trees in March", ["One", "Two", "Three"]];
    expect(lines(body(moved, rest), body(rest, moved.replace("March", "May")))).toContain(
      "> Prune the apple trees in [-March-]{+May+} (move 1: to here)",
    );
  });

  it("shows moved paragraphs and slides", () => {
    expect(lines(body("a", "b", "c"), body("b", "c", "a"))).toEqual(
      expect.arrayContaining(["< a (move 1: from here)", "> a (move 1: to here)"]),
    );
    const [a, b, c] = ["A", "B", "C"].map((title) => slide(title, title));
    expect(lines([a, b, c], [c, a, b])).toEqual(["@@ Slide 1: C (moved from position 3)"]);
  });

  describe("for sheets", () => {
    const rows = [
      ["Item", "Cost", "Who"],
      ["Rent", 10, "Ann"],
      ["Food", 20, "Bo"],
    ];
    const edited = (after) => lines(sheet("Budget", rows), sheet("Budget", after));

    it("gives addresses and inserted rows", () => {
      expect(edited([rows[0], ["Rent", 12, "Ann"], rows[2], ["Tax", 5, "Cy"]])).toEqual([
        "@@ Sheet: Budget",
        "~ Budget!B2 (Rent, Cost): 10 → 12",
        "+ row 4 inserted: Tax | 5 | Cy",
      ]);
    });

    it("gives a deleted column one line, with what it held", () => {
      expect(edited(rows.map((row) => row.slice(0, 2)))).toEqual([
        "@@ Sheet: Budget",
        "- column C deleted: Who | Ann | Bo",
      ]);
    });

    it("gathers reformatted cells on one line, empty ones too", () => {
      const after = [
        [{ text: "Item", digest: "1" }, "Cost", "Who"],
        ["Rent", 10, "Ann"],
        ["Food", 20, { text: "", digest: "1" }],
      ];
      const before = [rows[0], rows[1], ["Food", 20]];
      expect(lines(sheet("S", before), sheet("S", after))).toEqual([
        "@@ Sheet: S",
        "~ A1, C3: formatting changed",
      ]);
    });

    it("shows the stored value where rounding hides the change", () => {
      const version = (value) => sheet("Q 1", [["Rate", { text: "1.0", value }]]);
      expect(lines(version("1.01"), version("1.02"))).toContain("~ 'Q 1'!B1 (Rate): 1.0 (1.01) → 1.0 (1.02)");
    });
  });

  it.each([true, false])("lets no control character through (colour: %s)", (colour) => {
    const evil = "\x1b]0;x\x07\r\u202e";
    const version = (word) => [
      body(`# ${evil}`, `${evil} same ${word}${evil}`),
      slide(evil + word, evil),
      sheet(evil, [["key", { text: evil + word, formula: evil + word, note: evil + word }]]),
    ];
    const text = terminalText(fileDiff(version("old"), version("new"), evil), { colour });
    expect(text.includes("\x1b[31")).toBe(colour);
    for (const sequence of ["\x1b]", "\x07", "\r", "\u202e"]) expect(text).not.toContain(sequence);
  });
});
