import { cached } from "../../support/collections.ts";
import type { Git } from "../run.ts";
import { asLines } from "../run.ts";
import { ATTRIBUTES_FILE } from "../setup/attributes-file.ts";
import { headerValues, readHeaded } from "./headed.ts";
import type { ObjectReader } from "./object-reader.ts";
import { isFile, isFolder, readTree } from "./trees.ts";

/** The commits that have the same attribute files, and so give a path the same attributes. */
export interface CommitGroup {
  /** Blob ids by path. */
  readonly attributeFiles: ReadonlyMap<string, string>;
  /** Every blob that each path has held. */
  readonly versions: Map<string, Set<string>>;
}

export interface SurveyedCommit {
  readonly id: string;
  readonly tree: string;
  readonly parents: readonly string[];
  readonly group: CommitGroup;
}

type FileList = readonly (readonly [path: string, id: string])[];

/** All commits that lead to `tips`, parents first. */
export async function survey(
  git: Git,
  objects: ObjectReader,
  tips: readonly string[],
): Promise<SurveyedCommit[]> {
  const listing = git.line(["rev-list", "--topo-order", "--reverse", "--stdin"], { input: asLines(tips) });
  const groups = new Map<string, CommitGroup & { readonly visited: Set<string> }>();
  const attributeFilesByTree = new Map<string, FileList>();

  async function findAttributeFiles(tree: string): Promise<FileList> {
    const known = attributeFilesByTree.get(tree);
    if (known) return known;
    const found: [string, string][] = [];
    for (const entry of await readTree(objects, tree)) {
      if (entry.name === ATTRIBUTES_FILE && isFile(entry)) found.push([entry.name, entry.id]);
      if (!isFolder(entry)) continue;
      for (const [path, id] of await findAttributeFiles(entry.id)) found.push([`${entry.name}/${path}`, id]);
    }
    attributeFilesByTree.set(tree, found);
    return found;
  }

  async function addVersions(
    group: CommitGroup,
    visited: Set<string>,
    prefix: string,
    tree: string,
  ): Promise<void> {
    if (visited.has(prefix + tree)) return;
    visited.add(prefix + tree);
    for (const entry of await readTree(objects, tree)) {
      if (isFile(entry)) cached(group.versions, prefix + entry.name, () => new Set()).add(entry.id);
      else if (isFolder(entry)) await addVersions(group, visited, `${prefix}${entry.name}/`, entry.id);
    }
  }

  const commits: SurveyedCommit[] = [];
  for (const id of listing.split("\n").filter(Boolean)) {
    const commit = await readHeaded(objects, id);
    const [tree = ""] = headerValues(commit, "tree");
    const files = await findAttributeFiles(tree);
    const group = cached(groups, JSON.stringify(files), () => ({
      attributeFiles: new Map(files),
      versions: new Map(),
      visited: new Set<string>(),
    }));
    await addVersions(group, group.visited, "", tree);
    commits.push({ id, tree, parents: headerValues(commit, "parent"), group });
  }
  return commits;
}
