// What the merge of trees needs to know of a slide: how the children of each element merge, and which blocks are
// bullets or rows.

import { mapThree, type Three, type Version } from "../../../align/three.ts";
import type { Meaning } from "../../../flow/meaning.ts";
import { EDITED } from "../../../flow/merge/describe.ts";
import type { BlockRole, MergeRule } from "../../../flow/merge/profile.ts";
import { fields, setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { words } from "../../../flow/vocabulary.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { tableRule } from "../../slides/merge/tables.ts";
import { readTable } from "./tables.ts";

const byAttribute = (name: string): MergeRule => setBy(({ attributes }) => attributes[name]);

/** The orders are those of the schema. */
const RULES = new Map<string, MergeRule>(
  Object.entries({
    "p:presentation": fields(
      "p:",
      `sldMasterIdLst notesMasterIdLst handoutMasterIdLst sldIdLst sldSz notesSz smartTags embeddedFontLst
       custShowLst photoAlbum custDataLst kinsoku defaultTextStyle modifyVerifier extLst`,
    ),
    "p:sld": { kind: "fields", order: words("p:cSld p:clrMapOvr p:transition p:timing p:extLst") },
    "p:sp": fields("p:", "nvSpPr spPr style txBody extLst"),
    // Its time nodes are numbered through, and refer to each other.
    "p:timing": WHOLE,
    "p:transition": WHOLE,
    "p188:cmLst": byAttribute("id"),
    "p188:replyLst": byAttribute("id"),
    "p188:authorLst": byAttribute("id"),
    "a:tblStyleLst": byAttribute("styleId"),
  }),
);

export function powerPointRuleFor(
  elements: Three<XmlElement>,
  meanings: Three<Meaning>,
): MergeRule | undefined {
  const { name } = elements.ours;
  if (name === "a:tbl") return tableRule(mapThree(elements, readTable), meanings);
  const keyOf = (element: XmlElement, version: Version): string => meanings[version].keyOf(element);
  const known = (...attributes: string[]): MergeRule => {
    const matchKeys = attributes.map(
      (attribute) => (element: XmlElement, version: Version) =>
        meanings[version].attributeOf(element, attribute)?.replace(EDITED, ""),
    );
    return { kind: "set", identity: { passes: [keyOf, ...matchKeys], added: keyOf } };
  };
  if (name === "p:sldMasterIdLst" || name === "p:sldLayoutIdLst") return known("r:id");
  if (name === "p14:sectionLst" || name === "p:custShowLst") return known("name", "id");
  return name === "p:cmLst" ? known("dt") : RULES.get(name);
}

const BULLETS = new Set(["a:buChar", "a:buAutoNum", "a:buBlip"]);

export function roleOf(element: XmlElement): BlockRole | undefined {
  if (element.name === "a:tr") return { kind: "row" };
  return element.name === "a:p" && isBullet(element) ? { kind: "item" } : undefined;
}

/** A slide's body placeholder is a list, with bullets from its master. A placeholder with no type is one. */
function isBullet(paragraph: XmlElement): boolean {
  const properties = paragraph.child("a:pPr")?.elements() ?? [];
  if (properties.some(({ name }) => BULLETS.has(name))) return true;
  const placeholder = paragraph.parent?.parent?.child("p:nvSpPr", "p:nvPr", "p:ph");
  if (!placeholder || paragraph.root.name !== "p:sld") return false;
  return /^(body|obj)$/.test(placeholder.attributes.type ?? "obj");
}
