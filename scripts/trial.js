// Installs a packed tarball, and uses it through git as a user would. It needs only node, npm and git, on any system.
//
//   node scripts/trial.js TARBALL [FOLDER...]
//
// Each FOLDER holds a base, an ours and a theirs of one document, which must merge with no conflict.
// The output is JSON: the versions of node and git, and a digest of each stored form, to compare between machines.
import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { hash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { docx } from "./samples/docx.js";
import { odt } from "./samples/odf.js";
import { xlsx } from "./samples/xlsx.js";
import { Scratch } from "./scratch.js";

const [tarball, ...folders] = process.argv.slice(2);
if (!tarball) {
  console.error("usage: node scripts/trial.js TARBALL [FOLDER...]");
  process.exit(2);
}

const launcher = installPackage();
const zipdoc = (scratch, ...args) => scratch.run(process.execPath, [launcher, ...args]);
const documents = [
  sample("Büro plans/Übersicht 1.docx", docx),
  sample("notes.odt", odt),
  sample("BUDGET.XLSX", (words) => xlsx({ Costs: words.map((word, row) => [row + 1, word]) })),
  ...folders.map(documentIn),
];
const stored = Object.fromEntries(documents.map((document) => [document.name, tryOut(document)]));
const git = new Scratch().git("--version").trim();
console.log(JSON.stringify({ node: process.version, git, stored }, null, 2));

function installPackage() {
  const project = new Scratch();
  project.write("package.json", "{}");
  copyFileSync(tarball, project.path("zipdoc.tgz"));
  // On Windows npm is a batch file, which only the system's shell can start.
  execSync("npm install --offline --no-audit --no-fund ./zipdoc.tgz", { cwd: project.folder, stdio: "pipe" });
  return project.path("node_modules/zipdoc/bin/zipdoc.js");
}

function sample(name, make) {
  return {
    name,
    base: make(["first", "middle", "last"]),
    ours: make(["mine", "middle", "last"]),
    theirs: make(["first", "middle", "yours"]),
    mergedText: /mine.*middle.*yours/s,
  };
}

function documentIn(folder) {
  const extension = extname(readdirSync(folder).find((name) => name.startsWith("base.")));
  const [base, ours, theirs] = ["base", "ours", "theirs"].map((side) =>
    readFileSync(join(folder, side + extension)),
  );
  return { name: basename(folder) + extension, base, ours, theirs };
}

/** Returns the digests of the base's and the merge's stored forms. */
function tryOut({ name, base, ours, theirs, mergedText }) {
  const repo = Scratch.repository();
  const blob = (commit) => repo.run("git", ["cat-file", "blob", `${commit}:${name}`]);
  const check = (isTrue, claim) => assert.ok(isTrue, `${name}: expected that ${claim}`);
  // Git for Windows sets this by default.
  repo.git("config", "core.autocrlf", "true");
  zipdoc(repo, "install");

  repo.commitVersions(name, [base]).git("branch", "topic");
  const storedBase = blob("HEAD");
  check(!storedBase.equals(base), "git add stores it in another form");
  check(zipdoc(repo, "clean", name).equals(storedBase), "clean gives the blob");

  repo.commitVersions(name, [ours]);
  check(/^@@ /m.test(repo.git("diff", "topic", "main")), "git diff shows text");

  repo.git("checkout", "topic");
  check(readFileSync(repo.path(name)).length < storedBase.length, "a checkout is compressed");
  check(zipdoc(repo, "clean", name).equals(storedBase), "a checkout cleans to its blob");

  repo.commitVersions(name, [theirs]).git("checkout", "main");
  repo.git("merge", "--no-edit", "topic");
  const merged = blob("HEAD");
  check(!merged.equals(blob("HEAD^1")) && !merged.equals(blob("HEAD^2")), "the merge is neither side");
  check((mergedText ?? /\w/).test(zipdoc(repo, "show", name)), "show prints the merged text");
  check(repo.git("status", "--porcelain") === "", "nothing is left modified");

  zipdoc(repo, "normalize", "--check");
  zipdoc(repo, "doctor");
  return { base: hash("sha256", storedBase), merged: hash("sha256", merged) };
}
