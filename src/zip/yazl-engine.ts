// The build gives yazl this file in place of `buffer-crc32` and `zlib`, for speed.
import { promisify } from "node:util";
import zlib from "node:zlib";
import { checksumOf } from "./checksum.ts";

/** Below this, handing a part to another thread costs more than deflating it. */
const SMALL_PART = 256 * 1024;
const SLICE_SIZE = 1024 * 1024;
const WINDOW_SIZE = 32 * 1024;
/** The end of zlib's window, which holds no matches. */
const LOOKAHEAD = 262;
const LEAST_CHUNK_SIZE = 512;

const deflateInThread = promisify(zlib.deflateRaw);

export const unsigned = checksumOf;

export function deflateRaw(
  data: Buffer,
  options: { level: number },
  done: (error: null, result: Buffer) => void,
): void {
  if (data.length < SMALL_PART) done(null, deflateSmall(data, options.level));
  else deflateInSlices(data, options.level).then((result) => done(null, result));
}

/** Most parts are a few kilobytes, and buffers that fit them are quicker to set up than zlib's default ones. */
function deflateSmall(data: Buffer, level: number): Buffer {
  const bitsNeeded = Math.ceil(Math.log2(data.length + LOOKAHEAD));
  const windowBits = Math.min(bitsNeeded, zlib.constants.Z_MAX_WINDOWBITS);
  const chunkSize = Math.max(data.length >> 1, LEAST_CHUNK_SIZE);
  return zlib.deflateRawSync(data, { level, windowBits, chunkSize });
}

/** Slices that end on a byte boundary join into one deflate stream, so all cores can work on one part. */
async function deflateInSlices(data: Buffer, level: number): Promise<Buffer> {
  const slices: Promise<Buffer>[] = [];
  for (let start = 0; start < data.length; start += SLICE_SIZE) {
    const end = start + SLICE_SIZE;
    slices.push(
      deflateInThread(data.subarray(start, end), {
        level,
        chunkSize: SLICE_SIZE / 4,
        dictionary: start ? data.subarray(start - WINDOW_SIZE, start) : undefined,
        finishFlush: end < data.length ? zlib.constants.Z_SYNC_FLUSH : zlib.constants.Z_FINISH,
      }),
    );
  }
  return Buffer.concat(await Promise.all(slices));
}
