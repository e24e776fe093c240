// References as OpenFormula and ODF's cell range addresses spell them, to and from the engine's A1 notation.
import {
  LOST_REFERENCE,
  parseCorner,
  quoteSheet,
  type Reference,
  rewriteReferences,
  spellReference,
  unquoteSheet,
} from "../../sheet/references.ts";
import type { XmlElement } from "../../xml/tree.ts";

const SHEET = String.raw`(\$?)('(?:[^']|'')*'|[^\][.':#]*)`;
const CORNER = String.raw`\.(\$?[A-Z]+\$?\d*|\$?\d+)`;
const TOKEN = new RegExp(String.raw`"(?:[^"]|"")*"|\[${SHEET}${CORNER}(?::${SHEET}${CORNER})?\]`, "g");
const CELL = String.raw`\.(\$?[A-Z]{1,3}\$?[1-9]\d*)`;
const LOCAL_CELL = new RegExp(String.raw`\[${CELL}\]`, "g");
const LOCAL_RANGE = new RegExp(String.raw`\[${CELL}:${CELL}\]`, "g");
const LISTED_ADDRESS = /(?:'(?:[^']|'')*'|[^\s'])+/g;
const ADDRESSES =
  /-address(es)?$|:(print-ranges|scenario-ranges|notify-on-update-of-ranges|linked-cell|source-cell-range|data-range)$/;
const FORMULAS = new Set(["table:expression", "table:condition", "style:condition", "calcext:value"]);
/** The end of the attribute that names the cell from which a rule's or a name's relative references count. */
export const BASE_CELL = ":base-cell-address";

/** For an attribute, other than a cell's formula, that refers to cells. */
export function referenceKind(attribute: string): "addresses" | "formula" | undefined {
  if (FORMULAS.has(attribute)) return "formula";
  return ADDRESSES.test(attribute) ? "addresses" : undefined;
}

/** Gives undefined for a reference to something that is gone. */
export type MoveReference = (reference: Reference) => Reference | undefined;

/** How a corner names its sheet. */
interface SheetSpelling {
  readonly dollar: string;
  readonly sheet: string;
}

/** Replaces each reference such as `[.A1]` or `[$Data.A1:.B2]`, and keeps all else as it is spelled. */
function rewriteOdfReferences(
  formula: string,
  rewrite: (reference: Reference, spellings: readonly SheetSpelling[], token: string) => string,
): string {
  return formula.replace(TOKEN, (token, ...groups: (string | undefined)[]) => {
    const ends = [0, 3].flatMap((offset) => {
      const [dollar = "", sheet = "", corner] = groups.slice(offset);
      return corner === undefined ? [] : { dollar, sheet, corner };
    });
    if (ends.length === 0) return token;
    const sheets = new Set(ends.map(({ sheet }) => unquoteSheet(sheet)).filter(Boolean));
    return rewrite(
      { sheet: [...sheets].join(":") || undefined, corners: ends.map(({ corner }) => parseCorner(corner)) },
      ends,
      token,
    );
  });
}

/** An OpenFormula such as `of:=SUM([.A1:.A3])` in A1 notation, without the `=`. */
export function toA1(formula: string): string {
  const bare = formula.replace(/^(\w+:)?=/, "");
  // Most formulas name only cells of their own sheet, which need no parsing.
  const local = bare.replace(LOCAL_CELL, "$1").replace(LOCAL_RANGE, "$1:$2");
  return /["[]/.test(local) ? rewriteOdfReferences(bare, (reference) => spellReference(reference)) : local;
}

/** The other way. `prefix` names the grammar, as in `of:=`. */
export function fromA1(formula: string, prefix = "of:="): string {
  return prefix + rewriteReferences(formula, (reference) => `[${spellAddress(reference, "$")}]`);
}

function spellAddress({ sheet, corners }: Reference, dollar: string): string {
  const names = sheet?.split(":") ?? [];
  const ends = corners.map((corner, index) => {
    const name = names[index];
    return `${name === undefined ? "" : dollar + quoteOdfSheet(name)}.${spellReference({ sheet: undefined, corners: [corner] })}`;
  });
  return ends.join(":");
}

/** A condition with its references blanked out, which no insertion changes. */
export function withoutOdfReferences(formula: string): string {
  return rewriteOdfReferences(formula.replace(/^\w+:/, ""), () => "…");
}

/** Equal for formulas that mean the same in any one cell, whatever cell each was written for. */
export function relativeTo(formula: string, { corners: [base] }: Reference): string {
  return rewriteOdfReferences(formula, ({ sheet, corners }) => {
    const ends = corners.map(({ row, column, isRowFixed, isColumnFixed }) => [
      row && (isRowFixed ? `$${row}` : row - (base?.row ?? 0)),
      column && (isColumnFixed ? `$${column}` : column - (base?.column ?? 0)),
    ]);
    return JSON.stringify([sheet, ends]);
  });
}

export function baseCellOf({ attributes }: XmlElement): Reference | undefined {
  const name = Object.keys(attributes).find((attribute) => attribute.endsWith(BASE_CELL));
  return name === undefined ? undefined : parseAddresses(attributes[name] ?? "")[0];
}

/** A list such as `Data.A1:Data.B2 Data.D1`. */
export function parseAddresses(list: string): Reference[] {
  const references: Reference[] = [];
  moveAddresses(list, (reference) => {
    references.push(reference);
    return [reference];
  });
  return references;
}

/** The same in A1 notation. */
export function addressesToA1(list: string): string {
  return (
    parseAddresses(list)
      .map((reference) => spellReference(reference))
      .join(" ") || list
  );
}

export function moveFormula(formula: string, move: MoveReference): string {
  return rewriteOdfReferences(formula, (reference, spellings, token) => {
    const moved = move(reference);
    if (!moved) return LOST_REFERENCE;
    if (spellReference(moved) === spellReference(reference)) return token;
    const names = moved.sheet?.split(":") ?? [];
    const ends = spellings.map(({ dollar, sheet }, index) => {
      const name = names[index] ?? names[0] ?? "";
      const spelled = !sheet || unquoteSheet(sheet) === name ? sheet : quoteOdfSheet(name);
      return `${dollar}${spelled}.${spellReference({ sheet: undefined, corners: moved.corners.slice(index, index + 1) })}`;
    });
    return `[${ends.join(":")}]`;
  });
}

/** The same for a list of addresses, in which a range may fall apart. What is gone is left out, unless all is. */
export function moveAddresses(list: string, move: (reference: Reference) => readonly Reference[]): string {
  const addresses = list.match(LISTED_ADDRESS) ?? [];
  const moved = addresses.flatMap((address) => {
    let areas: readonly Reference[] | undefined;
    const first = moveFormula(`[${address}]`, (reference) => {
      areas = move(reference);
      return areas[0];
    });
    if (areas && areas.length !== 1) return areas.map((area) => spellAddress(area, ""));
    return first.slice(1, -1);
  });
  if (moved.length === 0) return addresses.length ? LOST_REFERENCE : list;
  return moved.join(" ");
}

/** A dot ends a bare name here. */
function quoteOdfSheet(name: string): string {
  const quoted = quoteSheet(name);
  return quoted === name && name.includes(".") ? `'${name}'` : quoted;
}
