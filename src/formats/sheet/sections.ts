import { byCodeUnit } from "../../support/collections.ts";
import type { Block, Section } from "../outline.ts";
import { oneLine } from "./rows.ts";

export interface DefinedName {
  readonly name: string;
  /** The sheet in which it holds, if not everywhere. */
  readonly scope: string | undefined;
  readonly formula: string;
  readonly digest: string;
}

/** `remarks` are words such as "hidden". */
export function sheetTitle(name: string, remarks: readonly string[]): string {
  return `Sheet: ${name}${remarks.length ? ` (${remarks.join(", ")})` : ""}`;
}

/** One section, or none if there are no names. */
export function namesSections(names: readonly DefinedName[]): Section[] {
  const blocks = names.map(({ name, scope, formula, digest }): Block => {
    const text = `${name}${scope === undefined ? "" : ` (in ${scope})`} = ${formula}`;
    return { kind: "paragraph", text: oneLine(text), digest };
  });
  blocks.sort((left, right) => byCodeUnit(left.text, right.text));
  return blocks.length ? [{ kind: "body", title: "Defined names", digest: "", blocks }] : [];
}
