import { blocksOf } from "../support/bytes.ts";
import { UserError } from "../support/errors.ts";
import { removingOnFailure, replaceFile, withFile } from "../support/files.ts";
import { holds, readFolder, statOf } from "./disk.ts";
import { documentFromFiles, naming } from "./layout.ts";
import { keepCopy, recoverFolder, refusalToReplace } from "./replace.ts";
import { editedSources } from "./sources.ts";
import { digestOfDocument, digestOfFolder, keyOf, readState, writeState } from "./state.ts";

export interface PackOutcome {
  /** Where the document was kept that `force` let it replace. */
  readonly backup?: string;
  /** Paths in the folder of VBA sources whose edits the document lacks. */
  readonly leftOut: readonly string[];
}

/** Makes `document` of the parts in `folder`. */
export async function pack(folder: string, document: string, { force = false } = {}): Promise<PackOutcome> {
  recoverFolder(folder);
  const files = readFolder(folder);
  const output = await naming(folder, () => documentFromFiles(files));
  if (holds(folder, document)) throw new UserError(`${document}: lies in ${folder}; name a file outside it`);
  const existing = statOf(document);
  if (existing && !existing.isFile())
    throw new UserError(`${document}: is a folder, a symlink or a device; name a plain file`);

  const [key, state, packed] = [keyOf(document, folder), readState(folder), await digestOfDocument(output)];
  const present = existing ? await withFile(document, digestOfDocument) : packed;
  const hasEdits = present !== packed && present !== state.agreements?.[key]?.document;
  if (hasEdits && !force) throw refusalToReplace(document, `may have edits that ${folder} lacks`);
  const backup = hasEdits ? keepCopy(document) : undefined;
  const replace = (): void => replaceFile(document, blocksOf(output));
  if (backup) removingOnFailure(backup, replace);
  else replace();

  const leftOut = await editedSources(files);
  const agreement = { document: packed, folder: leftOut.length > 0 ? undefined : digestOfFolder(files) };
  writeState(folder, { ...state, agreements: { ...state.agreements, [key]: agreement } });
  return { backup, leftOut };
}
