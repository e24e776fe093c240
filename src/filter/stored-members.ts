// The stored form does not record how a member was compressed, so a checkout goes by names and content.
import { isAscii } from "node:buffer";
import { deflateRawSync } from "node:zlib";
import type { ByteSource } from "../support/bytes.ts";
import type { Part } from "../zip/archive.ts";
import { readDirectory, STORED } from "../zip/directory.ts";
import { Budget } from "../zip/limits.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";

export const USDZ_ALIGNMENT = 64;

const STORED_NAMES = [
  /^mimetype$/, // ODF and EPUB readers look for the media type at a fixed offset
  /^DataModel$/, // Power BI stores its compressed database
  /^resources\.arsc$/, // Android maps it into memory
  /^(BOOT|WEB)-INF\/lib(-provided)?\/[^/]+\.jar$/, // Spring Boot reads these in place
  /\.(png|jpe?g|jfif|gif|webp|wdp|jxr|heic|avif|mp[34]|m4[av]|mov|wm[avz]|emz|og[agv]|webm|woff2?|gz|7z)$/i,
];

/** Bytes that start with this much ASCII are text, which always compresses. */
const TEXT_SNIFF = 256;
/** A part is sampled once in each interval, within bounds. */
const SAMPLING = { size: 1024, interval: 64 * 1024, least: 4, most: 32 };
const WORTHWHILE_RATIO = 0.97;

/** By its specification, a usdz package starts with a USD layer, and has every member stored and aligned. */
export function isUsdz(members: readonly { readonly name: string }[]): boolean {
  return /\.usd[ac]?$/i.test(members[0]?.name ?? "");
}

export function staysStored({ name, data }: Part): boolean {
  return hasStoredName(name) || !compresses(data);
}

/** Whether a zip was saved with nothing compressed, perhaps for a reason, and a checkout may not keep it so. */
export function mayComeBackDeflated(zip: ByteSource): boolean {
  const directory = orRefusal(() => readDirectory(zip, new Budget()));
  if (directory instanceof Refusal || isUsdz(directory.entries)) return false;
  return (
    directory.entries.every(({ central }) => central.compressionMethod === STORED) &&
    directory.entries.some(({ name, central }) => central.uncompressedSize > 0 && !hasStoredName(name))
  );
}

function hasStoredName(name: string): boolean {
  return STORED_NAMES.some((pattern) => pattern.test(name));
}

/** Judges by a sample, since deflate is at its slowest on the very data that it cannot shrink. */
function compresses(data: Buffer): boolean {
  if (isAscii(data.subarray(0, TEXT_SNIFF))) return true;
  const sample = sampleOf(data);
  if (isRichInZeros(sample)) return true;
  return (
    deflateRawSync(sample, { level: 1, windowBits: 12, memLevel: 5, chunkSize: 2048 }).length <
    sample.length * WORTHWHILE_RATIO
  );
}

/** Most binary records are, and counting is much quicker than a trial. In compressed data one byte in 256 is zero. */
function isRichInZeros(sample: Buffer): boolean {
  let zeros = 0;
  for (let index = 0; index < sample.length; index++) if (sample[index] === 0) zeros++;
  return zeros > sample.length / 8;
}

function sampleOf(data: Buffer): Buffer {
  const { size, interval, least, most } = SAMPLING;
  if (data.length <= least * size) return data;
  const count = Math.min(Math.max(Math.floor(data.length / interval), least), most);
  const step = Math.floor(data.length / count);
  return Buffer.concat(
    Array.from({ length: count }, (_, index) => data.subarray(index * step, index * step + size)),
  );
}
