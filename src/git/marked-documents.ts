import { statOf } from "../folder/disk.ts";
import { findConflictMarks } from "../merge/conflict-marks.ts";
import { bufferSource } from "../support/bytes.ts";
import { readFileIfExists } from "../support/files.ts";
import { DRIVER, lenientSettings, withAttributes } from "./attributes.ts";
import { listIndex } from "./index-entries.ts";
import type { Repository } from "./repository.ts";

export interface MarkedDocument {
  readonly path: string;
  readonly marks: readonly string[];
}

/** The documents that git has a conflict in, and that zipdoc merges. Paths are relative to the top. */
export function unmergedDocuments(repository: Repository): string[] {
  const entries = repository.fields(["ls-files", "-z", "--unmerged"]);
  const paths = new Set(entries.map((entry) => entry.slice(entry.indexOf("\t") + 1)));
  const files = withAttributes(
    repository,
    Array.from(paths, (path) => ({ path })),
  );
  return files.filter(({ attributes }) => attributes.merge === DRIVER).map(({ path }) => path);
}

/** The tracked documents whose work files hold marks of a merge. `pathspecs` are relative to the current folder. */
export function findMarkedDocuments(
  repository: Repository,
  pathspecs: readonly string[] = [],
): MarkedDocument[] {
  const unmerged = pathspecs.length ? [] : unmergedDocuments(repository).map((path) => ({ path }));
  const files = withAttributes(repository, [...listIndex(repository, pathspecs), ...unmerged]);
  return files.flatMap(({ path, attributes }) => {
    const place = repository.absolute(path);
    const isDocument = [attributes.merge, attributes.filter].includes(DRIVER) && statOf(place)?.isFile();
    const content = isDocument ? readFileIfExists(place) : undefined;
    const marks = content
      ? findConflictMarks(bufferSource(content), lenientSettings(attributes).maxSize)
      : [];
    return marks.length ? { path, marks } : [];
  });
}

export function describeMarks({ path, marks }: MarkedDocument): string {
  return `${path} still holds a merge conflict, as a ${marks.join(" and a ")}`;
}
