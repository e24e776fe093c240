import type { TidyRules } from "../../formats/tidy/rules.ts";
import { type Attributes, DRIVER } from "../attributes.ts";
import { type AttributesFile, exactPattern, formatRule, without } from "../setup/attributes-file.ts";
import { LFS_FILTER } from "../setup/default-block.ts";
import { DOCUMENT_ATTRIBUTES, hasDocumentExtension, matchesOnlyDocuments } from "../setup/documents.ts";
import { isOtherMergeDriver, otherMergeDriver } from "../setup/merge-rules.ts";
import { isOurs, tidyAttribute } from "../setup/tracking.ts";

export interface AttributeOptions {
  readonly tidy?: TidyRules;
  readonly fromLfs?: boolean;
}

/** Gives zipdoc the LFS rules that are for documents only, and sends no more documents there by size. */
export function adoptLfsRules(file: AttributesFile): void {
  file.changeRules(
    (rule) => rule.attributes.includes(LFS_FILTER) && matchesOnlyDocuments(rule),
    (attributes) => [
      ...["filter", "diff", "merge", "text"].reduce(without, attributes),
      ...documentAttributes(otherMergeDriver(attributes)),
    ],
  );
  file.changeRules(
    () => true,
    (attributes) => without(attributes, "zipdoc-lfs"),
  );
}

/** The attributes that a path needs on a line of its own, because the patterns now give it the wrong filter. */
export function correctionFor(
  path: string,
  old: Attributes,
  current: Attributes,
  { fromLfs }: AttributeOptions,
): readonly string[] | undefined {
  if (old.filter === "unspecified") return undefined;
  const leavesLfs = fromLfs && old.filter === "lfs" && hasDocumentExtension(path);
  const isDocument = leavesLfs || old.filter === DRIVER;
  const otherMerge = isOtherMergeDriver(old.merge) ? `merge=${old.merge}` : undefined;
  if (isDocument) return current.filter === DRIVER ? undefined : documentAttributes(otherMerge);
  if (current.filter === old.filter) return undefined;
  return [{ set: "filter", unset: "-filter" }[old.filter] ?? `filter=${old.filter}`];
}

function documentAttributes(otherMerge: string | undefined): readonly string[] {
  return otherMerge ? [...without(DOCUMENT_ATTRIBUTES, "merge"), otherMerge] : DOCUMENT_ATTRIBUTES;
}

export function pinPath(file: AttributesFile, path: string, attributes: readonly string[]): void {
  file.lines.push(formatRule({ pattern: exactPattern(path), attributes }));
}

export function setTidyRules(file: AttributesFile, rules: TidyRules): void {
  file.changeRules(
    () => true,
    (attributes) => {
      const others = without(attributes, "zipdoc-tidy");
      return isOurs({ attributes }) ? [...others, tidyAttribute(rules)] : others;
    },
  );
}
