import { chmodSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect } from "vitest";
import { docx } from "../../scripts/samples/docx.js";
import { condaEnvironment } from "./conda.js";
import { describeWith } from "./programs.js";
import { partsOf } from "./read-zip.js";
import { repository } from "./sandbox.js";

export const BODY = "a.docx.d/word/document.xml";

/** A repository that keeps `*.docx` as folders, with a.docx committed. */
export function folderRepository(prepare = () => {}) {
  const repo = repository().commit({ "a.docx": docx(["First"]) });
  prepare(repo);
  repo.ok("track", "--folder", "*.docx");
  return repo.commit();
}

/** Runs `body` for this machine's git and for the newest. It gets a function like `folderRepository`. */
export function describeEachGit(body) {
  describe("with this machine's git", () => body(folderRepository));
  describeWith(["micromamba"], "with the newest git", () =>
    body((prepare = () => {}) =>
      folderRepository((repo) => {
        repo.env.PATH = join(condaEnvironment("git"), "bin") + delimiter + repo.env.PATH;
        prepare(repo);
      }),
    ),
  );
}

/** `text` is one paragraph, or a list of them. */
export function save(repo, text, name = "a.docx") {
  return repo.write(name, docx([text].flat()));
}

export function editByHand(repo, before, after) {
  return repo.write(BODY, repo.text(BODY).replace(before, after));
}

/** The document's XML, as Python reads it. */
export function bodyOf(repo, name = "a.docx") {
  return partsOf(repo.read(name))["word/document.xml"];
}

/** The commit has these words in its document and in its folder. */
export function expectCommitted(repo, words, commit = "HEAD") {
  const document = partsOf(repo.blob(`${commit}:a.docx`))["word/document.xml"];
  const folder = repo.git("show", `${commit}:${BODY}`);
  for (const word of [words].flat()) {
    expect(document).toContain(word);
    expect(folder).toContain(word);
  }
}

export function expectAllInStep(repo) {
  expect(repo.status()).toBe("");
  expect(JSON.parse(repo.ok("normalize", "--check", "--json").stdout).staleFolders).toEqual([]);
}

export function withoutHooks(repo, ...args) {
  return repo.git("-c", "core.hooksPath=no-hooks", ...args);
}

export function writeHook(repo, path, script) {
  chmodSync(repo.write(path, script).path(path), 0o755);
}
