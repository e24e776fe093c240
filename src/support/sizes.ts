import { UserError } from "./errors.ts";

export const MIB = 1024 * 1024;
const UNITS = ["B", "KiB", "MiB", "GiB"];

/** Reads `4096`, `500k`, `1.5M` or `2GiB`. Units are powers of 1024, as in git. */
export function parseSize(text: string): number {
  const match = /^(\d+(?:\.\d+)?)\s*(?:([kmg])i?)?b?$/i.exec(text.trim());
  if (!match) throw new UserError(`"${text}" is not a size; write it like 500K, 20M or 1G`);
  const power = match[2] ? "kmg".indexOf(match[2].toLowerCase()) + 1 : 0;
  return Math.floor(Number(match[1]) * 1024 ** power);
}

export function formatSize(bytes: number): string {
  const power = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), UNITS.length - 1);
  return `${Number((bytes / 1024 ** power).toFixed(1))} ${UNITS[power]}`;
}
