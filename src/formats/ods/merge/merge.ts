import { Conflicts } from "../../../align/conflicts.ts";
import { isComplete, mapThree, SIDES, type Three } from "../../../align/three.ts";
import { UserError } from "../../../support/errors.ts";
import { appending, attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import { XmlElement } from "../../../xml/tree.ts";
import { revised } from "../../common/draft.ts";
import type { Package } from "../../common/package.ts";
import { words } from "../../common/vocabulary.ts";
import { inside } from "../../merge/carrier.ts";
import { type MergedChild, placeChildren } from "../../merge/place-children.ts";
import type { MergeRule } from "../../merge/profile.ts";
import { setBy, WHOLE } from "../../merge/rules.ts";
import { OdfMerge } from "../../odf/merge/odf-merge.ts";
import { isSheet } from "../meaning.ts";
import { STYLE_NAME } from "./cell-keys.ts";
import { dropChartPreviews } from "./charts.ts";
import { isGridPart } from "./grid.ts";
import { LayoutMeaning, MergeMeaning } from "./meaning.ts";
import { withMovedReferences } from "./references.ts";
import { reportSharedSettings } from "./shared-settings.ts";
import { planSheets, spreadsheetOf, type Workbook } from "./workbook.ts";
import { styleFrom } from "./write-cell.ts";
import { GridWriter } from "./write-grid.ts";

export { check } from "./check.ts";

/** What stands before the sheets, or before a sheet's columns. All else stands after them. */
const LEADING = words(`
  table:tracked-changes text:variable-decls text:sequence-decls text:user-field-decls text:dde-connection-decls
  table:calculation-settings table:content-validations table:label-ranges table:title table:desc table:table-source
  office:dde-source table:scenario loext:table-protection table:table-protection office:forms table:shapes`);
const BY_TAG: MergeRule = { ...setBy(({ name }) => name), order: [...LEADING, "*"] };
const BY_NAME = setBy(({ attributes }) => attributes["table:name"] ?? "");
const RULES = new Map<string, MergeRule>([
  ["table:named-expressions", BY_NAME],
  ["table:database-ranges", BY_NAME],
  ["table:content-validations", BY_NAME],
  ["table:data-pilot-tables", BY_NAME],
  ["calcext:conditional-formats", setBy(({ attributes }) => attributes["calcext:target-range-address"])],
  ...words(
    "table:named-range table:named-expression table:content-validation table:data-pilot-table table:tracked-changes",
  ).map((name): [string, MergeRule] => [name, WHOLE]),
]);

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  const layout = planSheets(
    mapThree(packs, (pack) => new LayoutMeaning(pack)),
    new Conflicts(conflicts.favoured),
  );
  return new CalcMerge(
    withMovedReferences(packs, layout.plan.translations, conflicts),
    conflicts,
    layout,
  ).run();
}

class CalcMerge extends OdfMerge {
  readonly #workbook: Workbook;

