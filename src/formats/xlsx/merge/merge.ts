// The merge of Excel workbooks. The way in is `merge`, and the stages are:
// 1. table-references.ts gives renamed tables one name in all versions, and book.ts reads each version.
// 2. plan-sheets.ts has the workbook engine pair the sheets and plan their cells.
// 3. relocate.ts takes the cells out of each version, and gives all that is left the result's addresses.
//    priorities.ts and pivots.ts make the versions agree on what is known only by its number, and
//    emptied-lists.ts on which parts there are.
// 4. tree.ts merges those parts as XML trees, by the rules in rules.ts.
// 5. `mend` puts right what Excel would repair, marks conflicts with notes, and has fill-sheet.ts write the cells.
// check.ts then lists the faults that are left.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, mapVersions, type Side, type Three, winnerOf } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { words } from "../../../flow/vocabulary.ts";
import type { StoredResults } from "../../../sheet/results.ts";
import { cached } from "../../../support/collections.ts";
import { appending, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { OfficeMerge } from "../../opc/merge/office-merge.ts";
import type { PartEntity } from "../../opc/merge/parts.ts";
import { swept } from "../../opc/merge/sweep.ts";
import type { CellSource } from "../cells.ts";
import { authorOf, authorsOf, SettingsMeaning } from "../settings-meaning.ts";
import { addressMapsOn } from "./address-map.ts";
import { AppendedList } from "./appended-list.ts";
import { type Book, readBooks, sheetRootsOf, tabsOf, workbookOf } from "./book.ts";
import {
  followActiveSheet,
  recalculateOnLoad,
  renumber,
  withScopedNames,
  withSoundLists,
} from "./counts-and-ids.ts";
import { describeSides, placeInWorkbook, sheetOfPart } from "./describe.ts";
import { LIST_KINDS, withEmptiedLists } from "./emptied-lists.ts";
import { fillSheet } from "./fill-sheet.ts";
import { reportLostNames } from "./lost-names.ts";
import { mended } from "./mend.ts";
import { markConflicts, withNotes } from "./notes.ts";
import { decideOverlaps } from "./overlaps.ts";
import { identificationOf } from "./parts.ts";
import { withPivotsAgreed } from "./pivots.ts";
import { type PlannedSheets, planSheets, storedResultsOf } from "./plan-sheets.ts";
import { withMergedPriorities } from "./priorities.ts";
import { relocated } from "./relocate.ts";
import { workbookRuleFor } from "./rules.ts";
import { StringImporter } from "./string-importer.ts";
import { StyleImporter } from "./style-importer.ts";
import { withCommonTableNames, withoutLostTables } from "./table-references.ts";
import { emptied, WorkbookTree } from "./tree.ts";
import type { MergedRow } from "./write-rows.ts";

export { check } from "./check.ts";

/** Parts whose entries are referred to by position, or that mirror such a part. */
const WHOLE_KINDS = /^(vmlDrawing|pivotTable|pivotCacheDefinition|sheetMetadata|queryTable)$/;

interface ResultSheet {
  readonly name: string;
  readonly part: string;
  /** In the plan. */
  readonly number: number;
  readonly rows: readonly MergedRow[];
}

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  const books = readBooks(withCommonTableNames(packs));
  return new WorkbookMerge(books, planSheets(books, conflicts), conflicts).run();
}

/** Merges all but the cells as trees, once every version has the result's addresses, and then fills in the cells. */
class WorkbookMerge extends OfficeMerge {
  override readonly tree: WorkbookTree;
  readonly styles: StyleImporter;
  readonly strings: StringImporter;
  readonly results: StoredResults<CellSource>;
  readonly #lenient: Three<OfficeMeaning>;
  readonly #sheetIds: FreshIds;
  /** By their part in theirs, where that is merged with one of ours. */
  readonly #authors = new Map<string, AppendedList>();

