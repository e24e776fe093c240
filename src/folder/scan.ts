import { join } from "node:path";
import { extensionOf } from "../support/paths.ts";
import { namesIn, statOf } from "./disk.ts";
import { documentNameOf } from "./layout.ts";
import { isDropping, MANIFEST_NAME } from "./paths.ts";

const PRIVATE_FOLDER = /^\.(git|hg|zipdoc-.*)$/i;

/** The documents under `root`. Follows no symlink, and passes over lock files and unpacked folders. */
export function* documentsUnder(
  root: string,
  extensions: readonly string[],
  onError: (error: unknown) => void,
): Generator<string> {
  try {
    const names = namesIn(root);
    if (names.includes(MANIFEST_NAME)) return;
    for (const name of names.filter((candidate) => !isDropping(candidate))) {
      const path = join(root, name);
      const stats = statOf(path);
      if (stats?.isFile() && extensions.includes(extensionOf(name))) yield path;
      if (stats?.isDirectory() && !PRIVATE_FOLDER.test(name) && !documentNameOf(name))
        yield* documentsUnder(path, extensions, onError);
    }
  } catch (error) {
    onError(error);
  }
}
