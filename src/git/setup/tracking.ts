import { posix } from "node:path";
import { TIDY_RULES, type TidyRules } from "../../formats/tidy/rules.ts";
import { UserError } from "../../support/errors.ts";
import { samePath } from "../../support/paths.ts";
import { DRIVER, withAttributes, XML_DRIVER } from "../attributes.ts";
import type { Repository } from "../repository.ts";
import {
  ATTRIBUTES_FILE,
  AttributesFile,
  formatRule,
  MACRO_PREFIX,
  type Macros,
  macrosOf,
  plainPattern,
  type Rule,
  spellPattern,
  unspellPattern,
  without,
} from "./attributes-file.ts";
import { findClaims, LFS_FILTER } from "./default-block.ts";
import { DOCUMENT_ATTRIBUTES } from "./documents.ts";
import {
  attributesFiles,
  localAttributesFile,
  sharedFileNames,
  topAttributesFile,
} from "./find-attributes.ts";
import {
  isOtherMergeDriver,
  mayOverlap,
  otherMergeDriver,
  otherMergeRules,
  restoreDiffs,
} from "./merge-rules.ts";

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
  const macros = macrosOf([topAttributesFile(repository)]);
  const claim = findClaims(file, macros).find(({ rule }) => isFor(rule, spelled));
  if (claim) {
    throw new UserError(
      `${pattern} already has ${claim.driver}; remove that from ${file.path} to track it with zipdoc`,
    );
  }
  const isForPattern = (rule: Rule): boolean => isFor(rule, spelled);
  const isTracking = (rule: Rule): boolean => isOurs(rule) && isForPattern(rule);
  if (!file.rules().some(isTracking))
    file.lines.push(...trackingRules(repository, file, spelled, macros).map(formatRule));

  if (tidy) {
    file.changeRules(isForPattern, (attributes) => without(attributes, TIDY));
    file.changeRules(isTracking, (attributes) => [...attributes, tidyAttribute(tidy)]);
  }
  if (folder) {
    // A line of its own, outside the default block, so that removing the block cannot strand the folders.
    const shared = file.rules().findLast(isTracking)?.pattern ?? spelled;
    if (!file.rules().some((rule) => isFolderRule(rule, spelled)))
      file.lines.push(formatRule({ pattern: shared, attributes: [FOLDER] }));
  }
  const isChanged = file.save();
  return shareWithMergeDrivers(repository).length > 0 || isChanged;
}

/** The lines that track a pattern and take no file away from another tool's merge driver. */
function trackingRules(
  repository: Repository,
  file: AttributesFile,
  pattern: string,
  macros: Macros,
): Rule[] {
  const rule = { pattern, attributes: DOCUMENT_ATTRIBUTES };
  const merges = otherMergeRules(file, macros).filter((other) => mayOverlap(other, rule));
  // Read as a path, a pattern matches itself and any wider one, in whichever file that stands.
  const sample = posix.join(".", repository.prefix, unspellPattern(plainPattern(pattern)));
  const hasMergeDriver =
    merges.some((other) => isFor(other, pattern)) ||
    withAttributes(repository, sample.startsWith("..") ? [] : [{ path: sample }]).some(({ attributes }) =>
      isOtherMergeDriver(attributes.merge),
    );
  return hasMergeDriver
    ? [{ pattern, attributes: without(DOCUMENT_ATTRIBUTES, "merge") }]
    : [rule, ...merges];
}

/** Gives our diff to tracked documents that have another tool's merge driver. Returns the files that it changed. */
export function shareWithMergeDrivers(repository: Repository): string[] {
  const files = attributesFiles(repository);
  restoreDiffs(files);
  return files.filter((file) => file.save()).map(({ path }) => posix.relative(repository.folder, path));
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
  file.changeRules(matches, (attributes) => without(attributes, FOLDER));
  file.save();
}

/** Removes the pattern from the current folder's file, or else from the top one. Returns whether it was there. */
export function untrack(repository: Repository, pattern: string): boolean {
  const macros = macrosOf([topAttributesFile(repository)]);
  return [localAttributesFile(repository), topAttributesFile(repository)].some((file) => {
    file.changeRules(
      (rule) => (isOurs(rule) || hasOurDriver(rule)) && isFor(rule, spell(pattern)),
      (attributes) => attributes.filter((word) => otherMergeDriver([word], macros)),
    );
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
  if (samePath(rule.pattern, pattern)) return true;
  const plain = plainPattern(rule.pattern);
  const matchesAnyCase = plain !== rule.pattern;
  return samePath(plain, pattern) || (matchesAnyCase && samePath(plain, pattern.toLowerCase()));
}
