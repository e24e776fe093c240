import { parseTidyRules } from "../../formats/tidy/rules.ts";
import { about } from "../../support/errors.ts";
import { type Attributes, DRIVER, storageSettings, withAttributes } from "../attributes.ts";
import { CONVERSIONS, describeConversion } from "../conversions.ts";
import { listIndex } from "../index-entries.ts";
import type { Repository } from "../repository.ts";
import { addDefaultBlock } from "../setup/default-block.ts";
import { FUTURE_DOCUMENTS } from "../setup/documents.ts";
import { topAttributesFile } from "../setup/find-attributes.ts";
import { isOtherMergeDriver } from "../setup/merge-rules.ts";
import { activeOlderDrivers } from "../setup/older-filters.ts";
import { overrule } from "../setup/overrule.ts";
import { listTracked } from "../setup/tracking.ts";
import { type Check, type Defect, firstAndOthers } from "./check.ts";

interface Override {
  readonly applies: (attributes: Attributes) => boolean;
  readonly problem: (attributes: Attributes) => string;
  /** The attributes that can bring it about. */
  readonly causes: readonly string[];
  readonly cure: readonly string[];
}

const OVERRIDES: readonly Override[] = [
  ...CONVERSIONS.map((conversion) => ({
    applies: conversion.isOn,
    problem: (attributes: Attributes) => describeConversion(conversion, attributes),
    causes: conversion.causes,
    cure: [conversion.cure],
  })),
  {
    applies: ({ diff, merge }) => diff === "unset" && merge === "unset",
    problem: () => 'a later attribute line sets "binary", which turns off diffs and merges',
    causes: ["binary", "diff", "merge"],
    cure: [`diff=${DRIVER}`, `merge=${DRIVER}`],
  },
  {
    applies: ({ diff, merge }) => diff === "unset" && isOtherMergeDriver(merge),
    problem: () => "the attribute line that names another merge driver also turns off diffs",
    causes: ["binary", "diff"],
    cure: [`diff=${DRIVER}`],
  },
  {
    applies: ({ diff }) => diff === "unspecified",
    causes: ["diff"],
    problem: () => 'no attribute line sets "diff", so git only says that binary files differ',
    cure: [`diff=${DRIVER}`],
  },
  {
    applies: ({ merge }) => merge === "unspecified",
    causes: ["merge"],
    problem: () => 'no attribute line sets "merge", so any two edits of one document conflict',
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
    const candidates = filteredPaths(repository, untrackedPaths(repository));
    return OVERRIDES.flatMap(({ applies, problem, causes, cure }): Defect[] => {
      const affected = candidates.filter(({ attributes }) => applies(attributes));
      if (!affected[0]) return [];
      const paths = affected.map(({ path }) => path);
      return [
        {
          problem: `${firstAndOthers(paths)}: ${problem(affected[0].attributes)}`,
          remedy: `end that attribute file with a line that gives these files "${cure.join(" ")}"`,
          fix: () => overrule(repository, paths, causes, cure),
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

/** The documents among the tracked paths and these others, and the future ones. */
function filteredPaths(
  repository: Repository,
  others: readonly { path: string }[] = [],
): { path: string; attributes: Attributes }[] {
  const all = withAttributes(repository, [...listIndex(repository), ...others, ...FUTURE_DOCUMENTS]);
  return all.filter(({ attributes }) => attributes.filter === DRIVER);
}

/** Files that git has refused to add are among these. */
function untrackedPaths(repository: Repository): { path: string }[] {
  return repository.fields(["ls-files", "-z", "--others", "--exclude-standard"]).map((path) => ({ path }));
}
