// Two versions of a Writer document as one with tracked changes.
import { Conflicts } from "../../align/conflicts.ts";
import { mapSides, SIDES, type Side, type Sides } from "../../align/three.ts";
import type { Package } from "../../flow/package.ts";
import { revised } from "../../flow/package-editor.ts";
import type { RedlineMarks } from "../../flow/redline/marks.ts";
import { changedParts, Redline, type Redlined } from "../../flow/redline/redline.ts";
import { UserError } from "../../support/errors.ts";
import { removal } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { widthOf } from "../odf/merge/tables.ts";
import { changedRegionOf } from "../odf/tracked-changes.ts";
import { isTracked, type TrackedChanges } from "./merge/marks.ts";
import { REGIONS } from "./merge/meaning.ts";
import { WriterMerge } from "./merge/merge.ts";
import { isParagraph } from "./merge/paragraphs.ts";
import { withCommonNames } from "./merge/renumbering.ts";
import { TABLES } from "./merge/tables.ts";

const SILENT_PARTS = /^(content\.xml|META-INF\/manifest\.xml)$/;
const PARTS: Readonly<Record<string, string>> = {
  "styles.xml": "styles, page setup, headers or footers",
  "meta.xml": "properties",
  "settings.xml": "settings",
};

export function redline(versions: Sides<Package>, author: string): Redlined {
  const packs = mapSides((side) => withChangesAccepted(versions[side]));
  const conflicts = new Conflicts(
    "theirs",
    mapSides(() => author),
  );
  const merge = new WriterRedline(withCommonNames({ base: packs.ours, ...packs }), conflicts, []);
  const pack = merge.run();
  const changed = changedParts(packs.ours, pack);
  const parts = changed.filter((name) => !SILENT_PARTS.test(name));
  return {
    pack,
    differs: changed.length > 0,
    untracked: [...merge.tree.untracked, ...parts.map((name) => PARTS[name] ?? name)],
    accepted: SIDES.filter((side) => packs[side] !== versions[side]),
  };
}

/** Writer keeps deleted text in the change's record, so dropping the records and their marks accepts all. */
function withChangesAccepted(pack: Package): Package {
  const root = pack.xml("content.xml");
  const marks = root.descendantsNamed(["text:change", "text:change-start", "text:change-end"]);
  if (marks.length === 0) return pack;
  const hasDeletedTextInPlace = marks.some(
    (mark) => mark.name === "text:change-start" && changedRegionOf(mark)?.child("text:deletion"),
  );
  if (hasDeletedTextInPlace)
    throw new UserError("a version has tracked deletions within its text; save it once in LibreOffice first");
  const records = root.descendants(REGIONS).flatMap((list) => list.elements());
  return revised(pack, (editor) =>
    editor.edit(root, [...records, ...marks.filter((mark) => !mark.ancestor(REGIONS))].map(removal)),
  );
}

class WriterRedline extends WriterMerge {
  override readonly tree: Redline = new Redline(this, new WriterRedlineMarks(this.changes));
}

class WriterRedlineMarks implements RedlineMarks {
  constructor(private readonly changes: TrackedChanges) {}

  tracks(element: XmlElement): boolean {
    return isTracked(element);
  }

  isBlock(element: XmlElement): boolean {
    if (element.name.startsWith("draw:")) return false;
    return isParagraph(element) || element.descendantsNamed(["text:p", "text:h"]).length > 0;
  }

  areComparable({ ours, theirs }: Sides<XmlElement>): boolean {
    return ours.name === theirs.name && shapeOf(ours) === shapeOf(theirs);
  }

  /** A field is one element. */
  fieldEdges(): number[] {
    return [];
  }

  block(markup: string, side: Side, parent: XmlElement): string {
    return this.changes.withMarkedText(markup, side, parent, "");
  }

  words(markup: string, side: Side, paragraph: XmlElement): string {
    return this.changes.marked(markup, side, paragraph);
  }

  /** OpenDocument's record of a change of format does not hold the old format, so it could not be rejected. */
  reformatted(): undefined {
    return undefined;
  }

  describe(element: XmlElement): string {
    if (isParagraph(element)) return "a paragraph's format";
    if (element.name.startsWith("table:")) return "a table's format";
    if (element.name.startsWith("text:list")) return "a list's format";
    return element.name.startsWith("draw:")
      ? "a shape or frame"
      : `other markup in the text (${element.localName})`;
  }
}

/** What Writer cannot track within an element: a table's columns, and a row's cells. */
function shapeOf(element: XmlElement): string {
  if (element.name === "table:table-row")
    return element
      .elements()
      .map(({ name }) => name)
      .join();
  if (element.name !== "table:table") return "";
  return String(Math.max(0, ...TABLES.rowsOf(element).map((row) => widthOf(TABLES.cellsOf(row)))));
}
