import type { PackageEditor } from "../../../flow/package-editor.ts";
import type { Edit } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { hasCellsElsewhere, worksheetsOf } from "./worksheets.ts";

/** A rule that must see every cell of a workbook before it knows whether it is safe. */
export interface CellRule {
  /** `edits` are made only if the rule then commits. */
  visit(cell: XmlElement, edits: Edit[]): void;
  /** Makes the changes that go with the edits, or returns false to leave the workbook alone. */
  commit(editor: PackageEditor): boolean;
}

/** Reads each sheet once, for all the rules. No two of them may edit the same cell. */
export function applyCellRules(editor: PackageEditor, rules: readonly CellRule[]): void {
  const { pack } = editor;
  if (rules.length === 0 || hasCellsElsewhere(pack)) return;
  let hasStrayCell = false;
  const sheets = worksheetsOf(pack).map(({ name }) => {
    const edits = new Map(rules.map((rule): [CellRule, Edit[]] => [rule, []]));
    const root = pack.stream(name, (element) => {
      if (element.name !== "c") return element.name === "row";
      hasStrayCell ||= element.parent?.parent?.name !== "sheetData";
      for (const [rule, list] of edits) rule.visit(element, list);
      return true;
    });
    return { root, edits };
  });
  if (hasStrayCell) return;
  for (const rule of rules) {
    if (rule.commit(editor)) for (const { root, edits } of sheets) editor.edit(root, edits.get(rule) ?? []);
  }
}