  constructor(packs: Three<Package>, conflicts: Conflicts, layout: Workbook) {
    super(packs, conflicts, (pack) => new MergeMeaning(pack));
    const meanings = mapThree(packs, (pack) => new MergeMeaning(pack));
    this.#workbook = { ...planSheets(meanings, conflicts), calculated: layout.calculated };
    if (shapeOf(this.#workbook) !== shapeOf(layout))
      throw new UserError("one side deleted cells in which the other changed a range");
    reportSharedSettings(this.#workbook, meanings, conflicts);
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    return RULES.get(elements.ours.name) ?? super.ruleFor(elements);
  }

  override placeOf(element: XmlElement): string {
    if (!element.ancestor("office:spreadsheet")) return super.placeOf(element);
    const sheet = element.ancestor("table:table")?.attributes["table:name"];
    const name = element.attributes["table:name"] ?? element.attributes["draw:name"];
    return [isSheet(element) ? "sheet" : element.localName.replaceAll("-", " "), name, sheet && `in ${sheet}`]
      .filter(Boolean)
      .join(" ");
  }

  protected override mergePart(roots: Three<XmlElement>): void {
    super.mergePart(roots);
    if (roots.ours !== this.packs.ours.xml("content.xml")) return;
    const spreadsheets = mapThree(this.packs, spreadsheetOf);
    const { ours } = spreadsheets;
    const sheets = this.#workbook.sheets.flatMap((_, index) => this.#mergeSheet(index, ours) ?? []);
    const children = this.#around(
      sheets,
      mapThree(spreadsheets, (element) => element.elements().filter((child) => !isSheet(child))),
      ours,
    );
    this.draft.edit(ours, [
      ...this.tree.attributeEdits(spreadsheets),
      ...placeChildren(ours, ours.elements(), children),
    ]);
    this.#carryViews();
  }

  protected override settle(merged: Package): Package {
    return revised(super.settle(merged), dropChartPreviews);
  }

  #mergeSheet(index: number, host: XmlElement): MergedChild | undefined {
    const { sheets, plan, calculated } = this.#workbook;
    const [{ grids = {}, name } = {}, sheetPlan] = [sheets[index], plan.sheets[index]];
    if (!sheetPlan || name === undefined) return undefined;
    const versions = { base: grids.base, ours: grids.ours, theirs: grids.theirs };
    const names = mapThree(versions, (grid) => grid?.name);
    const context = { host, carrier: this.carrier, translations: plan.translations, names, calculated };
    const lines = new GridWriter(name, grids, sheetPlan, context, this.conflicts).write();

    // A sheet that only one side has merges as if it were new.
    const blank = new XmlElement("table:table", {}, host, host.source, host.start, host.namespaces);
    const tables = mapThree(versions, (grid, version) =>
      version === "base" && SIDES.some((side) => !grids[side]) ? blank : (grid?.table ?? blank),
    );
    const children = this.#around(
      lines,
      mapThree(tables, (table) => table.elements().filter((child) => !isGridPart(child))),
      host,
    );
    const { ours, theirs } = tables;
    if (ours === blank) {
      const style = styleFrom("theirs", theirs, theirs.attributes[STYLE_NAME], this.carrier);
      const content = children.map(({ markup }) => markup).join("");
      return {
        markup: newElement(
          host,
          theirs.name,
          { ...theirs.attributes, "table:name": name, [STYLE_NAME]: style },
          content,
        ),
      };
    }
    const attributes = [
      ...attributeEdits(ours, { "table:name": name }),
      ...this.tree.attributeEdits(mapThree(tables, (table) => named(table, ours))),
    ];
    return { ours, markup: edited(ours, [...attributes, ...placeChildren(ours, ours.elements(), children)]) };
  }

  /** Merges the settings that stand before and after `middle`. */
  #around(
    middle: readonly MergedChild[],
    settings: Three<readonly XmlElement[]>,
    parent: XmlElement,
  ): MergedChild[] {
    const merged = this.tree.mergeChildren(settings, parent, BY_TAG);
    const leads = ({ markup }: MergedChild): boolean =>
      LEADING.some((name) => new RegExp(`^<[^\\s:>]+:${name.replace(/.*:/, "")}[\\s/>]`).test(markup));
    return [...merged.filter(leads), ...middle, ...merged.filter((child) => !leads(child))];
  }

  /** The frozen panes of a sheet that theirs added. */
  #carryViews(): void {
    const views = mapThree(this.packs, (pack) =>
      pack
        .optionalXml("settings.xml")
        ?.descendants("config:config-item-map-named")
        .find(({ attributes }) => attributes["config:name"] === "Tables"),
    );
    if (!isComplete(views)) return;
    const added = new Set(this.#workbook.sheets.map(({ grids, name }) => (grids.ours ? undefined : name)));
    const entries = views.theirs
      .elements()
      .filter(({ attributes }) => added.has(attributes["config:name"] ?? ""));
    if (entries.length)
      this.draft.edit(
        views.ours,
        appending(views.ours, entries.map((entry) => this.carrier.carry(entry, inside(views.ours))).join("")),
      );
  }
}

/** The table under the name of `model`, since names are merged apart from its other attributes. */
function named(table: XmlElement, model: XmlElement): XmlElement {
  if (table === model) return table;
  const attributes = { ...table.attributes, "table:name": model.attributes["table:name"] ?? "" };
  return new XmlElement(table.name, attributes, table.parent, table.source, table.start, table.namespaces);
}

/** Equal for plans that give the same sheets, rows and columns. */
function shapeOf({ sheets, plan }: Workbook): string {
  const lines = plan.sheets.map((sheet) =>
    [sheet?.rows, sheet?.columns].map((slots) => slots?.map(({ at }) => at)),
  );
  return JSON.stringify([sheets.map(({ name }) => name), lines]);
}
