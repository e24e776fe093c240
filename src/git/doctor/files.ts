import { quoteArgument } from "../../support/text.ts";
import { isLockFile } from "../folders/lock-files.ts";
import { listDocuments, listIndex, updateIndex, withoutEdits } from "../index-entries.ts";
import { describeMarks, findMarkedDocuments } from "../marked-documents.ts";
import { checkNormalized } from "../normalize.ts";
import type { Repository } from "../repository.ts";
import { readStatus } from "../status.ts";
import type { Check } from "./check.ts";

export const noLockFiles: Check = {
  title: "no lock file is committed",
  run: (repository) =>
    listIndex(repository)
      .filter(({ path }) => isLockFile(path))
      .map(({ path }) => ({
        problem: `${path} is an editor's lock file, not a document`,
        remedy: "add ~$* and .~lock.*# to .gitignore, and run this at the top of the work tree",
        command: `git rm --cached -- ${quoteArgument(exactPattern(path))}`,
      })),
};

/** Matches only this path. Office's lock files start with "~$", and all shells read "$" alike only as "[$]". */
function exactPattern(path: string): string {
  return path.replace(/[$*?[]/g, "[$&]");
}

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

export const noConflictMarks: Check = {
  title: "no document holds a merge conflict",
  run: (repository) =>
    findMarkedDocuments(repository).map((document) => ({
      problem: describeMarks(document),
      remedy: 'settle it in the document, or during a merge with "zipdoc resolve"',
    })),
};

export const noPhantomChanges: Check = {
  title: "no unchanged document shows as modified",
  run(repository) {
    // A new size makes git call a file modified without running the filter.
    const changes = readStatus(repository, ["--untracked-files=no"]);
    const modified = new Set(changes.filter(({ code }) => code[1] === "M").map(({ path }) => path));
    const withNewMode = pathsWithNewMode(repository);
    const suspects = listDocuments(repository).filter(
      ({ path }) => modified.has(path) && !withNewMode.has(path),
    );
    return withoutEdits(repository, suspects).map((document) => ({
      problem: `${document.path} shows as modified, but was only saved again with the same content`,
      remedy: 'run "git add" on it, which stages nothing new',
      fix: () => updateIndex(repository, [document]),
    }));
  },
};

function pathsWithNewMode(repository: Repository): Set<string> {
  // Each path follows a record that starts with its old and its new mode.
  const fields = repository.fields(["diff-files", "--raw", "-z"]);
  return new Set(
    fields.filter((_, index) => index % 2 === 1 && !/^:(\d+) \1 /.test(fields[index - 1] ?? "")),
  );
}
