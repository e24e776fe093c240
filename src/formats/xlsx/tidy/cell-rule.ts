import type { PackageEditor } from "../../../flow/package-editor.ts";
import type { Edit } from "../../../xml/edits.ts";
import { parseElement } from "../../../xml/parse.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { FoldedPackage, Run } from "./folding.ts";
import { worksheetsOf } from "./worksheets.ts";

/** A folded cell with a shared string (the second group) or a formula. The first group is all after its address. */
const CELL_OF_INTEREST = /<c(?: r="[^"]*")?((?: s="[^"]*")?(?:( t="s")[^>/]*>|[^>/]*><f).*?<\/c>)/gs;
const MOST_REMEMBERED_CELLS = 8192;

/** A rule that must see a workbook's cells before it knows whether it is safe. */
export interface CellRule {
  /**
   * Sees at least each cell that has a formula or a shared string, in order, perhaps without its address. The edits
   * are made only if the rule then commits.
   */
  visit(cell: XmlElement): Edit[];
  /** Makes the changes that go with the edits, or returns false to leave the workbook alone. */
  commit(editor: PackageEditor): boolean;
}

/** The edits that each rule would make to one text, which is a sheet or a run of folded rows. */
class Proposal {
  readonly #edits: Map<CellRule, Edit[]>;

  constructor(
    rules: readonly CellRule[],
    private readonly make: (edit: Edit) => void,
  ) {
    this.#edits = new Map(rules.map((rule) => [rule, []]));
  }

  /** `offset` takes the cell's offsets to those of the text. */
  visit(cell: XmlElement, offset = 0): void {
    for (const [rule, edits] of this.#edits) {
      for (const { start, end, text } of rule.visit(cell))
        edits.push({ start: start + offset, end: end + offset, text });
    }
  }

  accept(rule: CellRule): void {
    for (const edit of this.#edits.get(rule) ?? []) this.make(edit);
  }
}

/** Reads each sheet once, for all the rules. No two of them may edit the same cell. */
export function applyCellRules(
  editor: PackageEditor,
  rules: readonly CellRule[],
  runs: FoldedPackage["runs"],
): void {
  const proposals: Proposal[] = [];
  let hasStrayCell = false;
  for (const { name } of worksheetsOf(editor.pack)) {
    const parsedCells = new Map<string, XmlElement>();
    const forSheet = new Proposal(rules, (edit) => editor.edit(root, edit));
    proposals.push(forSheet);
    const root = editor.pack.stream(name, (element) => {
      if (element.name !== "c") return element.name === "row";
      hasStrayCell ||= element.parent?.parent?.name !== "sheetData";
      const run = runs.get(name)?.[Number(element.attributes.zipdocRun)];
      if (run) proposals.push(proposalFor(run, element, rules, parsedCells));
      else forSheet.visit(element);
      return true;
    });
  }
  if (hasStrayCell) return;
  for (const rule of rules) {
    if (rule.commit(editor)) for (const proposal of proposals) proposal.accept(rule);
  }
}

/** Without their addresses, cells with the same shared string and style are the same markup, which is parsed once. */
function proposalFor(
  run: Run,
  standIn: XmlElement,
  rules: readonly CellRule[],
  parsedCells: Map<string, XmlElement>,
): Proposal {
  const proposal = new Proposal(rules, (edit) => run.edits.push(edit));
  for (const match of run.data.toString().matchAll(CELL_OF_INTEREST)) {
    const { 0: whole, 1: afterAddress, 2: hasSharedString, index } = match;
    const markup = `<c${afterAddress}`;
    const cell = parsedCells.get(markup) ?? parseElement(markup, standIn);
    if (hasSharedString && parsedCells.size < MOST_REMEMBERED_CELLS) parsedCells.set(markup, cell);
    proposal.visit(cell, index + whole.length - markup.length);
  }
  return proposal;
}
