// What the extension and `zipdoc hg-process` send each other: a count of fields, then each field's length and bytes.
// Numbers have 32 bits, high byte first. A request is an action, a path and contents; an answer is a status, a message
// for the user and a content.
import { readSome, STDIN, STDOUT, writeFully } from "../support/descriptors.ts";
import { UserError } from "../support/errors.ts";

/** Repositories use a copy of the extension, which may be older than this program. */
export const PROTOCOL = "1";

const NUMBER_SIZE = 4;
const MOST_FIELDS = 5;

/** Undefined once Mercurial has hung up. */
export function readMessage(): Buffer[] | undefined {
  const first = Buffer.alloc(1);
  if (readSome(STDIN, first) === 0) return undefined;
  const count = Buffer.concat([first, readExactly(NUMBER_SIZE - 1)]).readUInt32BE();
  if (count > MOST_FIELDS) throw protocolError("the input is not a request");
  return Array.from({ length: count }, () => readExactly(readExactly(NUMBER_SIZE).readUInt32BE()));
}

export function writeMessage(fields: readonly Buffer[]): void {
  writeNumber(fields.length);
  for (const field of fields) {
    writeNumber(field.length);
    writeFully(STDOUT, field);
  }
}

export function protocolError(detail: string): UserError {
  return new UserError(`hg-process is meant to be run by zipdoc's Mercurial extension: ${detail}`);
}

function readExactly(size: number): Buffer {
  const bytes = Buffer.allocUnsafe(size);
  for (let filled = 0; filled < size; ) {
    const count = readSome(STDIN, bytes, filled);
    if (count === 0) throw protocolError("the input ends in the middle of a request");
    filled += count;
  }
  return bytes;
}

function writeNumber(value: number): void {
  const bytes = Buffer.alloc(NUMBER_SIZE);
  bytes.writeUInt32BE(value);
  writeFully(STDOUT, bytes);
}
