import { posix } from "node:path";
import { extensionOf } from "../../support/paths.ts";
import { DRIVER, withAttributes } from "../attributes.ts";
import { listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import {
  type AttributesFile,
  anyCasePattern,
  expandMacros,
  formatRule,
  isMacro,
  type Macros,
  macrosOf,
  nameOf,
  parseRule,
  type Rule,
} from "./attributes-file.ts";
import { isLfsDriver, LFS_FILTER } from "./default-block.ts";
import { FUTURE_DOCUMENTS, hasDocumentExtension, matchesOnlyDocuments } from "./documents.ts";
import { attributesFiles } from "./find-attributes.ts";

const OUR_DRIVERS = [`diff=${DRIVER}`, `merge=${DRIVER}`];

/** The documents in Git LFS, present and future, that git would diff or merge as pointers. */
export function lfsDocumentsWithoutDrivers(repository: Repository): string[] {
  const documents = listIndex(repository).filter(({ path }) => hasDocumentExtension(path));
  return withAttributes(repository, [...documents, ...FUTURE_DOCUMENTS])
    .filter(({ attributes }) => attributes.filter === "lfs")
    .filter(({ attributes }) =>
      [attributes.diff, attributes.merge].some((name) => /^(lfs|unspecified)$/.test(name)),
    )
    .map(({ path }) => path);
}

/** Gives documents that have filter=lfs our diff and merge drivers. Returns the files that it changed. */
export function shareWithLfs(repository: Repository): string[] {
  const files = attributesFiles(repository);
  const macros = macrosOf(files);
  const changed = new Set<AttributesFile>();
  for (const file of files) {
    file.changeRules(
      (rule) => isLfsRule(rule, macros) && matchesOnlyDocuments(rule),
      (attributes) => [
        ...attributes.filter((word) => !isLfsDriver(word)),
        ...missingDrivers(attributes, macros),
      ],
    );
    if (file.save()) changed.add(file);
  }

  const extensions = [...new Set(lfsDocumentsWithoutDrivers(repository).map(extensionOf))];
  for (const file of files) {
    file.lines = file.lines.flatMap((line) => {
      const added = linesForDocuments(parseRule(line), extensions, macros);
      return [line, ...added.filter((addition) => !file.lines.includes(addition))];
    });
    if (file.save()) changed.add(file);
  }
  return Array.from(changed, ({ path }) => posix.relative(repository.folder, path));
}

/** A pattern such as assets/** holds other files too, so each kind of document in it gets a line of its own. */
function linesForDocuments(rule: Rule | undefined, extensions: readonly string[], macros: Macros): string[] {
  if (!rule?.pattern.endsWith("*") || !isLfsRule(rule, macros)) return [];
  if (!expandMacros(rule.attributes, macros).some(isLfsDriver)) return [];
  const stem = rule.pattern.endsWith("/**") ? `${rule.pattern}/` : rule.pattern.replace(/\.?\*$/, "");
  const attributes = missingDrivers(rule.attributes, macros);
  return extensions.map((extension) => formatRule({ pattern: stem + anyCasePattern(extension), attributes }));
}

function isLfsRule(rule: Rule, macros: Macros): boolean {
  return !isMacro(rule) && expandMacros(rule.attributes, macros).includes(LFS_FILTER);
}

/** Ours, for whichever of diff and merge is Git LFS's or not set. */
function missingDrivers(attributes: readonly string[], macros: Macros): string[] {
  return OUR_DRIVERS.filter((driver) => {
    const last = expandMacros(attributes, macros).findLast((word) => nameOf(word) === nameOf(driver));
    return last === undefined || isLfsDriver(last);
  });
}
