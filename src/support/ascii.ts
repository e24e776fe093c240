import { type ByteSource, blocksOf } from "./bytes.ts";

/** Text in which to look for ASCII words, whether the bytes are UTF-8 or UTF-16. It costs no check of the encoding. */
export function asciiOf(data: Buffer): string {
  return data.toString("latin1").replaceAll("\0", "");
}

/** Whether bytes of any size hold an ASCII word, in UTF-8 or UTF-16. */
export function holdsWord(source: ByteSource, word: string): boolean {
  // Without its last zero byte, the word matches UTF-16 of either byte order.
  const wide = Buffer.from(word, "utf16le").subarray(0, -1);
  let offset = 0;
  for (const { length } of blocksOf(source)) {
    const block = source.read(offset, length + wide.length);
    if (block.includes(word) || block.includes(wide)) return true;
    offset += length;
  }
  return false;
}
