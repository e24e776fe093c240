import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, SIDES, type Three } from "../../../align/three.ts";
import { revised } from "../../../flow/draft.ts";
import { inside } from "../../../flow/merge/carrier.ts";
import { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { BlockRole, MergeRule } from "../../../flow/merge/profile.ts";
import { WHOLE } from "../../../flow/merge/rules.ts";
import { withColumnsAligned } from "../../../flow/merge/table-columns.ts";
import { wouldBeRagged } from "../../../flow/merge/tables.ts";
import { makeUnique } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { appending, type Edit, insertion, newElement, removal } from "../../../xml/edits.ts";
import { tagsOf } from "../../../xml/tags.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OdfMeaning } from "../../odf/meaning.ts";
import { idOf } from "../../odf/merge/ids.ts";
import { OdfMerge } from "../../odf/merge/odf-merge.ts";
import { widthOf } from "../../odf/merge/tables.ts";
import { changedRegionOf } from "../../odf/tracked-changes.ts";
import { TrackedChanges } from "./marks.ts";
import { TABLES } from "./tables.ts";

export { checkOdf as check } from "../../odf/merge/check.ts";

const REGIONS = "text:tracked-changes";
const CHANGE_ID = "text:change-id";

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  return new WriterMerge(
    withColumnsAligned(packs, (pack) => new WriterMeaning(pack), TABLES, conflicts),
    conflicts,
  ).run();
}

/** A tracked change's record counts as part of its marks in the text, and follows them. */
class WriterMeaning extends OdfMeaning {
  constructor(pack: Package) {
    super(pack);
    this.labelOfId = (mark, name) => {
      const region = name === CHANGE_ID && !mark.ancestor(REGIONS) ? changedRegionOf(mark) : undefined;
      return region && this.keyOf(region);
    };
  }

  override isNoise(element: XmlElement): boolean {
    return element.name === REGIONS || super.isNoise(element);
  }
}

class WriterMerge extends OdfMerge {
  readonly #changes: TrackedChanges;

  constructor(packs: Three<Package>, conflicts: Conflicts) {
    super(packs, conflicts, (pack) => new WriterMeaning(pack));
    const ids = new FreshIds(
      SIDES.flatMap((side) => regionsIn(packs[side].xml("content.xml")).map((region) => idOf(region) ?? "")),
    );
    this.#changes = new TrackedChanges(() => ids.like("conflict1"));
    this.marks = this.#changes;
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
      const id = this.carrier.translate(region, "text:id", idOf(region) ?? "", "content.xml") ?? "";
      if (!known.has(id)) this.#changes.regions.set(id, this.carrier.carry(region, inside(roots.ours)));
    }
  }

  /** Keeps just the records of the tracked changes that are in the merged text. */
  protected override settle(merged: Package): Package {
    const pruned = revised(merged, (draft) => {
      const root = merged.xml("content.xml");
      const elements = [...root.descendants(), ...(merged.optionalXml("styles.xml")?.descendants() ?? [])];
      const cited = new Set(elements.map(({ attributes }) => attributes[CHANGE_ID]));
      const markup = [...this.#changes.regions].map(([id, region]) => (cited.has(id) ? region : "")).join("");
      const body = bodyOf(root);
      if (body && markup) draft.edit(root, addingRegions(body, markup));
      draft.edit(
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
          draft,
          elements.filter((element) => element.name === name),
          attribute,
        );
      }
    });
    return super.settle(pruned);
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
