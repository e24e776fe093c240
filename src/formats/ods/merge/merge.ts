// The merge of OpenDocument spreadsheets. The way in is `merge`, and the stages are:
// 1. plan-sheets.ts has the workbook engine pair the sheets and plan their cells.
// 2. without-rows.ts takes the rows out of each version, and references.ts gives the rest the result's addresses.
// 3. settings-merge.ts merges that rest as XML trees, while write-grid.ts writes each sheet's rows.
// 4. The rows go back in, and check.ts lists the faults that are left.
import type { Conflicts } from "../../../align/conflicts.ts";
import { isComplete, mapThree, mapVersions, SIDES, type Three } from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import { type MergedChild, placeChildren } from "../../../flow/merge/place-children.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { appending, attributeEdits, edited, newElement } from "../../../xml/edits.ts";
import { XmlElement } from "../../../xml/tree.ts";
import { OdfMerge } from "../../odf/merge/odf-merge.ts";
import { dropChartPreviews } from "../charts.ts";
import { CalcMergeMeaning, isSheet } from "../meaning.ts";
import { CONTENT, STYLE_NAME, VALIDATIONS } from "../names.ts";
import { isGridPart, type KnownRows } from "../scan.ts";
import { faultsOf } from "./check.ts";
import { CellFormatMerge } from "./formats.ts";
import { placeOfSetting } from "./place-of.ts";
import { type PlannedWorkbook, planSheets, spreadsheetOf } from "./plan-sheets.ts";
import { reportRecordedChanges, withMovedReferences } from "./references.ts";
import { SettingsMerge } from "./settings-merge.ts";
import { HeldRows, withoutRows } from "./without-rows.ts";
import { GridWriter } from "./write-grid.ts";

/** For each result, the rows of the versions that it was made from. */
const rowsBehind = new WeakMap<Package, KnownRows>();

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  const known: KnownRows = new Map();
  const workbook = planSheets(packs, known, conflicts);
  const { contents, plan } = workbook;
  const rowless = mapThree(packs, (pack, version) =>
    withoutRows(pack, contents[version], contents.theirs.root),
  );
  const merged = new CalcMerge(withMovedReferences(rowless, plan, conflicts), conflicts, workbook).run();
  rowsBehind.set(merged, known);
  return merged;
}

export function check(pack: Package): string[] {
  return faultsOf(pack, rowsBehind.get(pack));
}

class CalcMerge extends OdfMerge {
  override readonly tree: SettingsMerge = new SettingsMerge(this);
  readonly #spreadsheets: Three<XmlElement>;
  readonly #formats: CellFormatMerge;
  readonly #heldRows = new HeldRows();

  constructor(
    rowless: Three<Package>,
    conflicts: Conflicts,
    private readonly workbook: PlannedWorkbook,
  ) {
    super(rowless, conflicts, (pack) => new CalcMergeMeaning(pack));
    this.#spreadsheets = mapThree(rowless, spreadsheetOf);
    this.#formats = new CellFormatMerge(
      mapThree(rowless, (pack) => new CalcMergeMeaning(pack)),
      this.importer,
      conflicts,
    );
    reportRecordedChanges(workbook.plan, this.#spreadsheets, conflicts);
  }

  override run(): Package {
    return this.#heldRows.putInto(super.run());
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    return this.tree.ruleFor(elements.ours) ?? super.ruleFor(elements);
  }

  override placeOf(element: XmlElement): string {
    return element.ancestor("office:spreadsheet") ? placeOfSetting(element) : super.placeOf(element);
  }

  protected override mergePart(roots: Three<XmlElement>): void {
    super.mergePart(roots);
    if (roots.ours !== this.packs.ours.xml(CONTENT)) return;
    const { ours } = this.#spreadsheets;
    const sheets = this.workbook.sheets.flatMap((_, index) => this.#mergeSheet(index) ?? []);
    const children = this.tree.around(
      sheets,
      this.#spreadsheets,
      (child) => !isSheet(child) && child.name !== VALIDATIONS,
      this.#formats.validations.list(),
    );
    this.editor.edit(ours, [
      ...this.tree.attributeEdits(this.#spreadsheets),
      ...placeChildren(ours, ours.elements(), children),
    ]);
    this.#importViews();
  }

  protected override mend(merged: Package): Package {
    return revised(super.mend(merged), dropChartPreviews);
  }

  #mergeSheet(index: number): MergedChild | undefined {
    const { sheets, plan, results } = this.workbook;
    const [sheet, sheetPlan, host] = [sheets[index], plan.sheets[index], this.#spreadsheets.ours];
    if (!sheetPlan || sheet?.name === undefined) return undefined;
    const { name } = sheet;
    const blank = new XmlElement("table:table", {}, host, host.source, host.start, host.namespaces);
    const tables = mapThree(
      this.#spreadsheets,
      (spreadsheet, version) => spreadsheet.elements().filter(isSheet)[sheet[version]?.index ?? -1] ?? blank,
    );
    const lines = new GridWriter(sheetPlan, this.#heldRows, {
      name,
      grids: mapVersions((version) => sheet[version]?.grid),
      tables,
      host,
      meanings: this.meanings,
      importer: this.importer,
      formats: this.#formats,
      translations: plan.translations,
      results,
      conflicts: this.conflicts,
    }).write();

    // A sheet that only one side has merges as if it were new.
    const versions = SIDES.every((side) => sheet[side]) ? tables : { ...tables, base: blank };
    const children = this.tree.around(lines, versions, (child) => !isGridPart(child));
    const { ours, theirs } = tables;
    if (ours === blank) {
      const style = this.#formats.styleName("theirs", theirs.attributes[STYLE_NAME]);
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
      ...this.tree.attributeEdits(mapThree(versions, (table) => named(table, ours))),
    ];
    return { ours, markup: edited(ours, [...attributes, ...placeChildren(ours, ours.elements(), children)]) };
  }

  /** The frozen panes of a sheet that theirs added. */
  #importViews(): void {
    const views = mapThree(this.packs, (pack) =>
      pack
        .optionalXml("settings.xml")
        ?.descendants("config:config-item-map-named")
        .find(({ attributes }) => attributes["config:name"] === "Tables"),
    );
    if (!isComplete(views)) return;
    const added = new Set(this.workbook.sheets.map(({ ours, name }) => (ours ? undefined : name)));
    const entries = views.theirs
      .elements()
      .filter(({ attributes }) => added.has(attributes["config:name"] ?? ""));
    if (entries.length)
      this.editor.edit(
        views.ours,
        appending(
          views.ours,
          entries.map((entry) => this.importer.markupOf(entry, inside(views.ours))).join(""),
        ),
      );
  }
}

/** The table under the name of `model`, since names are merged apart from its other attributes. */
function named(table: XmlElement, model: XmlElement): XmlElement {
  if (table === model) return table;
  const attributes = { ...table.attributes, "table:name": model.attributes["table:name"] ?? "" };
  return new XmlElement(table.name, attributes, table.parent, table.source, table.start, table.namespaces);
}
