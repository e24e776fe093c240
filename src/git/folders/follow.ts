import { posix } from "node:path";
import { move, remove, whyForeign } from "../../folder/disk.ts";
import { backupNameOf, keepCopy, writeFolder } from "../../folder/replace.ts";
import { editedSources } from "../../folder/sources.ts";
import { about, UserError } from "../../support/errors.ts";
import { replaceFile } from "../../support/files.ts";
import type { Report } from "../../support/report.ts";
import type { Repository } from "../repository.ts";
import { findLockFile } from "./lock-files.ts";
import { hasUnstagedChanges, type Pair } from "./pairs.ts";
import { packed, type Sides, unpacked } from "./sides.ts";

export interface FollowOptions {
  /** Whether the side that gives way may hold edits, and is therefore kept as .orig. */
  readonly isForced: boolean;
  readonly report: Report;
}

/** Makes the folder follow the document, and returns the new sides. */
export async function followDocument(
  repository: Repository,
  pair: Pair,
  { document, folder }: Sides,
  { isForced, report }: FollowOptions,
): Promise<Sides> {
  const place = repository.absolute(pair.folder);
  const objection = isForced ? undefined : whyForeign(place);
  if (objection) throw new UserError(`${pair.folder}: ${objection}; move that out of the way`);
  if (!document) {
    if (!folder) return {};
    if (isForced) report(`kept ${pair.folder} as ${setAside(place)}`);
    else remove(place);
    report(`removed ${pair.folder}, as ${pair.path} is gone`);
    return {};
  }
  const fresh = await unpacked(pair, document.content);
  if (fresh.digest === folder?.digest) return { document, folder };
  const backup = writeFolder(place, fresh.content, { force: isForced, keep: isForced });
  report(`unpacked ${pair.path}${backup ? `; the old folder is ${posix.basename(backup)}` : ""}`);
  return { document, folder: fresh };
}

/** Makes the document follow the folder, and returns the new sides. */
export async function followFolder(
  repository: Repository,
  pair: Pair,
  { document, folder }: Sides,
  { isForced, report }: FollowOptions,
): Promise<Sides> {
  const place = repository.absolute(pair.path);
  // The program's next save would put the old content back, and that would pass for an edit.
  const lock = document && !isForced ? findLockFile(place) : undefined;
  if (lock) {
    throw new UserError(
      `${pair.path}: is out of date, but open in another program; close it or delete ${lock}, then run "zipdoc sync"`,
    );
  }
  const [source] = folder && hasUnstagedChanges(pair) ? await editedSources(folder.content) : [];
  if (source) report(`${pair.folder}/${source} is only for reading, so its edit does not reach ${pair.path}`);

  const fresh = folder && (await packed(pair, folder.content));
  // A copy, because a document that is missing after a failed write would pass for a deletion.
  if (document && isForced) report(`kept ${pair.path} as ${posix.basename(keepCopy(place))}`);
  if (fresh) {
    replaceFile(place, [fresh.content]);
    report(`built ${pair.path}`);
  } else if (document) {
    remove(place);
    report(`removed ${pair.path}, as its folder is gone`);
  }
  return { document: fresh, folder };
}

function setAside(path: string): string {
  const backup = backupNameOf(path);
  about(`cannot move ${path}`, () => move(path, backup));
  return posix.basename(backup);
}
