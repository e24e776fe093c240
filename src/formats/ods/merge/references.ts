// References outside the cells. The way in is `withMovedReferences`.
import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, mapThree, SIDES, type Three } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import type { Translation } from "../../../sheet/model.ts";
import { LOST_REFERENCE, type Reference } from "../../../sheet/references.ts";
import { attributeEdits, type Edit, removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { DATABASE_RANGE, FIELDS, movedField, onlyRemembersSort } from "../database-ranges.ts";
import {
  BASE_CELL,
  baseCellOf,
  moveAddresses,
  moveFormula,
  referenceKind,
  withoutOdfReferences,
} from "../formula.ts";
import { describeSetting, inA1 } from "../styles/rules.ts";
import { CONDITIONAL_FORMAT, placeOfSetting, TARGET } from "./place-of.ts";
import type { PlannedWorkbook } from "./plan-sheets.ts";

/** These only say where something is measured from, so they outlive the cell that they name. */
const ANCHORS = /:(base|end)-cell-address$/;
/** Ranges of records, which go on to the records that the other side added. */
const GROWING = /:((cell|target)-range-address|expression|notify-on-update-of-ranges)$|-cell-range-address$/;
const PARTS = /(^|\/)content\.xml$|^(styles|settings)\.xml$/;
/** How far to look for a cell to take the place of a deleted base cell. */
const FURTHEST_BASE = 1000;

type Offset = readonly [down: number, right: number];

/** A reference that points at nothing in the result. */
interface Loss {
  readonly place: string;
  readonly value: string;
  readonly outcome: string;
}

/**
 * Makes the names, ranges, rules, anchors and charts of each version refer to the cells of the result. After that they
 * merge like any other XML, and a shift is no edit.
 */
export function withMovedReferences(
  packs: Three<Package>,
  plan: PlannedWorkbook["plan"],
  conflicts: Conflicts,
): Three<Package> {
  const base = new ReferenceMover(plan.translations.base);
  const movers = {
    base,
    ...mapSides((side) => new ReferenceMover(plan.translations[side], plan.growingTranslations[side], base)),
  };
  const moved = mapThree(packs, (pack, version) => movers[version].move(pack));
  for (const side of SIDES) {
    for (const [key, { place, value, outcome }] of movers[side].losses) {
      if (base.losses.has(key)) continue;
      conflicts.raise({
        place,
        ...mapSides((one) => (one === side ? value : "(deleted what it refers to)")),
        isMarked: false,
        outcome,
      });
    }
  }
  return moved;
}

class ReferenceMover {
  /** By a key that no shift changes. */
  readonly losses = new Map<string, Loss>();
  readonly #written = new Set<string>();

  /** A range that is not a mere shift of one in `base`, which must have been moved already, gets the `growing`. */
  constructor(
    private readonly translation: Translation,
    private readonly growing = translation,
    private readonly base?: ReferenceMover,
  ) {}

  move(pack: Package): Package {
    return revised(pack, (editor) => {
      for (const { name } of pack.parts.filter((part) => PARTS.test(part.name) && part.data.length)) {
        for (const element of pack.xml(name).descendants()) {
          if (this.#formatsNothing(element)) editor.edit(element, removal(element));
          else editor.edit(element, this.#editsOf(element));
        }
      }
    });
  }

  /** A conditional format goes with the last of its cells. */
  #formatsNothing(element: XmlElement): boolean {
    if (element.name !== CONDITIONAL_FORMAT) return false;
    const target = element.attributes[TARGET] ?? "";
    return (
      target !== LOST_REFERENCE && movedValue(element, TARGET, this.translation, [0, 0]) === LOST_REFERENCE
    );
  }

  #editsOf(element: XmlElement): Edit[] {
    const { attributes, parent } = element;
    const sheet = parent?.attributes["config:name"] === "Tables" && attributes["config:name"];
    if (sheet)
      return attributeEdits(element, {
        "config:name": this.translation.reference({ sheet, corners: [] }, undefined)?.sheet ?? sheet,
      });
    const field = FIELDS.find((name) => attributes[name]);
    if (field)
      return attributeEdits(element, { [field]: this.#movedField(element, attributes[field] ?? "") });
    const names = Object.keys(attributes).filter(referenceKind);
    if (names.length === 0) return [];
    const offset = this.#offsetOfBase(element);
    return attributeEdits(
      element,
      Object.fromEntries(names.map((name) => [name, this.#moved(element, name, offset)])),
    );
  }

  #moved(element: XmlElement, name: string, offset: Offset): string {
    const value = element.attributes[name] ?? "";
    const moved = movedValue(element, name, this.translation, offset);
    if (moved !== value && moved.includes(LOST_REFERENCE)) {
      if (ANCHORS.test(name)) return value;
      this.#noteLoss(element, name, value);
    }
    const key = `${name} ${element.localName.startsWith("named") && element.attributes["table:name"]} ${moved}`;
    this.#written.add(key);
    const isNew = this.base && GROWING.test(name) && !this.base.#written.has(key);
    return isNew ? movedValue(element, name, this.growing, offset) : moved;
  }

  #movedField(element: XmlElement, field: string): string {
    const range = element.ancestor(DATABASE_RANGE);
    if (!range) return field;
    const moved = movedField(range, Number(field), this.translation);
    if (moved === undefined && element.name !== "table:sort-by") {
      const value = describeSetting(element);
      this.losses.set(value, { place: placeOfSetting(range), value, outcome: "it goes by another column" });
    }
    return String(moved ?? 0);
  }

  #noteLoss(element: XmlElement, name: string, value: string): void {
    const owner = element.ancestor(CONDITIONAL_FORMAT);
    if (onlyRemembersSort(element) || (owner && this.#formatsNothing(owner))) return;
    const ownName = element.localName.startsWith("named") ? element.attributes["table:name"] : "";
    const pattern = referenceKind(name) === "formula" ? withoutOdfReferences(value) : "";
    const key = [element.name, ownName, name, pattern].join();
    this.losses.set(key, {
      place: placeOfSetting(element),
      value: inA1(name, value),
      outcome: `it now has ${LOST_REFERENCE}`,
    });
  }

  /** A rule whose base cell is deleted is written anew for the nearest cell that stays. */
  #offsetOfBase(element: XmlElement): Offset {
    const base = baseCellOf(element);
    const stays = (offset: Offset): boolean =>
      !base || this.translation.reference(copied(base, offset, true), homeSheetOf(element)) !== undefined;
    if (stays([0, 0])) return [0, 0];
    for (let far = 1; far <= FURTHEST_BASE; far++) {
      const candidates: Offset[] = [
        [far, 0],
        [0, far],
        [far, far],
      ];
      const offset = candidates.find(stays);
      if (offset) return offset;
    }
    return [0, 0];
  }
}

function movedValue(element: XmlElement, name: string, translation: Translation, offset: Offset): string {
  const [value = "", home] = [element.attributes[name], homeSheetOf(element)];
  const move = (reference: Reference): Reference | undefined =>
    translation.reference(copied(reference, offset, name.endsWith(BASE_CELL)), home);
  if (referenceKind(name) === "formula") return moveFormula(value, move);
  return moveAddresses(value, (reference) =>
    name === TARGET ? translation.areas(reference, home) : [move(reference) ?? []].flat(),
  );
}

/** As in a formula that is copied so far. A base cell goes along even if its address has dollar signs. */
function copied({ sheet, corners }: Reference, [down, right]: Offset, isBaseCell: boolean): Reference {
  const moved = corners.map((corner) => ({
    ...corner,
    row: corner.row && corner.row + (corner.isRowFixed && !isBaseCell ? 0 : down),
    column: corner.column && corner.column + (corner.isColumnFixed && !isBaseCell ? 0 : right),
  }));
  return { sheet, corners: moved };
}

/** The sheet that a reference means if it names none. */
function homeSheetOf(element: XmlElement): string | undefined {
  return baseCellOf(element)?.sheet ?? element.ancestor("table:table")?.attributes["table:name"];
}

/** Each recorded change gives its cell's address at the time, so they cannot be made to follow the other's edits. */
export function reportRecordedChanges(
  plan: PlannedWorkbook["plan"],
  spreadsheets: Three<XmlElement>,
  conflicts: Conflicts,
): void {
  for (const side of SIDES) {
    if (!spreadsheets[side].child("table:tracked-changes")?.elements().length) continue;
    const lines = plan.sheets.flatMap((sheet) => (sheet ? [...sheet.rows, ...sheet.columns] : []));
    if (lines.every(({ start, at }) => (at[side] ?? start) === start)) continue;
    conflicts.raise({
      place: "the recorded changes",
      ...mapSides((one) => (one === side ? "(has recorded changes)" : "(moved rows or columns)")),
      isMarked: false,
      outcome: "they may point at the wrong cells",
    });
  }
}
