// The framing of [MS-XLSB] parts. The way in is `recordsOf`.
import type { Package } from "../../flow/package.ts";
import { UserError } from "../../support/errors.ts";

const MORE_FOLLOWS = 0x80;
const NO_STRING = 0xffffffff;

export interface BinaryRecord {
  readonly type: number;
  readonly data: Buffer;
}

/**
 * A part is a series of records, each a type, a length and that many bytes. The type takes up to two bytes and the
 * length up to four: seven bits in each, lowest first, while the eighth says that more follow.
 */
export function* recordsOf(pack: Package, name: string | undefined): Generator<BinaryRecord> {
  if (name === undefined) return;
  const bytes = pack.part(name)?.data;
  if (!bytes) throw new UserError(`the part ${name} is missing`);
  let offset = 0;
  const readNumber = (longest: number): number => {
    let number = 0;
    for (let index = 0, byte = MORE_FOLLOWS; index < longest && byte >= MORE_FOLLOWS; index++) {
      byte = bytes[offset++] ?? 0;
      number += (byte % MORE_FOLLOWS) * MORE_FOLLOWS ** index;
    }
    return number;
  };
  while (offset < bytes.length) {
    const [type, length] = [readNumber(2), readNumber(4)];
    if (offset + length > bytes.length) throw new UserError(`${name} ends in the middle of a record`);
    yield { type, data: bytes.subarray(offset, offset + length) };
    offset += length;
  }
}

/** An XLWideString, which is text after its length in UTF-16 units, and the offset after it. */
export function stringAt(data: Buffer, offset: number): { text: string; end: number } {
  const length = data.readUInt32LE(offset);
  const end = offset + 4 + (length === NO_STRING ? 0 : length * 2);
  if (end > data.length) throw new UserError("a record of the workbook is too short for its text");
  return { text: data.toString("utf16le", offset + 4, end), end };
}

/** Stands for a record that is not understood. */
export function keyOfRecord({ type, data }: BinaryRecord): string {
  return `${type}:${data.toString("base64")} `;
}
