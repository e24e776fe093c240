import { UserError } from "../../support/errors.ts";
import { decodePath, encodePath } from "../../support/paths.ts";
import type { ObjectReader } from "./object-reader.ts";

export const FILE_MODE = "100644";

export interface TreeEntry {
  readonly mode: string;
  readonly name: string;
  readonly id: string;
}

export const isFolder = ({ mode }: TreeEntry): boolean => /^0*40000$/.test(mode);
/** Not a symbolic link, and not a submodule. */
export const isFile = ({ mode }: TreeEntry): boolean => /^0*100\d{3}$/.test(mode);

export async function readTree(objects: ObjectReader, id: string): Promise<TreeEntry[]> {
  const { data } = await objects.read(id);
  const entries: TreeEntry[] = [];
  for (let start = 0; start < data.length; ) {
    const space = data.indexOf(0x20, start);
    const nul = data.indexOf(0, space);
    if (space < 0 || nul < 0) throw new UserError(`the tree ${id} is damaged; run "git fsck"`);
    const end = nul + 1 + id.length / 2;
    entries.push({
      mode: data.toString("latin1", start, space),
      name: decodePath(data.subarray(space + 1, nul)),
      id: data.toString("hex", nul + 1, end),
    });
    start = end;
  }
  return entries;
}

export function formatTree(entries: readonly TreeEntry[]): Buffer {
  return Buffer.concat(
    entries.flatMap(({ mode, name, id }) => [encodePath(`${mode} ${name}\0`), Buffer.from(id, "hex")]),
  );
}

/** git's order: by bytes, with a folder's name as if it ended in a slash. */
export function sortedEntries(entries: readonly TreeEntry[]): TreeEntry[] {
  return entries
    .map((entry) => ({ entry, key: encodePath(isFolder(entry) ? `${entry.name}/` : entry.name) }))
    .sort((left, right) => Buffer.compare(left.key, right.key))
    .map(({ entry }) => entry);
}
