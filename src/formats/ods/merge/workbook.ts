import { CHANGED, Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, identify, mergeOrder } from "../../../align/entities.ts";
import { mapThree, otherSide, SIDES, type Side, type Three, winnerOf } from "../../../align/three.ts";
import type { WorkbookPlan } from "../../../sheet/model.ts";
import { planWorkbook } from "../../../sheet/plan/plan-workbook.ts";
import { type XmlElement, XmlError } from "../../../xml/tree.ts";
import type { Package } from "../../common/package.ts";
import { FreshIds } from "../../merge/fresh-ids.ts";
import { isSheet, type SpreadsheetMeaning } from "../meaning.ts";
import { type CellSource, isGridPart, type OdsGrid, readGrid } from "./grid.ts";

export interface Sheet {
  readonly grids: Entity<OdsGrid>;
  /** Undefined if the result does not have it. */
  readonly name: string | undefined;
}

export interface Workbook {
  /** In the order of the result. */
  readonly sheets: readonly Sheet[];
  readonly plan: WorkbookPlan<CellSource, XmlElement>;
  /** The side whose stored results still hold, because the other changed nothing that they depend on. */
  readonly calculated: Side | undefined;
}

export function spreadsheetOf(pack: Package): XmlElement {
  const spreadsheet = pack.xml("content.xml").child("office:body", "office:spreadsheet");
  if (!spreadsheet) throw new XmlError("content.xml holds no spreadsheet");
  return spreadsheet;
}

/** Pairs the sheets of three versions, and plans their merge. */
export function planSheets(meanings: Three<SpreadsheetMeaning>, conflicts: Conflicts): Workbook {
  const grids = mapThree(meanings, (meaning) =>
    spreadsheetOf(meaning.pack)
      .elements()
      .filter(isSheet)
      .map((table) => readGrid(table, meaning)),
  );
  const nameOf = ({ name }: OdsGrid): string => name.toLowerCase();
  const entities = identify(grids, { passes: [nameOf, textOf, { similar: textOf }], added: nameOf });
  const { order, disputed } = mergeOrder(grids, entities, conflicts.favoured);
  for (const { ours } of disputed) conflicts.settle(`sheet ${ours?.name}`, "(moved)", "(moved elsewhere)");
  const all = [...order, ...entities.filter(({ ours, theirs }) => !ours && !theirs)];

  let trial: Workbook["plan"] | undefined;
  const isEdited = (entity: Entity<OdsGrid>, side: Side): boolean => {
    trial ??= planWorkbook(
      all.map((versions) => ({ grids: versions, name: undefined })),
      new Conflicts(),
    );
    const settingsOf = (version: Side | "base"): string | undefined => {
      const [table, meaning] = [entity[version]?.table, meanings[version]];
      return table && meaning.keyWith(table, (child) => (isGridPart(child) ? "" : meaning.keyOf(child)));
    };
    return trial.isEdited(all.indexOf(entity), side) || settingsOf(side) !== settingsOf("base");
  };
  const sheets = withUniqueNames(
    all.map((entity) => ({ grids: entity, name: mergedName(entity, isEdited, conflicts) })),
    conflicts,
  );
  const plan = planWorkbook(sheets, conflicts);

  const inputs = mapThree(meanings, (meaning, version) => {
    const settings = spreadsheetOf(meaning.pack).descendantsNamed([
      "table:named-expressions",
      "table:calculation-settings",
      "table:database-ranges",
    ]);
    return JSON.stringify([
      grids[version].map(({ name }) => name),
      settings.map((element) => meaning.keyOf(element)),
    ]);
  });
  const isIdle = (side: Side): boolean =>
    inputs[side] === inputs.base && sheets.every((_, index) => !plan.isEdited(index, side));
  return { sheets, plan, calculated: SIDES.find((side) => isIdle(otherSide(side))) };
}

function textOf({ rows }: OdsGrid): string {
  return rows
    .flatMap(({ cells }) => cells.map(({ content, formula }) => formula ?? content))
    .filter(Boolean)
    .join(" ");
}

function mergedName(
  entity: Entity<OdsGrid>,
  isEdited: (entity: Entity<OdsGrid>, side: Side) => boolean,
  conflicts: Conflicts,
): string | undefined {
  const names = { base: entity.base?.name, ours: entity.ours?.name, theirs: entity.theirs?.name };
  const place = `sheet ${names.base ?? names.ours}`;
  const [keeper, ...others] = SIDES.filter((side) => entity[side]);
  if (!keeper) return undefined;
  if (others.length)
    return names[winnerOf(names) ?? conflicts.settle(`the name of ${place}`, names.ours, names.theirs)];
  if (!entity.base) return names[keeper];
  if (!isEdited(entity, keeper)) return undefined;
  conflicts.settle(place, entity.ours ? CHANGED : DELETED, entity.theirs ? CHANGED : DELETED);
  return names[conflicts.favoured ?? keeper];
}

function withUniqueNames(sheets: readonly Sheet[], conflicts: Conflicts): Sheet[] {
  const fresh = new FreshIds(sheets.flatMap(({ name }) => name ?? []));
  const taken = new Set<string>();
  return sheets.map((sheet) => {
    if (sheet.name === undefined) return sheet;
    const isTaken = taken.has(sheet.name.toLowerCase());
    taken.add(sheet.name.toLowerCase());
    if (isTaken)
      conflicts.settle(`the name of sheet ${sheet.name}`, "(given to one sheet)", "(given to another)");
    return isTaken ? { ...sheet, name: fresh.take(sheet.name) } : sheet;
  });
}
