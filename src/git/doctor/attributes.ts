import { parseTidyRules } from "../../formats/tidy/rules.ts";
import { about } from "../../support/errors.ts";
import { extensionOf } from "../../support/paths.ts";
import { type Attributes, DRIVER, storageSettings, withAttributes } from "../attributes.ts";
import { listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { anyCasePattern, formatRule } from "../setup/attributes-file.ts";
import { addDefaultBlock } from "../setup/default-block.ts";
import { FUTURE_DOCUMENTS } from "../setup/documents.ts";
import { topAttributesFile } from "../setup/find-attributes.ts";
import { activeOlderDrivers } from "../setup/older-filters.ts";
import { listTracked } from "../setup/tracking.ts";
import { type Check, type Fault, firstAndOthers } from "./check.ts";

interface Override {
  readonly applies: (attributes: Attributes) => boolean;
  readonly problem: string;
  readonly cure: readonly string[];
}

const OVERRIDES: readonly Override[] = [
  {
    applies: ({ text, eol }) =>
      text === "set" || text === "auto" || (text === "unspecified" && /lf$/.test(eol)),
    problem: 'a later attribute line sets "text", which lets git alter line ends inside the zip',
    cure: ["-text"],
  },
  {
    applies: ({ diff, merge }) => diff === "unset" && merge === "unset",
    problem: 'a later attribute line sets "binary", which turns off diffs and merges',
    cure: [`diff=${DRIVER}`, `merge=${DRIVER}`],
  },
  {
    applies: ({ diff }) => diff === "unspecified",
    problem: 'no attribute line sets "diff", so git only says that binary files differ',
    cure: [`diff=${DRIVER}`],
  },
  {
    applies: ({ merge }) => merge === "unspecified",
    problem: 'no attribute line sets "merge", so any two edits of one document conflict',
    cure: [`merge=${DRIVER}`],
  },
];

export const patternsTracked: Check = {
  title: "some patterns are tracked",
  run(repository) {
    if (listTracked(repository).length || filteredPaths(repository).length) return [];
    const fix = (): void => {
      const file = topAttributesFile(repository);
      addDefaultBlock(file);
      file.save();
    };
    const problem = `no pattern in .gitattributes has filter=${DRIVER}`;
    return [{ problem, remedy: 'run "zipdoc install" or "zipdoc track PATTERN"', fix }];
  },
};

export const nothingOverrides: Check = {
  title: "no attribute overrides zipdoc's",
  run(repository) {
    const candidates = filteredPaths(repository);
    return OVERRIDES.flatMap(({ applies, problem, cure }): Fault[] => {
      const paths = candidates.filter(({ attributes }) => applies(attributes)).map(({ path }) => path);
      if (paths.length === 0) return [];
      return [
        {
          problem: `${firstAndOthers(paths)}: ${problem}`,
          remedy: `end that attribute file with a line that gives these files "${cure.join(" ")}"`,
          fix: () => appendCure(repository, paths, cure),
        },
      ];
    });
  },
};

export const noOlderFilter: Check = {
  title: "no attribute names an older filter",
  run: (repository) =>
    activeOlderDrivers(repository).map(({ tool, attribute }) => ({
      problem: `an attribute line still has ${tool}'s ${attribute}`,
      remedy: 'run "zipdoc install --force"',
    })),
};

export const settingsReadable: Check = {
  title: "every tidy rule and size limit is valid",
  isPrerequisite: true,
  run(repository) {
    for (const { pattern, file, settings } of listTracked(repository)) {
      const rules = settings.findLast((setting) => setting.startsWith("zipdoc-tidy="))?.split("=")[1];
      if (rules !== undefined) about(`${pattern} in ${file}`, () => parseTidyRules(rules));
    }
    for (const { path, attributes } of filteredPaths(repository)) storageSettings(path, attributes);
    return [];
  },
};

/** The tracked documents, and the future ones. */
function filteredPaths(repository: Repository): { path: string; attributes: Attributes }[] {
  const all = withAttributes(repository, [...listIndex(repository), ...FUTURE_DOCUMENTS]);
  return all.filter(({ attributes }) => attributes.filter === DRIVER);
}

function appendCure(repository: Repository, paths: readonly string[], attributes: readonly string[]): void {
  const extensions = new Set(paths.map(extensionOf).filter((extension) => /^\w+$/.test(extension)));
  const lines = [...extensions].map((extension) =>
    formatRule({ pattern: anyCasePattern(extension), attributes }),
  );
  const file = topAttributesFile(repository);
  file.lines = [...file.lines.filter((line) => !lines.includes(line)), ...lines];
  file.save();
}
