import { posix } from "node:path";
import { extensionOf } from "../../support/paths.ts";
import { DRIVER, withAttributes } from "../attributes.ts";
import { listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { anyCasePattern, expandMacros, parseRule, plainPattern, type Rule } from "./attributes-file.ts";
import { DOCUMENT_EXTENSIONS, isLfsDriver, LFS_FILTER } from "./default-block.ts";
import { attributesFiles, macrosOf } from "./tracking.ts";

const OUR_DRIVERS = [`diff=${DRIVER}`, `merge=${DRIVER}`];

/** The documents in Git LFS, and stand-ins for future ones, that git would diff or merge as pointers. */
export function lfsDocumentsWithoutDrivers(repository: Repository): string[] {
  const standIns = DOCUMENT_EXTENSIONS.map((extension) => ({ path: `*.${extension}` }));
  const documents = listIndex(repository).filter(({ path }) => isDocument(path));
  return withAttributes(repository, [...documents, ...standIns])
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
  const expanded = (attributes: readonly string[]): string[] => expandMacros(attributes, macros);
  const isLfsRule = ({ pattern, attributes }: Rule): boolean =>
    !pattern.startsWith("[attr]") && expanded(attributes).includes(LFS_FILTER);
  const wanted = (attributes: readonly string[]): string[] =>
    OUR_DRIVERS.filter((driver) => {
      const name = driver.replace(/=.*/, "");
      const last = expanded(attributes).findLast((attribute) => attribute.replace(/^-|=.*/g, "") === name);
      return last === undefined || isLfsDriver(last);
    });

  const changed = files.filter((file) => {
    file.changeRules(
      (rule) => isLfsRule(rule) && isDocument(plainPattern(rule.pattern).replace(/"$/, "")),
      (attributes) => [...attributes.filter((attribute) => !isLfsDriver(attribute)), ...wanted(attributes)],
    );
    return file.save();
  });

  // A pattern such as assets/** holds other files too, so each kind of document in it gets a line of its own.
  const extensions = new Set(
    lfsDocumentsWithoutDrivers(repository).map((path) => extensionOf(path).toLowerCase()),
  );
  for (const file of attributesFiles(repository)) {
    file.lines = file.lines.flatMap((line) => {
      const rule = parseRule(line);
      if (!rule?.pattern.endsWith("*") || !isLfsRule(rule) || !expanded(rule.attributes).some(isLfsDriver))
        return line;
      const stem = rule.pattern.endsWith("/**") ? `${rule.pattern}/` : rule.pattern.replace(/\.?\*$/, "");
      const added = [...extensions].map((extension) =>
        [stem + anyCasePattern(extension), ...wanted(rule.attributes)].join(" "),
      );
      return [line, ...added.filter((addition) => !file.lines.includes(addition))];
    });
    if (file.save()) changed.push(file);
  }
  return [...new Set(changed.map(({ path }) => posix.relative(repository.folder, path)))];
}

function isDocument(path: string): boolean {
  return DOCUMENT_EXTENSIONS.includes(extensionOf(path).toLowerCase());
}