  constructor(
    private readonly books: Three<Book>,
    readonly planned: PlannedSheets,
    conflicts: Conflicts,
  ) {
    const inPlace = withMergedPriorities(relocated(books, planned, conflicts), conflicts);
    super(withEmptiedLists(withPivotsAgreed(inPlace, conflicts)), conflicts, {
      meaningOf: (pack) => new SettingsMeaning(pack),
      collections: words("styles sharedStrings person"),
      entityKinds: words("drawing vmlDrawing table xlIntlMacrosheet"),
      identification: (kind, _, meanings) => identificationOf(kind, meanings),
    });
    this.#lenient = mapThree(this.freshMeanings(), (meaning) => Object.assign(meaning, { isLenient: true }));
    this.tree = new WorkbookTree(this, this.#lenient);
    this.styles = new StyleImporter(this);
    this.strings = new StringImporter(this, books);
    this.results = storedResultsOf(books, planned, conflicts);
    this.#sheetIds = new FreshIds(books.ours.sheets.flatMap(({ entry }) => entry.attributes.sheetId ?? []));
    this.styles.mergeDefault();
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    // With no fallback to keep in step, this only wraps form controls.
    const isWrapper = Object.values(elements).every(
      (element) => element.name === "mc:AlternateContent" && !element.child("mc:Fallback")?.elements().length,
    );
    if (isWrapper) return undefined;
    return workbookRuleFor(elements.ours, this.#lenient) ?? super.ruleFor(elements);
  }

  override translate(element: XmlElement, name: string, value: string): string | undefined {
    // Selected sheets are edited together, so ours alone says which they are.
    if (name === "tabSelected") return undefined;
    if (name === "sheetId" && element.name === "sheet") return this.#sheetIds.take(value);
    const authors = name === "authorId" ? this.#authors.get(element.source.name) : undefined;
    const author = authors && authorOf(element);
    if (authors && author !== undefined) return authors.positionOf(author, () => escapeText(author));
    return this.styles.translate(element, name, value) ?? super.translate(element, name, value);
  }

  override placeOf(element: XmlElement): string {
    return placeInWorkbook(element, this.packs.ours);
  }

  protected override mergePart(entity: PartEntity & { ours: string; theirs: string }): void {
    if (entity.kind === "sharedStrings") return;
    if (WHOLE_KINDS.test(entity.kind)) this.#mergeWhole(entity);
    else if (LIST_KINDS.includes(entity.kind) || entity.kind === "person") this.#mergeList(entity);
    else super.mergePart(entity);
  }

  #mergeWhole(entity: PartEntity & { ours: string; theirs: string }): void {
    const keysIn = (meanings: Three<OfficeMeaning>): Three<string | undefined> =>
      mapThree(meanings, (meaning, version) => entity[version] && meaning.partKey(entity[version]));
    const side =
      winnerOf(keysIn(this.meanings)) ?? winnerOf(keysIn(this.#lenient)) ?? this.#decideWhole(entity);
    if (side === "theirs") this.importer.replacePart(entity.ours, entity.theirs);
  }

  #decideWhole(entity: PartEntity & { ours: string }): Side {
    // VML may not be XML.
    if (entity.kind === "vmlDrawing")
      return this.conflicts.decide(
        `the form controls of the sheet ${sheetOfPart(entity.ours, this.packs.ours)}`,
      );
    const roots = mapThree(this.packs, (pack, version) => [pack.optionalXml(entity[version]) ?? []].flat());
    const { ours, theirs } = describeSides(roots, this.#lenient);
    return this.conflicts.decide(this.placeOf(this.packs.ours.xml(entity.ours)), ours, theirs);
  }

  #mergeList(entity: PartEntity & { ours: string; theirs: string }): void {
    const [ours, theirs] = [this.packs.ours.xml(entity.ours), this.packs.theirs.xml(entity.theirs)];
    const roots = { base: this.packs.base.optionalXml(entity.base) ?? emptied(ours), ours, theirs };
    // A new thread of theirs may be by a person whom ours dropped with the old ones.
    if (entity.kind !== "person" && winnerOf(this.tree.keysOf(roots)) === "ours") return;
    const holder = ours.child("authors");
    const authors = holder && cached(this.#authors, entity.theirs, () => new AppendedList(authorsOf(ours)));
    this.editor.edit(ours, this.tree.edits(roots));
    const added = authors?.added.map((author) => newElement(ours, "author", {}, author));
    if (holder && added?.length) this.editor.edit(ours, appending(holder, added.join("")));
  }

  protected override mend(merged: Package): Package {
    const { planned, conflicts, books, packs } = this;
    const sheets = this.#sheetsIn(merged);
    const withoutOverlaps = this.#withoutOverlaps(super.mend(merged), sheets);
    // A table that theirs removed is linked to its sheet until the sweep.
    const scoped = withScopedNames(swept(withoutOverlaps, packs.ours), planned.sheets);
    const rowsOf = (name: string): readonly MergedRow[] =>
      sheets.find((sheet) => sheet.name === name)?.rows ?? [];
    const allowed = mended(scoped, { packs, conflicts, rowsOf });
    const lostTables = reportLostNames(allowed, { books, packs, planned, conflicts });
    const sound = withSoundLists(allowed, packs.ours);
    const notes = new Map(sheets.map(({ name, rows }) => [name, markConflicts(name, rows, conflicts)]));
    const namesIn = (pack: Package): string | undefined => workbookOf(pack).child("definedNames")?.markup;
    const filled = this.#withCells(withNotes(sound, notes), sheets, namesIn(merged) !== namesIn(packs.ours));
    return lostTables.size ? withoutLostTables(filled, lostTables) : filled;
  }

  #sheetsIn(merged: Package): ResultSheet[] {
    const { sheets, plan } = this.planned;
    const numbers = new Map(sheets.map(({ name }, number) => [name, number]));
    return tabsOf(merged).flatMap(({ name, part }) => {
      const number = numbers.get(name) ?? -1;
      return part === undefined ? [] : { name, part, number, rows: plan.sheets[number]?.rows ?? [] };
    });
  }

  #withoutOverlaps(pack: Package, sheets: readonly ResultSheet[]): Package {
    const sheetRoots = mapThree(this.packs, sheetRootsOf);
    return revised(pack, (editor) => {
      for (const { name, part, number, rows } of sheets) {
        const roots = mapThree(sheetRoots, (byName) => byName.get(name));
        const grids = mapVersions((version) => this.planned.sheets[number]?.[version]?.grid);
        const addresses = addressMapsOn(this.planned, number);
        decideOverlaps(
          { name, rows, roots, grids, addresses, merged: pack.xml(part) },
          editor,
          this.conflicts,
        );
      }
    });
  }

  #withCells(pack: Package, sheets: readonly ResultSheet[], hasOtherNames: boolean): Package {
    return revised(pack, (editor) => {
      followActiveSheet(editor, this.planned.sheets, this.books.ours);
      renumber(editor, this.packs.ours);
      const changed = sheets.filter(({ part, number }) => fillSheet(editor, pack.xml(part), number, this));
      const lostSheet = this.planned.sheets.some(({ ours, name }) => ours && name === undefined);
      if (changed.length || lostSheet || hasOtherNames) recalculateOnLoad(editor);
      this.strings.commit(editor);
      this.styles.commit(editor);
    });
  }
}
