import { crc32, deflateRawSync } from "node:zlib";

/** Builds a zip field by field, sharing no code with zipdoc, so that a test can make any field wrong. */
export function rawZip(entries, { comment = "", beforeDirectory = "", afterDirectory = "" } = {}) {
  const body = [];
  const directory = [];
  let offset = 0;
  for (const entry of entries) {
    const { local, central } = encodeEntry(entry, offset);
    body.push(local);
    directory.push(central);
    offset += local.length;
  }
  const central = Buffer.concat(directory);
  const [count, start] = [entries.length, offset + beforeDirectory.length];
  const end = [
    u32(0x06054b50),
    u32(0),
    u16(count),
    u16(count),
    u32(central.length),
    u32(start),
    sized(comment),
  ];
  return join([...body, beforeDirectory, central, afterDirectory, ...end, comment]);
}

/** An ordinary deflated zip of `{ name: content }`. */
export function zipOf(parts, options = {}) {
  return rawZip(
    Object.entries(parts).map(([name, data]) => ({
      name,
      data,
      method: name === "mimetype" ? 0 : 8,
      ...options,
    })),
  );
}

function encodeEntry(entry, offset) {
  const {
    name,
    localName = name,
    method = 8,
    mode = 0,
    time = 0x5a216000,
    extra = "",
    comment = "",
    after = "",
  } = entry;
  const data = Buffer.from(entry.data ?? "");
  const packed = entry.packed ?? (method === 8 ? deflateRawSync(data) : data);
  const flags = (entry.flags ?? 0x800) | (entry.descriptor ? 8 : 0);
  const sums = join([u32(entry.crc ?? crc32(data)), u32(packed.length), u32(entry.size ?? data.length)]);
  const common = join([u16(20), u16(flags), u16(method), u32(time)]);
  const localSums = entry.descriptor ? Buffer.alloc(12) : sums;
  const descriptor = entry.descriptor ? join([u32(0x08074b50), sums]) : "";
  const localHeader = [u32(0x04034b50), common, localSums, sized(localName), sized(extra), localName, extra];
  const centralHeader = [
    u32(0x02014b50),
    u16(mode ? 0x314 : 20),
    common,
    sums,
    sized(name),
    sized(extra),
    sized(comment),
  ];
  return {
    local: join([...localHeader, packed, descriptor, after]),
    central: join([
      ...centralHeader,
      u32(0),
      u32(mode * 0x10000),
      u32(entry.offset ?? offset),
      name,
      extra,
      comment,
    ]),
  };
}

const join = (pieces) => Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
const u16 = (value) => Buffer.of(value & 255, value >>> 8);
const u32 = (value) => join([u16(value & 0xffff), u16(value >>> 16)]);
const sized = (field) => u16(Buffer.byteLength(field));
