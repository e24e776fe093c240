import type { TidyRules } from "../formats/tidy/rules.ts";
import { UserError } from "../support/errors.ts";
import { withFile } from "../support/files.ts";
import { holds, readFolder, statOf, whyForeign } from "./disk.ts";
import { folderFiles, naming } from "./layout.ts";
import { recoverFolder, refusalToReplace, writeFolder } from "./replace.ts";
import { digestOfDocument, digestOfFolder, keyOf, readState, writeState } from "./state.ts";

export interface UnpackOptions {
  readonly tidy?: TidyRules;
  readonly maxSize?: number;
  readonly force?: boolean;
}

/** Makes `folder` hold the parts of `document`. Returns where it kept what `force` let it replace. */
export async function unpack(
  document: string,
  folder: string,
  { tidy, maxSize, force }: UnpackOptions = {},
): Promise<string | undefined> {
  const [files, documentDigest] = await withFile(document, (source) =>
    naming(
      document,
      async () => [await folderFiles(source, tidy, maxSize), await digestOfDocument(source)] as const,
    ),
  );
  if (holds(folder, document))
    throw new UserError(`${folder}: holds ${document} itself; name a folder of its own`);

  recoverFolder(folder);
  const [key, unpacked] = [keyOf(document, folder), digestOfFolder(files)];
  const present = digestIfOurs(folder);
  let backup: string | undefined;
  if (present !== unpacked) {
    const state = readState(folder);
    const hasEdits =
      present !== undefined && present !== state.unpacked && present !== state.agreements?.[key]?.folder;
    if (hasEdits && !force)
      throw refusalToReplace(folder, `may have edits that were not packed into ${document}`);
    backup = writeFolder(folder, files, { force, keep: hasEdits });
  }
  writeState(folder, { unpacked, agreements: { [key]: { document: documentDigest, folder: unpacked } } });
  return backup;
}

function digestIfOurs(folder: string): string | undefined {
  if (!statOf(folder) || whyForeign(folder)) return undefined;
  const files = readFolder(folder);
  return files.size > 0 ? digestOfFolder(files) : undefined;
}
