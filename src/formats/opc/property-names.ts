// What a diff calls the formatting of text. Word measures in twips, twentieths of a point, and DrawingML in EMU.
import { asKey, asStored, type PropertyNames } from "../../flow/formatting.ts";

const TWIPS_PER_POINT = 20;
const EMU_PER_POINT = 12_700;

const inPoints =
  (unitsPerPoint: number) =>
  (value: string): string =>
    Number.isNaN(Number(value)) ? value : `${Number((Number(value) / unitsPerPoint).toFixed(2))} pt`;
const asColour = (value: string): string => (/^[\da-f]{6}$/i.test(value) ? `#${value.toUpperCase()}` : value);

export const DRAWING_PROPERTIES: PropertyNames = [
  ["bold", /^b$/],
  ["italics", /^i$/],
  ["underline", /^u$/],
  ["strikethrough", /^strike$/],
  ["capitals", /^cap$/],
  ["font", /^(latin|ea|cs) typeface$/, asStored],
  ["text size", /^sz$/, inPoints(100)],
  ["colour", /^(srgb|scheme|prst|sys)Clr$/, asColour],
  ["alignment", /^algn$/, asStored],
  ["left indent", /^marL$/, inPoints(EMU_PER_POINT)],
  ["first line indent", /^indent$/, inPoints(EMU_PER_POINT)],
  ["spacing", /^spcPts$/, inPoints(100)],
  ["spacing", /^spcPct$/, (value) => `${Number.parseInt(value, 10) / 1000}%`],
  ["list level", /^lvl$/, asStored],
  ["bullet", /^bu(Char char|AutoNum type)$/, asStored],
  ["language", /^(lang|altLang)$/, asStored],
];

export const WORD_PROPERTIES: PropertyNames = [
  ["bold", /^b(Cs)?$/],
  ["italics", /^i(Cs)?$/],
  ["underline", /^u$/],
  ["strikethrough", /^d?strike$/],
  ["capitals", /^caps$/],
  ["small capitals", /^smallCaps$/],
  ["hidden text", /^vanish$/],
  ["keep with next", /^keepNext$/],
  ["keep lines together", /^keepLines$/],
  ["widow control", /^widowControl$/, (value) => (/^(0|false|off)$/.test(value) ? "off" : "on")],
  ["page break before", /^pageBreakBefore$/],
  ["font", /^rFonts /, asStored],
  ["text size", /^sz(Cs)?$/, inPoints(2)],
  ["colour", /^color\b/, asColour],
  ["highlight", /^highlight$/, asStored],
  ["shading", /^shd (fill|themeFill)$/, asColour],
  ["position", /^vertAlign$/, asStored],
  ["alignment", /^jc$/, asStored],
  ["vertical alignment", /^vAlign$/, asStored],
  ["left indent", /^ind (left|start)$/, inPoints(TWIPS_PER_POINT)],
  ["right indent", /^ind (right|end)$/, inPoints(TWIPS_PER_POINT)],
  ["first line indent", /^ind firstLine$/, inPoints(TWIPS_PER_POINT)],
  ["hanging indent", /^ind hanging$/, inPoints(TWIPS_PER_POINT)],
  ["space before", /^spacing before$/, inPoints(TWIPS_PER_POINT)],
  ["space after", /^spacing after$/, inPoints(TWIPS_PER_POINT)],
  ["line spacing", /^spacing line(Rule)?$/, asStored],
  ["tab stops", /^tab\b/, asStored],
  ["borders", /^(top|left|bottom|right|start|end|between|inside[HV])\b/, asStored],
  ["paragraph style", /^pStyle$/, asStored],
  ["character style", /^rStyle$/, asStored],
  ["list level", /^ilvl$/, (value) => String(Number(value) + 1)],
  ["list", /^numId$/, asKey],
  ["language", /^lang\b/, asStored],
];
