import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { CleanOptions } from "../../filter/clean.ts";
import { UserError } from "../../support/errors.ts";
import { readFileIfExists } from "../../support/files.ts";
import { encodePath } from "../../support/paths.ts";
import { DRIVER, lenientSettings, withAttributes } from "../attributes.ts";
import { Git, type RunOptions, type RunResult } from "../run.ts";
import { ATTRIBUTES_FILE, AttributesFile } from "../setup/attributes-file.ts";
import { addDefaultBlock } from "../setup/default-block.ts";
import type { Config } from "../setup/drivers.ts";
import { restoreDiffs } from "../setup/merge-rules.ts";
import { olderAttributesIn, replaceOlderRulesIn } from "../setup/older-filters.ts";
import {
  type AttributeOptions,
  adoptLfsRules,
  correctionFor,
  pinPath,
  setTidyRules,
} from "./attribute-edits.ts";
import type { ObjectReader } from "./object-reader.ts";
import type { CommitGroup } from "./survey.ts";

export interface GroupPlan {
  /** The new content of each attribute file that changes, by path. */
  readonly attributeFiles: ReadonlyMap<string, Buffer>;
  /** How to store each path that is a document. */
  readonly documents: ReadonlyMap<string, CleanOptions>;
}

/** An empty repository, in which git itself says what old attribute files mean, free of this machine's own. */
export class AttributeLab extends Git {
  readonly #config: Config;

  /** `config` is the real repository's, whose commands can give away an older filter. */
  constructor(folder: string, config: Config) {
    super(folder);
    this.#config = config;
    mkdirSync(folder);
    this.run(["init", "--template="]);
    this.run(["config", "core.attributesFile", join(folder, ".git", "none")]);
    this.run(["config", "core.ignoreCase", "false"]);
  }

  override attempt(args: readonly string[], options?: RunOptions): RunResult {
    const gitFolder = join(this.folder, ".git");
    const env = { GIT_DIR: gitFolder, GIT_WORK_TREE: this.folder, GIT_INDEX_FILE: join(gitFolder, "index") };
    return super.attempt(args, { ...options, env: { ...env, GIT_ATTR_NOSYSTEM: "1" } });
  }

  /** Works out the new attribute files of a group, and which of its paths they make documents. */
  async plan(group: CommitGroup, objects: ObjectReader, choices: AttributeOptions): Promise<GroupPlan> {
    const originals = new Map<string, Buffer>([[ATTRIBUTES_FILE, Buffer.alloc(0)]]);
    for (const [path, id] of group.attributeFiles) originals.set(path, (await objects.read(id)).data);
    for (const [path, content] of originals) this.#write(path, content);
    const edit = (change: (file: AttributesFile, path: string) => void): void => {
      for (const path of originals.keys()) {
        const file = new AttributesFile(join(this.folder, path));
        change(file, path);
        file.save();
      }
    };

    const openAll = (): AttributesFile[] =>
      [...originals.keys()].map((path) => new AttributesFile(join(this.folder, path)));
    replaceOlderRulesIn(openAll(), olderAttributesIn(openAll(), this.#config));

    const paths = [...group.versions.keys()].map((path) => ({ path }));
    const before = withAttributes(this, paths).map(({ path, attributes }) => ({ path, old: attributes }));
    edit((file, path) => {
      if (choices.fromLfs) adoptLfsRules(file);
      if (path === ATTRIBUTES_FILE) addDefaultBlock(file);
    });
    const files = openAll();
    restoreDiffs(files);
    for (const file of files) file.save();
    const pins = withAttributes(this, before).flatMap(({ path, old, attributes }) => {
      const correction = correctionFor(path, old, attributes, choices);
      return correction ? { path, correction, owner: nearestFile(path, originals) } : [];
    });
    edit((file, filePath) => {
      for (const { path, correction, owner } of pins) {
        if (owner === filePath) pinPath(file, path.slice(owner.length - ATTRIBUTES_FILE.length), correction);
      }
      if (choices.tidy) setTidyRules(file, choices.tidy);
    });

    const documents = new Map<string, CleanOptions>();
    for (const { path, attributes } of withAttributes(this, paths)) {
      if (attributes.filter === DRIVER) documents.set(path, lenientSettings(attributes));
    }
    const attributeFiles = new Map<string, Buffer>();
    for (const [path, original] of originals) {
      const content = readFileIfExists(join(this.folder, path)) ?? Buffer.alloc(0);
      if (!content.equals(original)) attributeFiles.set(path, content);
      this.#write(path, Buffer.alloc(0));
    }
    return { attributeFiles, documents };
  }

  #write(path: string, content: Buffer): void {
    if (/(^|[/\\])(\.\.|\.git)[/\\]/i.test(path))
      throw new UserError(`${path}: the history holds this path, which git does not allow; run "git fsck"`);
    const target = join(this.folder, path);
    mkdirSync(encodePath(dirname(target)), { recursive: true });
    writeFileSync(encodePath(target), content);
  }
}

/** The attribute file that has the last word on a path. */
function nearestFile(path: string, files: ReadonlyMap<string, unknown>): string {
  const folders = path.split("/").slice(0, -1);
  const candidates = folders.map((_, depth) => [...folders.slice(0, depth + 1), ATTRIBUTES_FILE].join("/"));
  return candidates.findLast((candidate) => files.has(candidate)) ?? ATTRIBUTES_FILE;
}
