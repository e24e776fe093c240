import { chmodSync } from "node:fs";
import { docx } from "../../scripts/samples/docx.js";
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

export function save(repo, text, name = "a.docx") {
  return repo.write(name, docx([text]));
}

/** The document's XML, as Python reads it. */
export function bodyOf(repo, name = "a.docx") {
  return partsOf(repo.read(name))["word/document.xml"];
}

export function withoutHooks(repo, ...args) {
  return repo.git("-c", "core.hooksPath=no-hooks", ...args);
}

export function writeHook(repo, path, script) {
  chmodSync(repo.write(path, script).path(path), 0o755);
}
