const CHUNK_SIZE = 4096;
const IS_COMPRESSED = 0x8000;
/** Far above any real module, and low enough for a damaged one to do no harm. */
const MAX_CHUNKS = 4096;

/** Undoes the compression of [MS-OVBA] 2.4.1: a signature byte, then chunks that stand alone. */
export function decompress(data: Buffer): Buffer {
  if (data[0] !== 1) throw new Error("a stream is not compressed as VBA is");
  const chunks: Buffer[] = [];
  for (let start = 1; start + 2 <= data.length; ) {
    const header = data.readUInt16LE(start);
    const end = start + (header & 0xfff) + 3;
    const body = data.subarray(start + 2, end);
    if (chunks.push(header & IS_COMPRESSED ? expand(body) : body) > MAX_CHUNKS) {
      throw new Error("a stream is too large");
    }
    start = end;
  }
  return Buffer.concat(chunks);
}

/** Each bit of a flag byte says whether the next token is a plain byte or a copy of earlier output. */
function expand(body: Buffer): Buffer {
  const output = Buffer.alloc(CHUNK_SIZE);
  let [read, written] = [0, 0];
  while (read < body.length) {
    const flags = body.readUInt8(read++);
    for (let bit = 0; bit < 8 && read < body.length; bit++) {
      if (flags & (1 << bit)) {
        const { distance, length } = copyOf(body.readUInt16LE(read), written);
        read += 2;
        for (const end = written + length; written < end; written++) {
          output.writeUInt8(output.readUInt8(written - distance), written);
        }
      } else {
        output.writeUInt8(body.readUInt8(read++), written++);
      }
    }
  }
  return output.subarray(0, written);
}

/** The distance gets as many of the token's bits as it needs to reach the start of the chunk. */
function copyOf(token: number, written: number): { distance: number; length: number } {
  const lengthBits = 16 - Math.max(32 - Math.clz32(written - 1), 4);
  return { distance: (token >> lengthBits) + 1, length: (token & ((1 << lengthBits) - 1)) + 3 };
}
