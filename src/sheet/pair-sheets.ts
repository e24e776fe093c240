// The first stage of a merge: which sheet is which, and what the result calls it. The way in is `pairSheets`.
import { CHANGED, Conflicts, DELETED } from "../align/conflicts.ts";
import { type Entity, identify, type MatchKey, mergeOrder, soleKeeperOf } from "../align/entities.ts";
import { mapSides, otherSide, type Side, type Three, type Version, winnerOf } from "../align/three.ts";
import { cached } from "../support/collections.ts";
import { digestOf } from "../support/digest.ts";
import type { Grid, SheetVersions } from "./model.ts";
import { planWorkbook } from "./plan/plan-workbook.ts";
import { withoutReferences } from "./references.ts";

/** Excel's limit, which LibreOffice also needs to save a workbook for it. */
const LONGEST_NAME = 31;
const SAMPLED_ROWS = 200;

/** A format's own record of one version of a sheet. */
interface AnySheet {
  readonly name: string;
  readonly grid: Grid<unknown, unknown>;
}

/** One sheet through the merge. */
export interface PairedSheet<S> extends Entity<S> {
  /** Undefined if the result leaves it out. */
  name?: string | undefined;
}

export interface SheetKeys<S> {
  /** What the file knows the sheet by besides its name, if anything. */
  idOf?(sheet: S): string;
  /** A key for all of a sheet but its name, cells, rows and columns. */
  settingsOf(sheet: S, version: Version): string;
}

/** Works out which sheets are versions of one another, which of them the result has, and under what names. */
export function pairSheets<S extends AnySheet>(
  versions: Three<readonly S[]>,
  sheetKeys: SheetKeys<S>,
  conflicts: Conflicts,
): PairedSheet<S>[] {
  const sheets: PairedSheet<S>[] = identifySheets(versions, sheetKeys);
  for (const sheet of sheets) sheet.name = nameOf(sheet, conflicts);
  keepEditedSheets(sheets, sheetKeys, conflicts);
  makeNamesUnique(sheets, conflicts);
  return sheets;
}

/** In the order of the result, and then those that both sides deleted. */
export function orderSheets<S extends AnySheet>(
  versions: Three<readonly S[]>,
  sheets: readonly PairedSheet<S>[],
  conflicts: Conflicts,
): PairedSheet<S>[] {
  const { movedByBoth } = mergeOrder(versions, sheets);
  const orders = mapSides((side) => versions[side].map(({ name }) => name).join(", "));
  const side = movedByBoth.length
    ? conflicts.decide("the order of the sheets", orders.ours, orders.theirs)
    : "ours";
  return [
    ...mergeOrder(versions, sheets, side).order,
    ...sheets.filter(({ ours, theirs }) => !ours && !theirs),
  ];
}

/** What `planWorkbook` takes. */
export function gridsOf<C, L>(
  sheets: readonly PairedSheet<{ readonly grid: Grid<C, L> }>[],
): SheetVersions<C, L>[] {
  return sheets.map(({ base, ours, theirs, name }) => ({
    grids: { base: base?.grid, ours: ours?.grid, theirs: theirs?.grid },
    name,
  }));
}

/** A name may be reused, an id renumbered and content copied, so two of them together count for more. */
function identifySheets<S extends AnySheet>(
  versions: Three<readonly S[]>,
  { idOf }: SheetKeys<S>,
): Entity<S>[] {
  const digests = new Map<S, string>();
  const name = (sheet: S): string => sheet.name.toLowerCase();
  const heading = ({ grid }: S): string => textOf(grid, 1);
  const content = (sheet: S): string => cached(digests, sheet, () => digestOf(textOf(sheet.grid)));
  const both =
    (first: ((sheet: S) => string) | undefined, second: (sheet: S) => string): MatchKey<S> =>
    (sheet) =>
      first && `${first(sheet)}\0${second(sheet)}`;
  return identify(versions, {
    passes: [
      both(idOf, name),
      both(name, heading),
      both(idOf, content),
      (sheet) => (heading(sheet) ? content(sheet) : undefined),
      both(idOf, heading),
      name,
      { similar: ({ grid }) => textOf(grid, SAMPLED_ROWS) },
      // Without ids, nothing else tells that an empty sheet was renamed.
      (sheet) => (idOf ? undefined : content(sheet)),
    ],
    added: both(name, content),
  });
}

