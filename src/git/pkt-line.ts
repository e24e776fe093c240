// git's pkt-line format, which frames the filter protocol. See gitprotocol-common(5).
import { type ByteSource, blocksOf } from "../support/bytes.ts";
import { readSome, writeFully } from "../support/descriptors.ts";
import { UserError } from "../support/errors.ts";
import { decodePath, encodePath } from "../support/paths.ts";

const HEADER_SIZE = 4;
/** The longest pkt-line that git allows, with its header. */
const MAX_PACKET_SIZE = 65_520;
const BUFFER_SIZE = 4 * MAX_PACKET_SIZE;

/** Reads git's packets: four hex digits of length, then the payload. A flush packet, 0000, ends a list. */
export class PacketReader {
  readonly #descriptor: number;
  readonly #buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  #start = 0;
  #end = 0;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  /** Waits for more input, and says whether git hung up instead. */
  isAtEnd(): boolean {
    return !this.#fill(1);
  }

  readLines(): string[] {
    const lines: string[] = [];
    this.readList((payload) => lines.push(decodePath(payload).replace(/\n$/, "")));
    return lines;
  }

  /** Each payload is valid only during its call. */
  readList(onPayload: (payload: Buffer) => void): void {
    for (;;) {
      const header = this.#take(HEADER_SIZE).toString("latin1");
      const length = /^[0-9a-f]{4}$/i.test(header) ? Number.parseInt(header, 16) : -1;
      if (length === 0) return;
      if (length < HEADER_SIZE || length > MAX_PACKET_SIZE)
        throw protocolError(`bad packet length "${header}"`);
      onPayload(this.#take(length - HEADER_SIZE));
    }
  }

  #take(count: number): Buffer {
    if (!this.#fill(count)) throw protocolError("the input ends in the middle of a request");
    this.#start += count;
    return this.#buffer.subarray(this.#start - count, this.#start);
  }

  #fill(count: number): boolean {
    if (this.#end - this.#start >= count) return true;
    this.#end = this.#buffer.copy(this.#buffer, 0, this.#start, this.#end);
    this.#start = 0;
    while (this.#end < count) {
      const received = readSome(this.#descriptor, this.#buffer, this.#end);
      if (received === 0) return false;
      this.#end += received;
    }
    return true;
  }
}

/** Gathers packets, so that a small answer costs one system call. Nothing is sure to be written before `send`. */
export class PacketWriter {
  readonly #descriptor: number;
  readonly #buffer = Buffer.allocUnsafe(BUFFER_SIZE);
  #length = 0;

  constructor(descriptor: number) {
    this.#descriptor = descriptor;
  }

  lines(lines: readonly string[]): this {
    return this.#list(lines.map((line) => encodePath(`${line}\n`)));
  }

  content(source: ByteSource): this {
    return this.#list(blocksOf(source, MAX_PACKET_SIZE - HEADER_SIZE));
  }

  send(): void {
    writeFully(this.#descriptor, this.#buffer.subarray(0, this.#length));
    this.#length = 0;
  }

  #list(payloads: Iterable<Buffer>): this {
    for (const payload of payloads) {
      this.#header(HEADER_SIZE + payload.length);
      this.#length += payload.copy(this.#buffer, this.#length);
    }
    this.#header(0);
    return this;
  }

  #header(packetSize: number): void {
    if (this.#length + HEADER_SIZE + packetSize > BUFFER_SIZE) this.send();
    this.#length += this.#buffer.write(packetSize.toString(16).padStart(HEADER_SIZE, "0"), this.#length);
  }
}

export function protocolError(detail: string): UserError {
  return new UserError(`filter-process is meant to be run by git: ${detail}`);
}
