// A pattern that has another tool's merge driver, as MATLAB's *.slx has, keeps it and gains our filter and diff.
// git hands that driver stored blobs, which are valid documents, and commits its result as it is.
import { dirname, sep } from "node:path";
import { extensionOf } from "../../support/paths.ts";
import { DRIVER } from "../attributes.ts";
import {
  type AttributesFile,
  coversExtension,
  expandMacros,
  formatRule,
  isMacro,
  type Macros,
  macrosOf,
  nameOf,
  parseRule,
  plainPattern,
  type Rule,
  unspellPattern,
} from "./attributes-file.ts";

/** What `git check-attr` says where there is no driver, and the drivers that cannot merge a document. */
const NO_DOCUMENT_MERGER = ["set", "unset", "unspecified", "binary", "text", "union", "lfs"];

/** Takes the value of the attribute `merge`. */
export function isOtherMergeDriver(name: string): boolean {
  return name !== DRIVER && !NO_DOCUMENT_MERGER.includes(name);
}

/** The attribute, such as `merge=mlAutoMerge`, if these end by naming another tool's driver. */
export function otherMergeDriver(
  attributes: readonly string[],
  macros: Macros = new Map(),
): string | undefined {
  const last = lastWordOn("merge", attributes, macros);
  return last?.startsWith("merge=") && isOtherMergeDriver(last.slice("merge=".length)) ? last : undefined;
}

/** The rules that name another tool's merge driver, each cut down to that attribute. */
export function otherMergeRules(file: AttributesFile, macros = macrosOf([file])): Rule[] {
  return file.rules().flatMap((rule) => {
    const driver = !isMacro(rule) && otherMergeDriver(rule.attributes, macros);
    return driver ? { pattern: rule.pattern, attributes: [driver] } : [];
  });
}

/**
 * Such a rule usually says `binary` too, which turns our diff off where it comes after our line or in a subfolder.
 * Puts a line below each that turns it on again, if its files are tracked. Saves nothing.
 */
export function restoreDiffs(files: readonly AttributesFile[], macros = macrosOf(files)): void {
  for (const file of files) {
    const inForce = files.filter(({ path }) => file.path.startsWith(dirname(path) + sep));
    const tracked = inForce
      .flatMap((other) => other.rules())
      .filter(({ attributes }) => attributes.includes(`filter=${DRIVER}`));
    file.lines = file.lines.flatMap((line, index, lines) => {
      const rule = parseRule(line);
      if (!rule || isMacro(rule) || !otherMergeDriver(rule.attributes, macros)) return line;
      const coversRule = ({ pattern }: Rule): boolean =>
        pattern === rule.pattern || coversExtension(pattern, typeOf(rule));
      if (!tracked.some(coversRule)) return line;
      const fromHere = lines.slice(index).flatMap((text) => parseRule(text) ?? []);
      const attributes = fromHere.filter(coversRule).flatMap((later) => later.attributes);
      const isOff = /^(-diff|binary)$/.test(lastWordOn("diff", attributes, macros) ?? "");
      return isOff ? [line, formatRule({ pattern: rule.pattern, attributes: [`diff=${DRIVER}`] })] : line;
    });
  }
}

/** Whether two rules could match one file, as far as their extensions tell. */
export function mayOverlap(left: Rule, right: Rule): boolean {
  const types = [typeOf(left), typeOf(right)];
  return types[0] === types[1] || types.includes("");
}

/** The one extension that a rule is for, or "". */
function typeOf({ pattern }: Rule): string {
  const extension = extensionOf(unspellPattern(plainPattern(pattern)));
  return /^\w+$/.test(extension) ? extension : "";
}

/** git's own macro `binary` unsets both diff and merge. */
function lastWordOn(
  name: "diff" | "merge",
  attributes: readonly string[],
  macros: Macros,
): string | undefined {
  return expandMacros(attributes, macros).findLast((word) => word === "binary" || nameOf(word) === name);
}
