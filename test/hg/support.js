import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { partsOf } from "../support/read-zip.js";
import { sandbox } from "../support/sandbox.js";

/** A Mercurial repository, with zipdoc installed unless `install` is false. */
export function hgRepository({ install = true, folder = sandbox() } = {}) {
  folder.env.HGUSER = "Test";
  folder.tryHg = (...args) => folder.run("hg", args);
  folder.hg = (...args) => folder.must("hg", args).stdout;
  folder.stored = (name, revision = ".") => folder.must("hg", ["cat", "-r", revision, name]).bytes;
  folder.save = (files) => {
    for (const [name, content] of Object.entries(files)) folder.write(name, content);
    folder.hg("commit", "--addremove", "-m", "Change");
    return folder;
  };
  folder.hg("init");
  if (install) folder.ok("install", "--hg");
  return folder;
}

export function oldRevision(document) {
  return execFileSync("python3", [join(import.meta.dirname, "split_lines.py")], { input: document });
}

/** The text of a docx's runs. */
export function wordsOf(document) {
  return [...partsOf(document)["word/document.xml"].matchAll(/<w:t[ >][^<]*/g)].map(([run]) =>
    run.replace(/.*>/, ""),
  );
}
