import type { Block, Section } from "../../flow/outline.ts";
import { byCodeUnit } from "../../support/collections.ts";
import { oneLine } from "./rows.ts";

export interface ShownName {
  readonly name: string;
  /** The sheet in which it holds, if not everywhere. */
  readonly scope: string | undefined;
  readonly formula: string;
  readonly digest: string;
}

const REMARKS = new Map<string | undefined, string>([
  ["hidden", "hidden"],
  ["veryHidden", "very hidden"],
  ["chartsheet", "chart"],
  ["dialogsheet", "dialog"],
  ["xlMacrosheet", "macros"],
]);

/** `flags` are the sheet's kind and state, as Excel names them. The ordinary ones go unsaid. */
export function sheetTitle(name: string, flags: readonly (string | undefined)[]): string {
  const remarks = flags.flatMap((flag) => REMARKS.get(flag) ?? []);
  return `Sheet: ${name}${remarks.length ? ` (${remarks.join(", ")})` : ""}`;
}

/** One section, or none if there are no names. */
export function namesSections(names: readonly ShownName[]): Section[] {
  const blocks = names.map(({ name, scope, formula, digest }): Block => {
    const text = `${name}${scope === undefined ? "" : ` (in ${scope})`} = ${formula}`;
    return { kind: "paragraph", text: oneLine(text), digest };
  });
  blocks.sort((left, right) => byCodeUnit(left.text, right.text));
  return blocks.length ? [{ kind: "body", title: "Defined names", digest: "", blocks }] : [];
}
