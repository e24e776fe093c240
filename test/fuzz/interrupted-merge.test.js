import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import {
  bodyOf,
  editByHand,
  expectAllInStep,
  expectCommitted,
  folderRepository,
} from "../support/folder-mode.js";
import { repository } from "../support/sandbox.js";
import { afterEachKill } from "./kills.js";

const document = (rent, food) => ({ "a.docx": docx([`Rent is ${rent}`, "Between", `Food is ${food}`]) });
const valuesIn = (repo) => bodyOf(repo).match(/\b(low|fair|high|free)\b/g);

/** The branches main and topic, with these versions of a.docx. */
function diverged(repo, ours, theirs) {
  repo.commit(document("fair", "fair")).git("checkout", "-b", "topic");
  repo.commit(theirs).git("checkout", "main");
  return repo.commit(ours);
}

test("resolve keeps the earlier choices when it is killed, and the next run finishes", () => {
  const repo = diverged(repository(), document("low", "low"), document("high", "high"));
  repo.tryGit("merge", "topic");
  repo.zipdoc("resolve", "--take", "1=theirs");
  afterEachKill(repo, "resolve --take 2=ours", () => {
    repo.ok("resolve", "--take", "2=ours");
    expect([valuesIn(repo), repo.status()]).toEqual([["high", "low"], "UU a.docx"]);
  });
});

test("a killed merge driver leaves a conflict, which resolve merges", () => {
  const repo = diverged(repository(), document("low", "fair"), document("fair", "high"));
  afterEachKill(repo, "git merge topic", () => {
    repo.ok("resolve");
    expect([valuesIn(repo), repo.status()]).toEqual([["low", "high"], "UU a.docx"]);
  });
});

test("sync finishes a merge of folders in which a driver or a hook was killed", () => {
  const repo = diverged(folderRepository(), document("low", "fair"), document("fair", "high"));
  afterEachKill(repo, "git merge topic", () => {
    if (/^UU a\.docx$/m.test(repo.status())) {
      repo.ok("resolve");
      repo.git("add", "a.docx");
    }
    repo.ok("sync");
    expectCommitted(repo.commit(), ["low", "high"]);
    expectAllInStep(repo);
  });
});

test("a killed sync keeps an edit that was made in the folder", () => {
  const repo = editByHand(folderRepository(), "First", "By hand");
  afterEachKill(repo, "sync", () => {
    repo.ok("sync");
    expect(bodyOf(repo)).toContain("By hand");
    expect(repo.status()).toMatch(/^(M {2}a\.docx.*\n?)+$/);
  });
});

test("a killed sync does not bring a deleted document back", () => {
  const repo = folderRepository();
  rmSync(repo.path("a.docx"));
  afterEachKill(repo, "sync", () => {
    repo.ok("sync");
    expect(["a.docx", "a.docx.d"].filter((name) => existsSync(repo.path(name)))).toEqual([]);
    expect(repo.status()).toMatch(/^(D {2}a\.docx.*\n?)+$/);
  });
});
