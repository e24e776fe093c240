/** The lock state, the password's hash and the visibility, which every save encrypts under a new seed. */
export function protectionOf(projectStream: string): string[] {
  const fields = projectStream.matchAll(/^(CMG|DPB|GC)="([\dA-F]*)"/gim);
  return Array.from(
    fields,
    ([, name, hex = ""]) => `${name}=${decrypt(Buffer.from(hex, "hex")).toString("hex")}`,
  );
}

/** [MS-OVBA] 2.4.3: a seed, a version and a key, then some padding, a length and the data. */
function decrypt(bytes: Buffer): Buffer {
  const [seed = 0, , encryptedKey = 0] = bytes;
  const plain = Buffer.alloc(bytes.length);
  let previous = seed ^ encryptedKey;
  for (let index = 3; index < bytes.length; index++) {
    previous = bytes.readUInt8(index) ^ ((bytes.readUInt8(index - 2) + previous) & 0xff);
    plain[index] = previous;
  }
  const padding = (seed & 6) / 2;
  return plain.subarray(3 + padding + 4);
}
