// Compound files, as [MS-CFB] describes: a file system in one file, which holds VBA projects and Office 97–2003
// documents. The way in is `readStreams`.
import CFB from "cfb";

const HEADER_FAT_SECTORS = { offset: 76, count: 109 };
const ENTRY_SIZE = 128;
const MAX_ENTRIES = 20_000;
/** Where a directory entry names its two siblings and its first child. */
const LINK_OFFSETS = [68, 72, 76];
const MINI_STREAM_LIMIT = 4096;
const END_OF_CHAIN = -2;
const STREAM_TYPE = 2;

/** The streams of a compound file by path, such as "VBA/dir". Throws if it is damaged. */
export function readStreams(data: Buffer): Map<string, Buffer> {
  const { FileIndex, FullPaths } = parse(data);
  const rootLength = FullPaths[0]?.length;
  const streams = new Map<string, Buffer>();
  FileIndex.forEach(({ type, content }, index) => {
    if (type === STREAM_TYPE)
      streams.set(FullPaths[index]?.slice(rootLength) ?? "", Buffer.from(content ?? []));
  });
  return streams;
}

export function writeStreams(streams: Iterable<readonly [string, Buffer]>): Buffer {
  const file = CFB.utils.cfb_new();
  for (const [path, content] of streams) CFB.utils.cfb_add(file, path, content);
  return CFB.write(file, { type: "buffer" });
}

function parse(data: Buffer): CFB.CFB$Container {
  try {
    return CFB.parse(checkedCopy(data));
  } catch (error) {
    // cfb trusts the offsets in a file, so it meets a wrong one as a fault of its own.
    if (error instanceof TypeError || error instanceof RangeError)
      throw new Error("its tables point to what is not there", { cause: error });
    throw error;
  }
}

/** cfb follows links without looking for circles, so the links are followed here first, at a bounded cost. */
function checkedCopy(data: Buffer): Buffer {
  const sectors = new Sectors(data);
  const directoryStart = data.readInt32LE(48);
  // cfb copies the chain from each sector that it has not met yet, starting at the directory.
  const met = new Set<number>();
  for (let step = 0; step < sectors.count; step++) {
    const start = (directoryStart + step) % sectors.count;
    if (!met.has(start)) for (const sector of sectors.chain(start)) met.add(sector);
  }

  const entries = sectors.chain(directoryStart).flatMap((sector) => sectors.entriesIn(sector));
  if (entries.length > MAX_ENTRIES) throw new Error("its directory is too large");
  const reached = reachedFromRoot(entries);
  for (const entry of entries) {
    // A deleted entry may still hold links.
    if (!reached.has(entry)) entry.fill(0).fill(0xff, 68, 80);
    else if (entry.readInt32LE(120) >= MINI_STREAM_LIMIT) sectors.chain(entry.readInt32LE(116));
  }
  return sectors.copy;
}

function reachedFromRoot(entries: readonly Buffer[]): Set<Buffer> {
  const reached = new Set(entries.slice(0, 1));
  for (const entry of reached) {
    for (const index of LINK_OFFSETS.map((offset) => entry.readInt32LE(offset))) {
      if (index === -1) continue;
      const next = entries[index];
      if (!next || reached.has(next)) throw new Error("its directory is not a tree");
      reached.add(next);
    }
  }
  return reached;
}

class Sectors {
  readonly copy: Buffer;
  readonly count: number;
  readonly #size: number;
  /** The sectors of the table that gives each sector's successor. */
  readonly #table: number[] = [];
  #stepsLeft: number;

  constructor(data: Buffer) {
    if (data.length < 1024) throw new Error("it is cut short");
    this.copy = Buffer.from(data);
    this.#size = data.readUInt16LE(26) === 4 ? 4096 : 512;
    this.count = Math.ceil(data.length / this.#size) - 1;
    this.#stepsLeft = 8 * this.count + 20_000;
    this.#addToTable(data.subarray(HEADER_FAT_SECTORS.offset), HEADER_FAT_SECTORS.count);
    const extensions = data.readUInt32LE(72);
    if (extensions > this.count / 100) throw new Error("its header is wrong");
    let sector = data.readInt32LE(68);
    if (extensions > 0 && this.#table.some((entry) => entry < 0)) throw new Error("its header is wrong");
    // Some writers leave a zero here, which cfb would take for a sector of the list.
    if (extensions === 0) this.copy.writeInt32LE(END_OF_CHAIN, 68);
    for (let left = extensions; left > 0 && sector >= 0; left--) {
      this.#addToTable(this.#bytesOf(sector), this.#size / 4 - 1);
      sector = this.#bytesOf(sector).readInt32LE(this.#size - 4);
    }
  }

  chain(start: number): number[] {
    const chain: number[] = [];
    for (let sector = start; sector >= 0; sector = this.#after(sector)) {
      if (sector >= this.count) throw new Error("it is cut short");
      if (--this.#stepsLeft < 0) throw new Error("its sectors run in a circle");
      chain.push(sector);
    }
    return chain;
  }

  entriesIn(sector: number): Buffer[] {
    const bytes = this.#bytesOf(sector);
    return Array.from({ length: bytes.length / ENTRY_SIZE }, (_, index) =>
      bytes.subarray(index * ENTRY_SIZE, (index + 1) * ENTRY_SIZE),
    );
  }

  #addToTable(list: Buffer, count: number): void {
    for (let index = 0; index < count; index++) this.#table.push(list.readInt32LE(4 * index));
  }

  #after(sector: number): number {
    const tableSector = this.#table[Math.floor((4 * sector) / this.#size)];
    if (tableSector === undefined || tableSector < 0) return END_OF_CHAIN;
    return this.#bytesOf(tableSector).readInt32LE((4 * sector) % this.#size);
  }

  #bytesOf(sector: number): Buffer {
    if (sector >= this.count) throw new Error("it is cut short");
    return this.copy.subarray((sector + 1) * this.#size, (sector + 2) * this.#size);
  }
}
