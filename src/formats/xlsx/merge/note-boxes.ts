// The boxes in which Excel shows notes, which are shapes in a sheet's VML drawing. Excel's VML is often not
// well-formed, so it is read as text.
import type { PackageEditor } from "../../../flow/package-editor.ts";
import { type Address, spellAddress } from "../../../sheet/address.ts";
import { decodeXml, encodeXml } from "../../../xml/encoding.ts";
import { decodeReferences, escapeText } from "../../../xml/escape.ts";
import type { Part } from "../../../zip/archive.ts";
import type { AddressMap } from "./address-map.ts";

const SHAPE = /<(\w+:shape)\s[^>]*[^/]>.*?<\/\1>/gs;
const NOTE = /ObjectType\s*=\s*["']Note["']/;
const FIELD = /(<\w+:(Row|Column|Anchor|Fmla(?:Link|Range|Group|Txbx|Pict))>)([^<]*)/g;
/** Excel breaks a control's label as HTML does. Once that is closed, the drawing can be compared and checked as XML. */
const OPEN_BREAK = /<br>(?!\s*<\/br>)/g;
const SHAPE_ID = /_x0000_s(\d+)/g;

/** Shape ids come in blocks, and each drawing of a workbook has blocks of its own. */
export const IDS_IN_BLOCK = 1024;
const BOX = { columns: 3, charactersInRow: 35, fewestRows: 4, mostRows: 30 };
const NAMESPACES =
  'xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel"';
const TEXT_BOX_TYPE = `<v:shapetype ${NAMESPACES} id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>`;

export interface Note extends Address {
  readonly text: string;
}

export function emptyVml(block: number): string {
  return `<xml ${NAMESPACES}><o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="${block}"/></o:shapelayout></xml>`;
}

export function shapeIdsIn(vml: Buffer): number[] {
  return Array.from(vml.toString("latin1").matchAll(SHAPE_ID), (match) => Number(match[1]));
}

/** Moves the boxes of notes, and form controls with the cells that they are linked to. */
export function relocateVml(editor: PackageEditor, part: Part, addresses: AddressMap): void {
  const moved = rewritten(part, (text) =>
    text.replace(OPEN_BREAK, "<br/>").replace(SHAPE, (shape) => {
      const cell = cellOf(shape);
      if (cell && !addresses.ranges(spellAddress(cell))) return "";
      return shape.replace(FIELD, (_, tag: string, name: string, value: string) => {
        return tag + movedField(name, value, addresses, cell);
      });
    }),
  );
  if (!moved.equals(part.data)) editor.put(part.name, moved);
}

/** The box of a note keeps its distance from `cell`. */
function movedField(name: string, value: string, addresses: AddressMap, cell: Address | undefined): string {
  const move = (isRow: boolean, index: string): string => {
    const axis = isRow ? "row" : "column";
    const followed = cell?.[axis] ?? Number(index) + 1;
    return String(Math.max(0, Number(index) + addresses.nearest(axis, followed) - followed));
  };
  if (name.startsWith("Fmla")) return escapeText(addresses.formula(decodeReferences(value)));
  // An anchor is two corners, each a column, its offset, a row and its offset.
  let field = name === "Row" ? 2 : 0;
  return value.replace(/-?\d+/g, (number) => (field++ % 2 ? number : move(field % 4 === 3, number)));
}

/** The drawing with one box for each note, and no other. */
export function withBoxes(part: Pick<Part, "name" | "data">, notes: readonly Note[], block: number): Buffer {
  const unboxed = new Map(notes.map((note) => [spellAddress(note), note]));
  return rewritten(part, (text) => {
    const kept = text.replace(SHAPE, (shape) => {
      const cell = cellOf(shape);
      return !cell || unboxed.delete(spellAddress(cell)) ? shape : "";
    });
    if (unboxed.size === 0) return kept;
    const lastId = shapeIdsIn(part.data).reduce((most, id) => Math.max(most, id), 0) || block * IDS_IN_BLOCK;
    const boxes = Array.from(unboxed.values(), (note, index) => boxOf(note, lastId + index + 1));
    const type = /id\s*=\s*["']_x0000_t202/.test(kept) ? "" : TEXT_BOX_TYPE;
    return kept.replace(/<\/xml>\s*$/, (end) => type + boxes.join("") + end);
  });
}

function rewritten({ name, data }: Pick<Part, "name" | "data">, rewrite: (text: string) => string): Buffer {
  const isWide = data.subarray(0, 4).includes(0);
  if (!isWide) {
    // Bytes outside ASCII pass through as they are, whatever the code page.
    const encoding = Buffer.from(data.toString()).equals(data) ? "utf8" : "latin1";
    return Buffer.from(rewrite(data.toString(encoding)), encoding);
  }
  const source = decodeXml(name, data);
  return encodeXml(source, rewrite(source.text));
}

function cellOf(shape: string): Address | undefined {
  const [row, column] = [/:Row>\s*(\d+)/, /:Column>\s*(\d+)/].map(
    (field) => Number(field.exec(shape)?.[1]) + 1,
  );
  return NOTE.test(shape) && row && column ? { row, column } : undefined;
}

function boxOf({ row, column, text }: Note, id: number): string {
  const lines = text.split("\n").reduce((sum, line) => sum + Math.ceil(line.length / BOX.charactersInRow), 1);
  const height = Math.min(Math.max(lines, BOX.fewestRows), BOX.mostRows);
  const anchor = [column, 15, row - 1, 2, column + BOX.columns, 15, row - 1 + height, 2];
  return (
    `<v:shape ${NAMESPACES} id="_x0000_s${id}" type="#_x0000_t202" fillcolor="#ffffe1" o:insetmode="auto"` +
    ` style="position:absolute;width:${BOX.columns * 48}pt;height:${height * 15}pt;visibility:hidden">` +
    '<v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/><v:textbox/>' +
    `<x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/><x:Anchor>${anchor.join(", ")}</x:Anchor>` +
    `<x:AutoFill>False</x:AutoFill><x:Row>${row - 1}</x:Row><x:Column>${column - 1}</x:Column></x:ClientData></v:shape>`
  );
}
