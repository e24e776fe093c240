import { folderNameOf } from "../../../folder/layout.ts";
import type { Repository } from "../../repository.ts";
import { LineFile } from "../../setup/line-file.ts";

const NOTE = "# zipdoc versions these as folders:";

/** Takes the lines with which zipdoc 0.1 hid documents from git out of each .gitignore. Returns the files changed. */
export function stopIgnoringDocuments(repository: Repository): string[] {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  const names = new Set(repository.fields([...listing, "--", ":(glob)**/.gitignore"]));
  return [...names].filter((name) => {
    const file = new LineFile(repository.absolute(name));
    for (let start = file.lines.indexOf(NOTE); start >= 0; start = file.lines.indexOf(NOTE)) {
      const [pattern = "", ...following] = file.lines.slice(start + 1);
      // An open-ended pattern was followed by two lines that let directories and folders in again.
      const exceptions = [`!${pattern}/`, `!${folderNameOf(pattern)}/**`];
      const hasExceptions = exceptions.every((line, index) => following[index] === line);
      file.lines.splice(start, 2 + (hasExceptions ? exceptions.length : 0));
    }
    return file.save();
  });
}
