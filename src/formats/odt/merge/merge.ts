// The merge of OpenDocument texts. The way in is `merge`, and the stages are:
// 1. renumbering.ts gives what Writer numbers one name in all versions. Sizes and table columns are made to agree.
// 2. relocated.ts finds the paragraphs that one side moved into, out of or between lists.
// 3. The text engine merges the trees, and marks.ts shows conflicts as tracked changes.
// 4. `mend` places those paragraphs, brings references up to date, and writes the records of the tracked changes.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, mapThree, SIDES, type Three } from "../../../align/three.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import { inside } from "../../../flow/merge/importer.ts";
import { ParagraphMerge } from "../../../flow/merge/paragraph-merge.ts";
import type { BlockRole, MergeRule } from "../../../flow/merge/profile.ts";
import { WHOLE } from "../../../flow/merge/rules.ts";
import { withColumnsAligned } from "../../../flow/merge/table-columns.ts";
import { wouldBeRagged } from "../../../flow/merge/tables.ts";
import { withRoundingUndone } from "../../../flow/merge/undo-rounding.ts";
import { makeUnique } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { appending, type Edit, insertion, newElement, removal } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { idOf } from "../../odf/merge/ids.ts";
import { OdfMerge } from "../../odf/merge/odf-merge.ts";
import { GEOMETRY } from "../../odf/merge/rounding.ts";
import { widthOf } from "../../odf/merge/tables.ts";
import { dropRepeatedBookmarks } from "./bookmarks.ts";
import { keysOfIndexes, mendIndexBookmarks } from "./indexes.ts";
import { TrackedChanges } from "./marks.ts";
import { CHANGE_ID, REGIONS, WriterMeaning } from "./meaning.ts";
import { newlyCited, refreshFields } from "./references.ts";
import { findRelocations, placeRelocated, type Relocation, withDeletionsFollowed } from "./relocated.ts";
import { withCommonNames } from "./renumbering.ts";
import { TABLES } from "./tables.ts";
import { includeParagraphEnds, trackRows } from "./whole-blocks.ts";

export { checkOdf as check } from "../../odf/merge/check.ts";
export { typedOnly } from "../derived.ts";

export function merge(inputs: Three<Package>, conflicts: Conflicts): Package {
  const unrounded = withRoundingUndone(withCommonNames(inputs), GEOMETRY);
  const aligned = withColumnsAligned(unrounded, (pack) => new WriterMeaning(pack), TABLES, conflicts);
  const found = findRelocations(aligned);
  const packs = withDeletionsFollowed(aligned, found, conflicts);
  const isAsFound = SIDES.every((side) => packs[side] === aligned[side]);
  return new WriterMerge(packs, conflicts, isAsFound ? found : findRelocations(packs)).run();
}

export class WriterMerge extends OdfMerge {
  protected readonly changes: TrackedChanges;
  /** The merged markup of relocated paragraphs, by the words of the relocated version. */
  readonly #relocated = new Map<string, string>();

  constructor(packs: Three<Package>, conflicts: Conflicts, relocations: readonly Relocation[]) {
    const edited = newlyCited(packs);
    const standIns = keysOfIndexes(packs, conflicts);
    super(packs, conflicts, (pack) => new WriterMeaning(pack, edited, standIns));
    const ids = new FreshIds(
      SIDES.flatMap((side) => regionsIn(packs[side].xml("content.xml")).map((region) => idOf(region) ?? "")),
    );
    this.changes = new TrackedChanges(() => ids.like("conflict1"), conflicts.labels);
    this.marks = this.changes;
    // An edit goes along with its paragraph, so at the old place there is none.
    for (const { base, other } of relocations)
      if (other) standIns.set(other.element, this.meanings.base.keyOf(base.element));
    for (const { mover, base, moved, other } of relocations) {
      if (!other) continue;
      const sides = mapSides((side) => [side === mover ? moved.element : other.element]);
      this.#relocated.set(
        moved.key,
        new ParagraphMerge(this.tree, { base: [base.element], ...sides }).markup(),
      );
    }
  }

  roleOf({ name, attributes }: XmlElement): BlockRole | undefined {
    if (name === "text:h") return { kind: "heading", level: Number(attributes["text:outline-level"]) || 1 };
    if (name === "table:table-row") return { kind: "row" };
    return name === "text:list-item" ? { kind: "item" } : undefined;
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    if (elements.ours.name !== "table:table") return super.ruleFor(elements);
    const shapes = mapThree(elements, (table) => ({
      columns: Math.max(0, ...TABLES.rowsOf(table).map((row) => widthOf(TABLES.cellsOf(row)))),
      rows: table.elements("table:table-row").length,
    }));
    return wouldBeRagged(shapes) ? WHOLE : undefined;
  }

  protected override mergePart(roots: Three<XmlElement>): void {
    super.mergePart(roots);
    const known = new Set(regionsIn(roots.ours).map(idOf));
    for (const region of regionsIn(roots.theirs)) {
      const id = this.importer.translate(region, "text:id", idOf(region) ?? "", "content.xml") ?? "";
      if (!known.has(id)) this.changes.regions.set(id, this.importer.markupOf(region, inside(roots.ours)));
    }
  }

  protected override mend(merged: Package): Package {
    const { ofParagraphs, ofRows } = this.changes;
    const placed = revised(merged, (editor) => placeRelocated(editor, this.#relocated, ofParagraphs));
    const mended = revised(placed, (editor) => {
      mendIndexBookmarks(editor, this.packs);
      dropRepeatedBookmarks(editor, this.packs, this.conflicts);
      refreshFields(editor, this.packs);
    });
    const marked = revised(mended, (editor) => {
      if (ofParagraphs.size) includeParagraphEnds(editor, ofParagraphs);
      if (ofRows.size) trackRows(editor, ofRows);
    });
    return super.mend(this.#withRecords(marked));
  }

  /** Keeps just the records of the tracked changes that are in the merged text. */
  #withRecords(merged: Package): Package {
    return revised(merged, (editor) => {
      const root = merged.xml("content.xml");
      const elements = [...root.descendants(), ...(merged.optionalXml("styles.xml")?.descendants() ?? [])];
      const cited = new Set(elements.map(({ attributes }) => attributes[CHANGE_ID]));
      const markup = [...this.changes.regions].map(([id, region]) => (cited.has(id) ? region : "")).join("");
      const body = bodyOf(root);
      if (body && markup) editor.edit(root, addingRegions(body, markup));
      editor.edit(
        root,
        regionsIn(root)
          .filter((region) => !cited.has(idOf(region)))
          .map(removal),
      );
      for (const [name, attribute] of [
        ["table:table", "table:name"],
        ["text:section", "text:name"],
      ] as const) {
        makeUnique(
          editor,
          elements.filter((element) => element.name === name),
          attribute,
        );
      }
    });
  }
}

function bodyOf(root: XmlElement): XmlElement | undefined {
  return root.child("office:body", "office:text");
}

function regionsIn(root: XmlElement): XmlElement[] {
  return bodyOf(root)?.child(REGIONS)?.elements() ?? [];
}

function addingRegions(body: XmlElement, markup: string): Edit {
  const list = body.child(REGIONS);
  if (list) return appending(list, markup);
  const start = body.child("office:forms")?.end ?? tagsOf(body).contentStart;
  return insertion(start, newElement(body, REGIONS, { "text:track-changes": "false" }, markup));
}
