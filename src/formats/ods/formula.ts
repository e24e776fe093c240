import {
  LOST_REFERENCE,
  parseCorner,
  quoteSheet,
  type Reference,
  spellReference,
  unquoteSheet,
} from "../../sheet/references.ts";

const SHEET = String.raw`(\$?)('(?:[^']|'')*'|[^\][.':#]*)`;
const CORNER = String.raw`\.(\$?[A-Z]+\$?\d*|\$?\d+)`;
const TOKEN = new RegExp(String.raw`"(?:[^"]|"")*"|\[${SHEET}${CORNER}(?::${SHEET}${CORNER})?\]`, "g");
const LISTED_ADDRESS = /(?:'(?:[^']|'')*'|[^\s'])+/g;

/** Gives undefined for a reference to something that is gone. */
export type Move = (reference: Reference) => Reference | undefined;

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
  return rewriteOdfReferences(formula.replace(/^(\w+:)?=/, ""), (reference) => spellReference(reference));
}

export function moveFormula(formula: string, move: Move): string {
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

/** The same for a list such as `Data.A1:Data.B2 Data.D1`. What is gone is left out, unless all is. */
export function moveAddresses(list: string, move: Move): string {
  const addresses = list.match(LISTED_ADDRESS) ?? [];
  const moved = addresses
    .map((address) => moveFormula(`[${address}]`, move))
    .filter((address) => address !== LOST_REFERENCE);
  if (moved.length === 0) return addresses.length ? LOST_REFERENCE : list;
  return moved.map((address) => address.slice(1, -1)).join(" ");
}

/** The sheet that an address such as `$Data.$A$1` names. */
export function sheetOfAddress(address: string): string | undefined {
  const spelled = new RegExp(`^${SHEET}\\.`).exec(address)?.[2];
  return spelled ? unquoteSheet(spelled) : undefined;
}

/** A dot ends a bare name here. */
function quoteOdfSheet(name: string): string {
  const quoted = quoteSheet(name);
  return quoted === name && name.includes(".") ? `'${name}'` : quoted;
}
