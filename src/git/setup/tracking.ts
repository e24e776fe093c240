import { posix } from "node:path";
import { UserError } from "../../support/errors.ts";
import { DRIVER, XML_DRIVER } from "../attributes.ts";
import type { Repository } from "../repository.ts";
import { AttributesFile, formatRule, plainPattern, type Rule, spellPattern } from "./attributes-file.ts";
import { DOCUMENT_ATTRIBUTES, findClaims } from "./default-block.ts";

const FILE_NAME = ".gitattributes";

export interface TrackedPattern {
  readonly pattern: string;
  readonly file: string;
}

export function topAttributesFile(repository: Repository): AttributesFile {
  return new AttributesFile(repository.absolute(FILE_NAME));
}

export function listTracked(repository: Repository): TrackedPattern[] {
  const listing = [
    "ls-files",
    "-z",
    "--cached",
    "--others",
    "--exclude-standard",
    "--",
    `:(glob)**/${FILE_NAME}`,
  ];
  return [...new Set(repository.fields(listing))].sort().flatMap((file) => {
    const rules = new AttributesFile(repository.absolute(file)).rules().filter(isOurs);
    return rules.map(({ pattern }) => ({ pattern: plainPattern(pattern), file }));
  });
}

/** Like git-lfs, writes to the current folder's file. Returns false if the pattern was tracked already. */
export function track(repository: Repository, pattern: string): boolean {
  const spelled = spell(pattern);
  const file = localAttributesFile(repository);
  const claim = findClaims(file).find(({ rule }) => isFor(rule, spelled));
  if (claim) {
    throw new UserError(
      `${pattern} already has ${claim.driver}; remove that from ${file.path} to track it with zipdoc`,
    );
  }
  if (file.rules().some((rule) => isOurs(rule) && isFor(rule, spelled))) return false;
  file.lines.push(formatRule({ pattern: spelled, attributes: DOCUMENT_ATTRIBUTES }));
  return file.save();
}

/** Removes the pattern from the current folder's file, or else from the top one. Returns whether it was there. */
export function untrack(repository: Repository, pattern: string): boolean {
  return [localAttributesFile(repository), topAttributesFile(repository)].some((file) => {
    file.removeRules((rule) => (isOurs(rule) || hasOurDiff(rule)) && isFor(rule, spell(pattern)));
    return file.save();
  });
}

function localAttributesFile(repository: Repository): AttributesFile {
  return new AttributesFile(repository.absolute(posix.join(repository.prefix, FILE_NAME)));
}

function spell(pattern: string): string {
  if (pattern === "" || pattern.startsWith("!") || pattern.startsWith("[attr]")) {
    throw new UserError(`"${pattern}" is not a pattern that git allows in ${FILE_NAME}`);
  }
  return spellPattern(pattern.replace(/^\.\//, "/"));
}

function isOurs({ attributes }: Rule): boolean {
  return attributes.includes(`filter=${DRIVER}`);
}

function hasOurDiff({ attributes }: Rule): boolean {
  return [DRIVER, XML_DRIVER].some((driver) => attributes.includes(`diff=${driver}`));
}

function isFor(rule: Rule, pattern: string): boolean {
  if (rule.pattern === pattern) return true;
  const plain = plainPattern(rule.pattern);
  const matchesAnyCase = plain !== rule.pattern;
  return plain === pattern || (matchesAnyCase && plain === pattern.toLowerCase());
}
