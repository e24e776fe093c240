import { shellQuote } from "../../support/text.ts";
import { isLockFile } from "../folders/lock-files.ts";
import { listDocuments, listIndex, updateIndex, withoutEdits } from "../index-entries.ts";
import { checkNormalized } from "../normalize.ts";
import type { Check } from "./check.ts";

export const noLockFiles: Check = {
  title: "no lock file is committed",
  run: (repository) =>
    listIndex(repository)
      .filter(({ path }) => isLockFile(path))
      .map(({ path }) => ({
        problem: `${path} is an editor's lock file, not a document`,
        remedy: `run "git rm --cached -- ${shellQuote(path)}", and add ~$* and .~lock.*# to .gitignore`,
      })),
};

export const blobsStored: Check = {
  title: "every document is in stored form",
  async run(repository) {
    const { notNormalized } = await checkNormalized(repository, []);
    return notNormalized.map((path) => ({
      problem: `${path} was committed unfiltered, or under other attributes`,
      remedy: 'run "zipdoc normalize" and commit',
    }));
  },
};

export const noPhantomChanges: Check = {
  title: "no unchanged document shows as modified",
  run(repository) {
    // A new size makes git call a file modified without running the filter.
    const status = [
      "--no-optional-locks",
      "status",
      "--porcelain",
      "-z",
      "--untracked-files=no",
      "--no-renames",
    ];
    const modified = new Set(
      repository.fields(status).flatMap((line) => (line[1] === "M" ? line.slice(3) : [])),
    );
    const suspects = listDocuments(repository).filter(({ path }) => modified.has(path));
    const modeChanges = repository.fields(["diff-files", "--raw", "-z"]);
    const hasNewMode = (path: string): boolean =>
      !/^:(\d+) \1 /.test(modeChanges[modeChanges.indexOf(path) - 1] ?? "");
    const phantoms = withoutEdits(repository, suspects).filter(({ path }) => !hasNewMode(path));
    return phantoms.map((document) => ({
      problem: `${document.path} shows as modified, but was only saved again with the same content`,
      remedy: 'run "git add" on it, which stages nothing new',
      fix: () => updateIndex(repository, [document]),
    }));
  },
};
