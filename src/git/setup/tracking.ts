import { TIDY_RULES, type TidyRules } from "../../formats/tidy/rules.ts";
import { UserError } from "../../support/errors.ts";
import { DRIVER, XML_DRIVER } from "../attributes.ts";
import { ignoreDocuments, stopIgnoring } from "../folders/ignoring.ts";
import type { Repository } from "../repository.ts";
import {
  ATTRIBUTES_FILE,
  AttributesFile,
  formatRule,
  MACRO_PREFIX,
  plainPattern,
  type Rule,
  spellPattern,
  unspellPattern,
  without,
} from "./attributes-file.ts";
import { findClaims, LFS_FILTER } from "./default-block.ts";
import { DOCUMENT_ATTRIBUTES } from "./documents.ts";
import { localAttributesFile, sharedFileNames, topAttributesFile } from "./find-attributes.ts";

const FOLDER = "zipdoc-folder";
const TIDY = "zipdoc-tidy";

export interface TrackedPattern {
  readonly pattern: string;
  readonly file: string;
  /** Its attributes that start with `zipdoc-`. */
  readonly settings: readonly string[];
}

export interface TrackOptions {
  /** The rules that replace the pattern's own. An empty set turns them off. */
  readonly tidy?: TidyRules;
  readonly folder?: boolean;
}

export function listTracked(repository: Repository): TrackedPattern[] {
  return sharedFileNames(repository).flatMap((file) => {
    return new AttributesFile(repository.absolute(file)).rules().flatMap((rule) => {
      const settings = rule.attributes.filter((attribute) => /^-?zipdoc-/.test(attribute));
      return isOurs(rule) || settings.length ? { pattern: plainPattern(rule.pattern), file, settings } : [];
    });
  });
}

export function usesFolders(repository: Repository): boolean {
  return listTracked(repository).some(({ settings }) => settings.includes(FOLDER));
}

/** Like git-lfs, writes to the current folder's file. Returns false if the pattern was tracked that way already. */
export function track(repository: Repository, pattern: string, { tidy, folder }: TrackOptions = {}): boolean {
  const spelled = spell(pattern);
  const file = localAttributesFile(repository);
  const claim = findClaims(file).find(({ rule }) => isFor(rule, spelled));
  if (claim) {
    throw new UserError(
      `${pattern} already has ${claim.driver}; remove that from ${file.path} to track it with zipdoc`,
    );
  }
  const isForPattern = (rule: Rule): boolean => isFor(rule, spelled);
  const isTracking = (rule: Rule): boolean => isOurs(rule) && isForPattern(rule);
  if (!file.rules().some(isTracking))
    file.lines.push(formatRule({ pattern: spelled, attributes: DOCUMENT_ATTRIBUTES }));

  if (tidy) {
    file.changeRules(isForPattern, (attributes) => without(attributes, TIDY));
    file.changeRules(isTracking, (attributes) => [...attributes, tidyAttribute(tidy)]);
  }
  if (folder) {
    // A line of its own, outside the default block, so that removing the block cannot strand the folders.
    const shared = file.rules().findLast(isTracking)?.pattern ?? spelled;
    if (!file.rules().some((rule) => isFolderRule(rule, spelled)))
      file.lines.push(formatRule({ pattern: shared, attributes: [FOLDER] }));
    ignoreDocuments(repository, repository.prefix, unspellPattern(shared));
  }
  return file.save();
}

export function isKeptAsFolder(repository: Repository, pattern: string): boolean {
  return [localAttributesFile(repository), topAttributesFile(repository)].some((file) =>
    file.rules().some((rule) => isFolderRule(rule, spell(pattern))),
  );
}

/** Takes the pattern out of folder mode, in the current folder's file or else in the top one. It stays tracked. */
export function untrackFolder(repository: Repository, pattern: string): void {
  const matches = (rule: Rule): boolean => isFolderRule(rule, spell(pattern));
  const isLocal = localAttributesFile(repository).rules().some(matches);
  const file = isLocal ? localAttributesFile(repository) : topAttributesFile(repository);
  for (const rule of file.rules().filter(matches))
    stopIgnoring(repository, isLocal ? repository.prefix : "", unspellPattern(rule.pattern));
  file.changeRules(matches, (attributes) => without(attributes, FOLDER));
  file.save();
}

/** Removes the pattern from the current folder's file, or else from the top one. Returns whether it was there. */
export function untrack(repository: Repository, pattern: string): boolean {
  return [localAttributesFile(repository), topAttributesFile(repository)].some((file) => {
    file.removeRules((rule) => (isOurs(rule) || hasOurDriver(rule)) && isFor(rule, spell(pattern)));
    return file.save();
  });
}

/** Spells out `all`, which would come to mean other blobs for a colleague whose zipdoc has one more rule. */
export function tidyAttribute(rules: TidyRules): string {
  return rules.size ? `${TIDY}=${TIDY_RULES.filter((rule) => rules.has(rule)).join(",")}` : `-${TIDY}`;
}

function isFolderRule(rule: Rule, pattern: string): boolean {
  return rule.attributes.includes(FOLDER) && isFor(rule, pattern);
}

function spell(pattern: string): string {
  if (pattern === "" || pattern.startsWith("!") || pattern.startsWith(MACRO_PREFIX)) {
    throw new UserError(`"${pattern}" is not a pattern that git allows in ${ATTRIBUTES_FILE}`);
  }
  return spellPattern(pattern.replace(/^\.\//, "/"));
}

export function isOurs({ attributes }: Pick<Rule, "attributes">): boolean {
  return attributes.includes(`filter=${DRIVER}`);
}

function hasOurDriver({ attributes }: Rule): boolean {
  // That line is what keeps the files in Git LFS.
  if (attributes.includes(LFS_FILTER)) return false;
  return [`diff=${DRIVER}`, `diff=${XML_DRIVER}`, `merge=${DRIVER}`].some((driver) =>
    attributes.includes(driver),
  );
}

function isFor(rule: Rule, pattern: string): boolean {
  if (rule.pattern === pattern) return true;
  const plain = plainPattern(rule.pattern);
  const matchesAnyCase = plain !== rule.pattern;
  return plain === pattern || (matchesAnyCase && plain === pattern.toLowerCase());
}
