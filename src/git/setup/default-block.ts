import { DRIVER } from "../attributes.ts";
import {
  type AttributesFile,
  anyCasePattern,
  coversExtension,
  expandMacros,
  formatRule,
  isMacro,
  macrosOf,
  plainPattern,
  type Rule,
  without,
} from "./attributes-file.ts";
import { DOCUMENT_ATTRIBUTES, DOCUMENT_EXTENSIONS } from "./documents.ts";
import { otherMergeRules } from "./merge-rules.ts";

export const LFS_FILTER = "filter=lfs";

export function isLfsDriver(attribute: string): boolean {
  return attribute === "diff=lfs" || attribute === "merge=lfs";
}

/** The attributes of each extension in the block. A legacy .doc is no zip, so it can only be shown. */
const DEFAULTS = new Map<string, readonly string[]>([
  ...DOCUMENT_EXTENSIONS.map((extension) => [extension, DOCUMENT_ATTRIBUTES] as const),
  ["doc", [`diff=${DRIVER}`, "-text"]],
]);
const EXTENSIONS = [...DEFAULTS.keys()];

/** A rule that gives documents to another tool's filter. */
export interface Claim {
  readonly rule: Rule;
  /** The attribute that does so, such as `filter=lfs`. */
  readonly driver: string;
}

/**
 * Appends the block for the usual extensions, and returns the claims that it respects. An existing block stays as it
 * is: the team shares it, and may have untracked some patterns.
 */
export function addDefaultBlock(file: AttributesFile): Claim[] {
  const claims = findClaimsOnDocuments(file);
  if (file.hasBlock()) return claims;

  const merges = otherMergeRules(file).filter(({ pattern }) => couldMatchDocuments(pattern));
  const rules = [...DEFAULTS].flatMap(([extension, defaults]) => {
    const hasMergeDriver = merges.some(({ pattern }) => coversExtension(pattern, extension));
    const attributes = hasMergeDriver ? without(defaults, "merge") : defaults;
    const pattern = anyCasePattern(extension);
    const covering = claims.filter(({ rule }) => coversExtension(rule.pattern, extension));
    if (covering.length === 0) return { pattern, attributes };
    // A rule for this very extension is changed where it stands.
    const needsDrivers = covering.every(({ rule, driver }) => driver === LFS_FILTER && rule.pattern === "*");
    return needsDrivers
      ? { pattern, attributes: attributes.filter((word) => !word.startsWith("filter=")) }
      : [];
  });
  // The last match wins, so a claim on only some documents has to be stated again below our patterns.
  const restated = claims
    .filter(({ rule }) => isPartial(rule))
    .map(({ rule, driver }) => ({
      ...rule,
      attributes:
        driver === LFS_FILTER
          ? rule.attributes.filter((attribute) => !isLfsDriver(attribute))
          : ["!filter", "!diff", "!merge", ...rule.attributes],
    }));
  file.setBlock([...rules, ...restated, ...merges.filter(isPartial)].map(formatRule));
  return claims;
}

/** The rules that give documents another diff driver, and that a new block is about to override. */
export function findOverriddenDiffs(file: AttributesFile): Claim[] {
  if (file.hasBlock()) return [];
  const claimed = new Set(findClaims(file).map(({ rule }) => rule.pattern));
  return file.rules().flatMap((rule) => {
    const driver = rule.attributes.find((attribute) => /^diff=(?!zipdoc$)/.test(attribute));
    const isOverridden = EXTENSIONS.some((extension) => coversExtension(rule.pattern, extension));
    return driver && isOverridden && !claimed.has(rule.pattern) ? { rule, driver } : [];
  });
}

export function findClaimsOnDocuments(file: AttributesFile): Claim[] {
  return findClaims(file).filter(({ rule }) => couldMatchDocuments(rule.pattern));
}

export function findClaims(file: AttributesFile, macros = macrosOf([file])): Claim[] {
  return file.rules().flatMap((rule) => {
    if (isMacro(rule) || rule.attributes.includes("!filter")) return [];
    const expanded = expandMacros(rule.attributes, macros);
    const driver = expanded.find((attribute) => /^filter=(?!zipdoc$)/.test(attribute));
    return driver ? { rule, driver } : [];
  });
}

function isPartial({ pattern }: Rule): boolean {
  return !EXTENSIONS.some((extension) => coversExtension(pattern, extension));
}

function couldMatchDocuments(pattern: string): boolean {
  const ending = /(\.?)([\w-]+)"?$/.exec(plainPattern(pattern).toLowerCase());
  if (!ending) return true;
  const [, dot, word = ""] = ending;
  return EXTENSIONS.some((extension) => (dot ? extension === word : extension.endsWith(word)));
}
