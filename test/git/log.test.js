import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { ods } from "../../scripts/samples/ods.js";
import { rawZip } from "../../scripts/samples/raw-zip.js";
import { xlsx } from "../../scripts/samples/xlsx.js";
import { repository } from "../support/sandbox.js";

const logOf = (repo, ...args) => JSON.parse(repo.ok("log", "--json", ...args).stdout).commits;
const brief = (commits) => commits.map(({ subject, before, after }) => [subject, before, after]);

test.each([
  ["xlsx", xlsx],
  ["ods", ods],
])("a cell of an %s is followed through an insertion, a sort and new names", (extension, build) => {
  const [head, rent, food, tax] = [["Item", "Cost"], (cost) => ["Rent", cost], ["Food", 7], ["Tax", 3]];
  const [old, name] = [`old.${extension}`, `plans/né.${extension}`];
  const repo = repository()
    .commit({ [old]: build({ S: [head, rent(10), food] }) }, "first")
    .commit({ [old]: build({ S: [head, tax, rent(10), food] }) }, "insert")
    .commit({ [old]: build({ S: [head, tax, rent(11), food] }) }, "raise")
    .commit({ [old]: build({ S: [head, food, tax, rent(11)] }) }, "sort")
    .commit({ [old]: build({ "My costs": [head, food, tax, rent(11)] }) }, "sheet");
  const plans = repo.folder("plans");
  repo.git("mv", old, name);
  repo.commit({}, "move").commit({ [name]: build({ "My costs": [head, food, tax, rent(12)] }) }, "again");
  const commits = logOf(plans, `né.${extension}`, "--cell", "'my costs'!$B$4");
  expect(brief(commits)).toEqual([
    ["again", "11", "12"],
    ["raise", "10", "11"],
    ["first", null, "10"],
  ]);
  expect(commits[1]).toMatchObject({
    author: "Test",
    path: old,
    place: "S!B3",
    commit: repo.git("rev-parse", "HEAD~4"),
  });
});

const FILLER = ["An opening line about bees", "A closing line about wasps"];

test("a paragraph is followed through a move, and an edit on a branch is its author's, not the merge's", () => {
  const [opening, closing] = FILLER;
  const repo = repository().commit(
    { "a.docx": docx(["The rent is due in March", opening, closing]) },
    "first",
  );
  repo.git("checkout", "-b", "topic");
  repo
    .commit({ "a.docx": docx(["The rent is due in April", opening, closing]) }, "delay")
    .git("checkout", "main");
  repo.commit({ "a.docx": docx(["The rent is due in March", opening, `${closing} too`]) }, "other");
  repo.git("merge", "topic");
  repo.commit({ "a.docx": docx([opening, `${closing} too`, "The rent is due in April"]) }, "move");
  expect(brief(logOf(repo, "a.docx", "--text", "rent is"))).toEqual([
    ["delay", "The rent is due in March", "The rent is due in April"],
    ["first", null, "The rent is due in March"],
  ]);
  expect(repo.ok("log", "a.docx", "--text", "rent").stdout).toMatch(
    /^\w{10} \d{4}-\d\d-\d\d Test: delay\n {2}- .*March\n {2}\+ .*April\n/,
  );
});

test("a long history is listed whole, without a git process for each version", () => {
  const costs = Array.from({ length: 60 }, (_, index) => index + 1);
  const repo = repository({ install: false });
  for (const cost of costs) repo.commit({ "a.xlsx": xlsx({ S: [["Rent", cost]] }) });
  repo.env.GIT_TRACE = repo.path("../trace");
  const listed = logOf(repo, "a.xlsx", "--cell", "B1").map(({ after }) => Number(after));
  expect(listed).toEqual(costs.toReversed());
  expect(repo.text("../trace").match(/built-in: git/g).length).toBeLessThan(12);
});

test("a merge leads to the branch that made the edit, though that has the old name", () => {
  const book = (rent, food) =>
    xlsx({
      S: [
        ["Rent", rent],
        ["Food", food],
        ["Tax", 9],
      ],
    });
  const repo = repository({ install: false }).commit({ "a.xlsx": book(1, 5) }, "first");
  repo.git("checkout", "-b", "topic");
  repo.commit({ "a.xlsx": book(2, 5) }, "raise").git("checkout", "main");
  repo.git("mv", "a.xlsx", "b.xlsx");
  repo
    .commit()
    .commit({ "b.xlsx": book(1, 6) })
    .git("merge", "--no-commit", "--strategy=ours", "topic");
  repo.commit({ "b.xlsx": book(2, 6) }, "merge");
  expect(logOf(repo, "b.xlsx", "--cell", "B1").map(({ subject }) => subject)).toEqual(["raise", "first"]);
});

test("words that are gone lead to the commit that took them out", () => {
  const repo = repository()
    .commit({ "a.docx": docx([...FILLER, "Pets are welcome"]) }, "first")
    .commit({ "a.docx": docx(FILLER) }, "cut")
    .commit({ "a.docx": docx([...FILLER, "Later"]) });
  expect(brief(logOf(repo, "a.docx", "--text", "pets"))).toEqual([
    ["cut", "Pets are welcome", null],
    ["first", null, "Pets are welcome"],
  ]);
});

test("what cannot be followed is explained", () => {
  const repo = repository().commit({ "a.docx": docx(FILLER), "b.xlsx": xlsx({ S: [[1]], T: [[2]] }) });
  for (const [args, message] of [
    [["a.docx", "--text", "line about"], "a.docx: 2 paragraphs hold those words"],
    [["a.docx", "--cell", "A1"], "a.docx: it is not a workbook"],
    [["b.xlsx", "--cell", "U!A1"], "S, T"],
    [["b.xlsx", "--cell", "S!A1:B2"], "not the address of one cell"],
    [["c.xlsx", "--cell", "A1"], "c.xlsx: it is not in the last commit"],
  ])
    expect(repo.zipdoc("log", ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
});

test.each([
  ["damaged", docx(FILLER).subarray(0, 200)],
  ["not well-formed", docx([...FILLER, "<w:p>"])],
  ["over the limit", rawZip(Array.from({ length: 20_001 }, (_, index) => ({ name: `${index}`, method: 0 })))],
])("a version that is %s is refused, and as an older one ends the list with a finding", (cause, unread) => {
  const repo = repository({ install: false }).commit({ "a.docx": unread });
  const log = () => repo.zipdoc("log", "a.docx", "--text", "bees");
  expect(log()).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  repo.commit({ "a.docx": docx(FILLER) });
  expect(log()).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(cause) });
});
