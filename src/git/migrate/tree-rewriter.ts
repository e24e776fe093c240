import { cached } from "../../support/collections.ts";
import { UserError } from "../../support/errors.ts";
import type { ObjectWriter } from "../object-writer.ts";
import { ATTRIBUTES_FILE } from "../setup/attributes-file.ts";
import { type ConvertedBlob, jobKey } from "./convert.ts";
import type { GroupPlan } from "./group-plan.ts";
import type { ObjectReader } from "./object-reader.ts";
import { FILE_MODE, formatTree, isFile, isFolder, readTree, sortedEntries, type TreeEntry } from "./trees.ts";

export interface Objects {
  readonly reader: ObjectReader;
  readonly writer: ObjectWriter;
}

/** Rewrites the trees of one group, each once. */
export class TreeRewriter {
  readonly #objects: Objects;
  readonly #plan: GroupPlan;
  readonly #conversions: ReadonlyMap<string, ConvertedBlob>;
  readonly #attributeBlobs = new Map<string, string>();
  readonly #rewritten = new Map<string, string>();
  readonly #withoutDocuments = new Set<string>();

  constructor(objects: Objects, plan: GroupPlan, conversions: ReadonlyMap<string, ConvertedBlob>) {
    this.#objects = objects;
    this.#plan = plan;
    this.#conversions = conversions;
  }

  async holdsDocuments(tree: string, prefix = ""): Promise<boolean> {
    if (this.#plan.documents.size === 0 || this.#withoutDocuments.has(prefix + tree)) return false;
    for (const entry of await readTree(this.#objects.reader, tree)) {
      const path = prefix + entry.name;
      if (isFile(entry) && this.#plan.documents.has(path)) return true;
      if (isFolder(entry) && (await this.holdsDocuments(entry.id, `${path}/`))) return true;
    }
    this.#withoutDocuments.add(prefix + tree);
    return false;
  }

  async rewrite(tree: string, prefix = ""): Promise<string> {
    const known = this.#rewritten.get(prefix + tree);
    if (known) return known;
    const original = await readTree(this.#objects.reader, tree);
    let entries: TreeEntry[] = [];
    for (const entry of original) {
      const path = prefix + entry.name;
      if (isFolder(entry)) entries.push({ ...entry, id: await this.rewrite(entry.id, `${path}/`) });
      else entries.push(isFile(entry) ? { ...entry, id: this.#newBlob(path, entry.id) } : entry);
    }
    if (prefix === "") entries = this.#withAttributesFile(entries);
    const isSame = entries.every(({ id }, index) => id === original[index]?.id);
    const id = isSame ? tree : this.#objects.writer.write("tree", formatTree(entries));
    this.#rewritten.set(prefix + tree, id);
    return id;
  }

  #newBlob(path: string, id: string): string {
    const content = this.#plan.attributeFiles.get(path);
    if (content) return cached(this.#attributeBlobs, path, () => this.#objects.writer.write("blob", content));
    const settings = this.#plan.documents.get(path);
    return (settings && this.#conversions.get(jobKey(id, settings))?.id) ?? id;
  }

  #withAttributesFile(entries: TreeEntry[]): TreeEntry[] {
    const existing = entries.find(({ name }) => name === ATTRIBUTES_FILE);
    if (existing && isFile(existing)) return entries;
    if (existing)
      throw new UserError(`${ATTRIBUTES_FILE} is a link or a folder in some commit, so it cannot take rules`);
    const id = this.#newBlob(ATTRIBUTES_FILE, "");
    return sortedEntries([...entries, { mode: FILE_MODE, name: ATTRIBUTES_FILE, id }]);
  }
}
