import { crc32, deflateSync } from "node:zlib";

/** A square PNG of one colour, given as 0xRRGGBB. */
export function png(colour = 0, side = 8) {
  const header = Buffer.concat([u32(side), u32(side), Buffer.of(8, 2, 0, 0, 0)]);
  const row = Buffer.concat([Buffer.of(0), Buffer.alloc(3 * side, u32(colour).subarray(1))]);
  const pixels = deflateSync(Buffer.alloc(side * row.length, row), { level: 0 });
  const chunks = [chunk("IHDR", header), chunk("IDAT", pixels), chunk("IEND", Buffer.alloc(0))];
  return Buffer.concat([Buffer.from("89504e470d0a1a0a", "hex"), ...chunks]);
}

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([u32(data.length), body, u32(crc32(body))]);
}

function u32(value) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
