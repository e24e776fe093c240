// How the merge of trees treats the children of each element. The order of properties is fixed by the schema.
import { mapThree, type Three } from "../../../align/three.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import { fields, setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { wouldBeRagged } from "../../../flow/merge/tables.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { WORD_RUN_ORDER } from "../../opc/merge/run-formats.ts";

const byAttribute = (name: string): MergeRule => setBy(({ attributes }) => attributes[name]);
const REPEATED_SETTING = /^w:(activeWritingStyle|attachedSchema|smartTagType)$/;
const SIDES_OF_A_BOX = fields(
  "w:",
  "top left start bottom right end between bar insideH insideV tl2br tr2bl",
);

const RULES = new Map<string, MergeRule>(
  Object.entries({
    "w:pPr": fields(
      "w:",
      `pStyle keepNext keepLines pageBreakBefore framePr widowControl numPr suppressLineNumbers pBdr shd tabs
       suppressAutoHyphens kinsoku wordWrap overflowPunct topLinePunct autoSpaceDE autoSpaceDN bidi adjustRightInd
       snapToGrid spacing ind contextualSpacing mirrorIndents suppressOverlap jc textDirection textAlignment
       textboxTightWrap outlineLvl divId cnfStyle rPr sectPr pPrChange`,
    ),
    "w:rPr": fields("w:", `${WORD_RUN_ORDER} rPrChange`),
    "w:tcPr": fields(
      "w:",
      "cnfStyle tcW gridSpan hMerge vMerge tcBorders shd noWrap tcMar textDirection tcFitText vAlign hideMark",
    ),
    "w:trPr": fields(
      "w:",
      "cnfStyle divId gridBefore gridAfter wBefore wAfter cantSplit trHeight tblHeader tblCellSpacing jc hidden ins del",
    ),
    "w:tblPr": fields(
      "w:",
      `tblStyle tblpPr tblOverlap bidiVisual tblStyleRowBandSize tblStyleColBandSize tblW jc tblCellSpacing tblInd
       tblBorders shd tblLayout tblCellMar tblLook tblCaption tblDescription`,
    ),
    // A shape and its fallback have to stay in step, but the text of a text box can merge in both.
    "mc:AlternateContent": { kind: "whole", except: "w:txbxContent" },
    "w:settings": setBy(
      ({ name, attributes }) => `${name} ${REPEATED_SETTING.test(name) ? Object.values(attributes) : ""}`,
    ),
    "w:pBdr": SIDES_OF_A_BOX,
    "w:tcBorders": SIDES_OF_A_BOX,
    "w:tblBorders": SIDES_OF_A_BOX,
    "w:fonts": byAttribute("w:name"),
    "w:docVars": byAttribute("w:name"),
    "w15:people": byAttribute("w15:author"),
    "w15:commentsEx": byAttribute("w15:paraId"),
    "w16cid:commentsIds": byAttribute("w16cid:paraId"),
    "w16cex:commentsExtensible": byAttribute("w16cex:durableId"),
  }),
);

/** Word writes a section's headers and footers in any order, before its other settings. */
const SECTION: MergeRule = {
  ...setBy(({ name, attributes }) =>
    name.endsWith("Reference") ? `${name} ${attributes["w:type"] ?? "default"}` : name,
  ),
  order:
    `headerReference footerReference footnotePr endnotePr type pgSz pgMar paperSrc pgBorders lnNumType pgNumType cols
    formProt vAlign noEndnote titlePg textDirection bidi rtlGutter docGrid printerSettings sectPrChange`
      .split(/\s+/)
      .map((name) => `w:${name}`)
      .concat("*"),
};

export function wordRuleFor(elements: Three<XmlElement>): MergeRule | undefined {
  const { name } = elements.ours;
  if (name === "w:sectPr") return SECTION;
  if (name !== "w:tbl") return RULES.get(name);
  const shapes = mapThree(elements, (table) => ({
    columns: table.elements("w:tr").reduce((most, row) => Math.max(most, row.elements("w:tc").length), 0),
    rows: table.elements("w:tr").length,
  }));
  return wouldBeRagged(shapes) ? WHOLE : undefined;
}
