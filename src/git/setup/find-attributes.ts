import { posix } from "node:path";
import type { Repository } from "../repository.ts";
import { ATTRIBUTES_FILE, AttributesFile } from "./attributes-file.ts";

export function topAttributesFile(repository: Repository): AttributesFile {
  return new AttributesFile(repository.absolute(ATTRIBUTES_FILE));
}

/** Every attribute file of the work tree, and this clone's own. */
export function attributesFiles(repository: Repository): AttributesFile[] {
  const shared = sharedFileNames(repository).map((name) => repository.absolute(name));
  return [...shared, repository.gitPath("info/attributes")].map((path) => new AttributesFile(path));
}

export function localAttributesFile(repository: Repository): AttributesFile {
  return new AttributesFile(repository.absolute(posix.join(repository.prefix, ATTRIBUTES_FILE)));
}

export function sharedFileNames(repository: Repository): string[] {
  const listing = ["ls-files", "-z", "--cached", "--others", "--exclude-standard"];
  return [...new Set(repository.fields([...listing, "--", `:(glob)**/${ATTRIBUTES_FILE}`]))].sort();
}
