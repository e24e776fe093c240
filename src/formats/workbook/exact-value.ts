import type { Cell } from "../../flow/outline.ts";

/** A number as it is shown: digits, with any sign, currency, separators and percent sign around them. */
const AMOUNT = /^[^\d]{0,6}?(\d[\d,]*(?:\.\d+)?|\.\d+)(?:E([+-]\d+))?\s*(%?)[^\d:/]{0,6}$/;

/** The stored number, if the cell's number format rounds it. */
function roundedAway({ text, value }: Pick<Cell, "text" | "value">): string | undefined {
  const [, digits, exponent = "0", percent] = (value && AMOUNT.exec(text)) || [];
  const stored = Math.abs(Number(value));
  if (digits === undefined || !Number.isFinite(stored)) return undefined;
  const shown = Number(`${digits.replaceAll(",", "")}e${Number(exponent) - (percent ? 2 : 0)}`);
  return shown === stored ? undefined : value;
}

/** Such as "5% (0.054)". */
export function exactValue(cell: Cell | undefined): string {
  const exact = cell && roundedAway(cell);
  return exact ? `${cell.text} (${exact})` : (cell?.text ?? "");
}
