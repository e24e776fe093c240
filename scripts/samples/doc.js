const TEXT_START = 1024;
/** Where the header of [MS-DOC] keeps these. */
const AT = { version: 0x02, textStart: 0x18, textLength: 0x4c, pieceTableSize: 0x1a6 };

/** The streams of a Word 97 file that has these paragraphs and no formatting. */
export function docStreams(paragraphs) {
  const text = paragraphs.map((paragraph) => `${paragraph}\r`).join("");
  const header = Buffer.alloc(TEXT_START);
  header.write("eca5", "hex");
  header.writeUInt16LE(193, AT.version);
  header.writeUInt32LE(TEXT_START, AT.textStart);
  header.writeUInt32LE(text.length, AT.textLength);

  // One piece: its first and last position in the text, and its place in the stream.
  const table = Buffer.alloc(21);
  table.writeUInt8(2, 0);
  table.writeUInt32LE(16, 1);
  table.writeUInt32LE(text.length, 9);
  table.writeUInt32LE(TEXT_START, 15);
  header.writeUInt32LE(table.length, AT.pieceTableSize);
  return new Map([
    ["WordDocument", Buffer.concat([header, Buffer.from(text, "utf16le")])],
    ["0Table", table],
  ]);
}
