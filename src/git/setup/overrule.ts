import { groupBy } from "../../support/collections.ts";
import { extensionOf } from "../../support/paths.ts";
import type { Repository } from "../repository.ts";
import {
  ATTRIBUTES_FILE,
  AttributesFile,
  anyCasePattern,
  exactPattern,
  expandMacros,
  formatRule,
  isMacro,
  macrosOf,
  nameOf,
} from "./attributes-file.ts";
import { attributesFiles, sharedFileNames } from "./find-attributes.ts";
import { mayOverlap, otherMergeRules } from "./merge-rules.ts";

/** Gives these paths, and others of their types, the attributes. The lines end the file that has the last word on `causes`. */
export function overrule(
  repository: Repository,
  paths: readonly string[],
  causes: readonly string[],
  attributes: readonly string[],
): void {
  const macros = macrosOf(attributesFiles(repository));
  const sharedFile = (name: string) => ({
    folder: name.slice(0, -ATTRIBUTES_FILE.length),
    file: new AttributesFile(repository.absolute(name)),
  });
  const deepestFirst = sharedFileNames(repository).sort((left, right) => right.length - left.length);
  const suspects = [
    { folder: "", file: new AttributesFile(repository.gitPath("info/attributes")) },
    ...deepestFirst.filter((name) => name !== ATTRIBUTES_FILE).map(sharedFile),
  ].filter(({ file }) =>
    file
      .rules()
      .some(
        (rule) =>
          !isMacro(rule) &&
          expandMacros(rule.attributes, macros).some((word) => causes.includes(nameOf(word))),
      ),
  );
  const top = sharedFile(ATTRIBUTES_FILE);

  const groups = groupBy(paths, (path) => suspects.find(({ folder }) => path.startsWith(folder)) ?? top);
  for (const [{ folder, file }, group] of groups) {
    const patterns = new Set(group.map((path) => patternFor(path.slice(folder.length))));
    const rules = [...patterns].map((pattern) => ({ pattern, attributes }));
    const displaced = attributes.some((word) => nameOf(word) === "merge")
      ? otherMergeRules(file, macros).filter((other) => rules.some((rule) => mayOverlap(rule, other)))
      : [];
    const lines = [...rules, ...displaced].map(formatRule);
    file.lines = [...file.lines.filter((line) => !lines.includes(line)), ...lines];
    file.save();
  }
}

function patternFor(path: string): string {
  const extension = extensionOf(path);
  return /^\w+$/.test(extension) ? anyCasePattern(extension) : exactPattern(path);
}
