// The `values` rule: drops the formula results that an application is sure to work out again on opening.
import type { Package } from "../../../flow/package.ts";
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { attributeEdits, type Edit, insertion, newElement, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { isTrue } from "../../opc/flag.ts";
import { mainPartOf } from "../../opc/recognise.ts";
import { graphOf } from "../../opc/relationships.ts";
import type { CellRule } from "./cell-rule.ts";
import { type Recomputing, recomputingOf } from "./recomputing.ts";

/** The children of `workbook` that SpreadsheetML puts right before `calcPr`. */
const BEFORE_CALCULATION = ["sheets", "functionGroups", "externalReferences", "definedNames"];
/** How many names deep a link is followed. */
const NAME_DEPTH = 8;

export function valuesRule(pack: Package): CellRule[] {
  const workbook = pack.xml(mainPartOf(pack));
  const { calcMode, iterate } = workbook.child("calcPr")?.attributes ?? {};
  if (calcMode === "manual" || isTrue(iterate) || hasLiveLinks(pack)) return [];
  const doubtfulNames = doubtfulNamesOf(workbook);
  return doubtfulNames ? [new ResultDropper(workbook, doubtfulNames)] : [];
}

function hasLiveLinks(pack: Package): boolean {
  const links = graphOf(pack).targets(mainPartOf(pack), "externalLink");
  return links.some((name) => !pack.optionalXml(name)?.child("externalBook"));
}

/** Undefined if recalculating the names might do harm. */
function doubtfulNamesOf(workbook: XmlElement): Set<string> | undefined {
  const definitions = workbook.child("definedNames")?.elements() ?? [];
  const names = new Set<string>();
  for (let depth = 0; depth < NAME_DEPTH; depth++) {
    const known = names.size;
    for (const { text, attributes } of definitions) {
      const recomputing = recomputingOf(text, names);
      if (recomputing === "harmful") return undefined;
      if (recomputing === "doubtful") names.add(attributes.name?.toUpperCase() ?? "");
    }
    if (names.size === known) return names;
  }
  return undefined;
}

/** Recalculation on load reaches every cell, so one formula that it may harm keeps all of the workbook's results. */
class ResultDropper implements CellRule {
  /** By sheet and number of the shared formula. */
  readonly #shared = new Map<string, Recomputing>();
  #isHarmful = false;
  #hasDropped = false;

  constructor(
    private readonly workbook: XmlElement,
    private readonly doubtfulNames: ReadonlySet<string>,
  ) {}

  visit(cell: XmlElement): Edit[] {
    const formula = cell.child("f");
    if (!formula || this.#isHarmful) return [];
    const recomputing = this.#recomputingOf(formula);
    this.#isHarmful = recomputing === "harmful";
    const [value, secondValue] = cell.elements("v");
    const isRecomputable = recomputing === "reliable" && isOrdinary(cell, formula);
    if (!isRecomputable || !value || secondValue) return [];
    // Not `removal(value)` alone: the white space before it would be left as a blank line.
    const start = value.start > formula.start ? formula.end : value.start;
    this.#hasDropped = true;
    return [...attributeEdits(cell, { t: undefined }), { ...removal(value), start }];
  }

  commit(editor: PackageEditor): boolean {
    const { workbook } = this;
    const previous = workbook.elements().findLast(({ name }) => BEFORE_CALCULATION.includes(name));
    if (this.#isHarmful || !this.#hasDropped || !previous) return false;
    const [settings, request] = [workbook.child("calcPr"), { fullCalcOnLoad: "1" }];
    if (settings) editor.edit(workbook, attributeEdits(settings, request));
    else editor.edit(workbook, insertion(previous.end, newElement(workbook, "calcPr", request)));
    return true;
  }

  #recomputingOf({ text, attributes: { t: type, si }, source }: XmlElement): Recomputing {
    const own = text.trim() ? recomputingOf(text, this.doubtfulNames) : undefined;
    if (type !== "shared") return own ?? "doubtful";
    const key = `${source.name} ${si}`;
    if (own) this.#shared.set(key, own);
    return this.#shared.get(key) ?? "doubtful";
  }
}

/** Not an array formula or a data table, whose results fill other cells, nor a cell with metadata or a shared string. */
function isOrdinary({ attributes: { t, cm, vm } }: XmlElement, formula: XmlElement): boolean {
  const isSingle = ["normal", "shared"].includes(formula.attributes.t ?? "normal");
  return isSingle && t !== "s" && t !== "inlineStr" && cm === undefined && vm === undefined;
}
