import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { cleaned } from "../support/filters.js";
import { repository } from "../support/sandbox.js";

const MATLAB = "*.slx binary merge=mlAutoMerge\n";
const MACRO = "[attr]model binary merge=mlAutoMerge\n";
const SHARED = ["zipdoc", "zipdoc", "mlAutoMerge", "unset"];
const OURS = ["zipdoc", "zipdoc", "zipdoc", "unset"];

const attributesOf = (repo, path) =>
  ["filter", "diff", "merge", "text"].map((name) => repo.attribute(name, path));

const LAYOUTS = [
  ["at the top", { ".gitattributes": MATLAB }],
  ["for one folder", { ".gitattributes": "models/** binary merge=mlAutoMerge\n" }],
  ["in a macro", { ".gitattributes": `${MACRO}*.slx model\n` }],
  ["in a subfolder", { "models/.gitattributes": MATLAB }],
  ["in a subfolder's macro", { ".gitattributes": MACRO, "models/.gitattributes": "*.slx model\n" }],
];

test.each(
  LAYOUTS.flatMap(([where, files]) => [
    ["install", where, files],
    ["migrate --yes", where, files],
  ]),
)("%s keeps a merge driver named %s, and adds the filter and the diff", async (command, _, files) => {
  const repo = repository({ install: false }).commit({ ...files, "models/a.slx": docx(["One"]) });
  repo.ok(...command.split(" "));
  expect(attributesOf(repo, "models/a.slx")).toEqual(SHARED);
  expect(attributesOf(repo, "a.docx")).toEqual(OURS);
  if (command !== "install") expect(repo.blob("HEAD:models/a.slx")).toEqual(await cleaned(docx(["One"])));
  repo.commit().ok("install");
  expect(repo.status()).toBe("");
});

test.each([
  ["the same pattern", "*.mlapp binary merge=mlAutoMerge\n", ".", "*.mlapp"],
  ["a wider pattern", "*.mlapp binary merge=mlAutoMerge\n", ".", "apps/*.mlapp"],
  ["a narrower pattern", "apps/*.mlapp binary merge=mlAutoMerge\n", ".", "*.mlapp"],
  ["a macro in the folder above", `${MACRO}*.mlapp model\n`, "apps", "*.mlapp"],
])("track and untrack keep the merge driver of %s", (_, lines, folder, pattern) => {
  const repo = repository().append(".gitattributes", lines);
  repo.folder(folder).ok("track", pattern);
  expect(attributesOf(repo, "apps/a.mlapp")).toEqual(SHARED);
  repo.folder(folder).ok("untrack", pattern);
  expect(attributesOf(repo, "apps/a.mlapp")).toEqual(["unspecified", "unset", "mlAutoMerge", "unset"]);
});

test("track turns the diff on again below a line that was added after the block", () => {
  const repo = repository().append(".gitattributes", MATLAB);
  repo.ok("track", "*.slx");
  expect(attributesOf(repo, "a.slx")).toEqual(SHARED);
  repo.ok("untrack", "*.slx");
  repo.ok("install");
  expect(attributesOf(repo, "a.slx")).toEqual(["unspecified", "unset", "mlAutoMerge", "unset"]);
});

test("untrack keeps a merge driver that shares a line with the filter", () => {
  const repo = repository().append(".gitattributes", "*.mlapp filter=zipdoc merge=mlAutoMerge -text\n");
  repo.ok("untrack", "*.mlapp");
  expect(repo.text(".gitattributes")).toMatch(/\n\*\.mlapp merge=mlAutoMerge\n$/);
});

test("the driver is handed whole documents, and its compressed result is checked out unmodified", async () => {
  const [theirs, merged] = [docx(["Theirs"]), docx(["Merged"])];
  const repo = repository({ install: false }).write(".gitattributes", MATLAB).write("../merged", merged);
  repo.git("config", "merge.mlAutoMerge.driver", "cp %B ../handed && cp ../merged %A");
  repo.ok("install");
  repo.commit({ "a.slx": docx(["Base"]) }).git("checkout", "-b", "side");
  repo.commit({ "a.slx": theirs }).git("checkout", "main");
  repo.commit({ "a.slx": docx(["Ours"]) }).git("merge", "side");
  expect([repo.read("../handed"), repo.read("a.slx")]).toEqual([await cleaned(theirs), merged]);
  repo.touch("a.slx");
  expect(repo.status()).toBe("");
  repo.ok("normalize");
  expect(repo.blob(":a.slx")).toEqual(await cleaned(merged));
});