function textOf({ rows }: AnySheet["grid"], limit = rows.length): string {
  const lines: string[] = [];
  for (const { cells } of rows) {
    if (lines.length >= limit) break;
    const texts = cells.map(({ content, formula }) => (formula ? withoutReferences(formula) : content));
    if (texts.some(Boolean)) lines.push(texts.filter(Boolean).join(" "));
  }
  return lines.join("\n");
}

function nameOf({ base, ours, theirs }: Entity<AnySheet>, conflicts: Conflicts): string | undefined {
  if (!base) return (ours ?? theirs)?.name;
  if (!ours || !theirs) return undefined;
  const names = { base: base.name, ours: ours.name, theirs: theirs.name };
  return names[
    winnerOf(names) ?? conflicts.decide(`the name of the sheet ${base.name}`, ours.name, theirs.name)
  ];
}

/** A sheet that one side deleted and the other edited stays while the conflict is open. */
function keepEditedSheets<S extends AnySheet>(
  sheets: readonly PairedSheet<S>[],
  { settingsOf }: SheetKeys<S>,
  conflicts: Conflicts,
): void {
  if (!sheets.some(soleKeeperOf)) return;
  // With no sheet in its result, a plan only compares each side with the base.
  const comparison = planWorkbook(
    gridsOf(sheets.map((sheet) => ({ ...sheet, name: undefined }))),
    new Conflicts(),
  );
  sheets.forEach((sheet, index) => {
    const keeper = soleKeeperOf(sheet);
    const [base, kept] = [sheet.base, keeper && sheet[keeper]];
    if (!keeper || !base || !kept) return;
    const isEdited =
      kept.name !== base.name ||
      comparison.isEdited(index, keeper) ||
      settingsOf(kept, keeper) !== settingsOf(base, "base");
    if (!isEdited) return;
    const chosen = conflicts.raise({
      place: `the sheet ${kept.name}`,
      ...mapSides((side) => (side === keeper ? CHANGED : DELETED)),
      isMarked: false,
      outcome: keeper === "ours" ? undefined : "the sheet stays",
    });
    if ((chosen ?? keeper) === keeper) sheet.name = kept.name;
  });
}

/** Of two sheets that want one name, both stay, unless a side was chosen and the other's sheet is new. */
function makeNamesUnique(sheets: readonly PairedSheet<AnySheet>[], conflicts: Conflicts): void {
  const holderOf = (side: Side, wanted: string): PairedSheet<AnySheet> | undefined =>
    sheets.find(
      (sheet) => sheet.name?.toLowerCase() === wanted && sheet[side]?.name.toLowerCase() === wanted,
    );
  const taken = new Set(sheets.flatMap(({ name }) => name?.toLowerCase() ?? []));
  for (const wanted of [...taken]) {
    const holders = mapSides((side) => holderOf(side, wanted));
    if (!holders.ours?.name || !holders.theirs || holders.ours === holders.theirs) continue;
    const { name } = holders.ours;
    const chosen = conflicts.raise({
      place: `the sheet ${name}`,
      ours: "(a sheet of this name)",
      theirs: "(another sheet of this name)",
      isMarked: false,
      outcome: `both stay, theirs as ${freeName(name, "theirs", taken)}`,
    });
    const losingSide = otherSide(chosen ?? "ours");
    const loser = holders[losingSide] ?? {};
    loser.name = chosen && !loser.base ? undefined : freeName(name, losingSide, taken);
    if (loser.name) taken.add(loser.name.toLowerCase());
  }
}

function freeName(name: string, side: Side, taken: ReadonlySet<string>): string {
  for (let number = 1; ; number++) {
    const suffix = ` (${side}${number > 1 ? ` ${number}` : ""})`;
    const free = name.slice(0, LONGEST_NAME - suffix.length) + suffix;
    if (!taken.has(free.toLowerCase())) return free;
  }
}
