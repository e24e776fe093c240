import type { Conflicts } from "../../../align/conflicts.ts";
import { mapSides, mapThree, SIDES, type Three } from "../../../align/three.ts";
import type { Translation } from "../../../sheet/model.ts";
import { LOST_REFERENCE } from "../../../sheet/references.ts";
import { attributeEdits } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { revised } from "../../common/draft.ts";
import type { Package } from "../../common/package.ts";
import { moveAddresses, moveFormula, sheetOfAddress } from "../formula.ts";

const ADDRESSES =
  /-address(es)?$|:(print-ranges|scenario-ranges|notify-on-update-of-ranges|linked-cell|source-cell-range|data-range)$/;
const FORMULAS = new Set(["table:expression", "table:condition", "style:condition", "calcext:value"]);
/** These only say where something is measured from, so they outlive the cell that they name. */
const ANCHORS = /:(base|end)-cell-address$/;
const PARTS = /(^|\/)content\.xml$|^(styles|settings)\.xml$/;

/** For an attribute, other than a cell's formula, that refers to cells. */
export function referenceKind(attribute: string): "addresses" | "formula" | undefined {
  if (FORMULAS.has(attribute)) return "formula";
  return ADDRESSES.test(attribute) ? "addresses" : undefined;
}

/**
 * Makes the names, ranges, rules, anchors and charts of each version refer to the cells of the result. After that they
 * merge like any other XML, and a shift is no edit.
 */
export function withMovedReferences(
  packs: Three<Package>,
  translations: Three<Translation>,
  conflicts: Conflicts,
): Three<Package> {
  const losses = mapThree(packs, () => new Map<string, string>());
  const moved = mapThree(packs, (pack, version) =>
    revised(pack, (draft) => {
      for (const { name } of pack.parts.filter((part) => PARTS.test(part.name) && part.data.length)) {
        for (const element of pack.xml(name).descendants()) {
          const values = movedAttributes(element, translations[version], losses[version]);
          if (values) draft.edit(element, attributeEdits(element, values));
        }
      }
    }),
  );
  for (const side of SIDES) {
    for (const [place, value] of losses[side]) {
      const { ours, theirs } = mapSides((teller) =>
        teller === side ? value : "(deleted what it refers to)",
      );
      if (!losses.base.has(place)) conflicts.settle(place.replace(/\0.*/s, ""), ours, theirs);
    }
  }
  return mapThree(moved, (pack, version) =>
    pack.parts.every((part, index) => part === packs[version].parts[index]) ? packs[version] : pack,
  );
}

/** `losses` gathers the references that point at nothing afterwards, by place. */
function movedAttributes(
  element: XmlElement,
  translation: Translation,
  losses: Map<string, string>,
): Record<string, string> | undefined {
  let values: Record<string, string> | undefined;
  for (const [name, value] of Object.entries(element.attributes)) {
    const kind = referenceKind(name);
    let moved = value;
    if (kind) {
      const home = homeSheetOf(element);
      moved = (kind === "formula" ? moveFormula : moveAddresses)(value, (reference) =>
        translation.reference(reference, home),
      );
    } else if (name === "config:name" && element.parent?.attributes[name] === "Tables") {
      moved = translation.reference({ sheet: value, corners: [] }, undefined)?.sheet ?? value;
    }
    const isLost = moved !== value && moved.includes(LOST_REFERENCE);
    if (moved === value || (isLost && ANCHORS.test(name))) continue;
    values = { ...values, [name]: moved };
    if (isLost)
      losses.set(`${element.localName} ${element.attributes["table:name"] ?? value}\0${name}`, value);
  }
  return values;
}

/** The sheet that a reference means if it names none. */
function homeSheetOf(element: XmlElement): string | undefined {
  const base = Object.entries(element.attributes).find(([name]) => name.endsWith(":base-cell-address"));
  return (base && sheetOfAddress(base[1])) ?? element.ancestor("table:table")?.attributes["table:name"];
}
