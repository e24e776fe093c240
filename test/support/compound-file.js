/** Enough of a password-protected Office file to be recognised as one. */
export function passwordProtectedOffice() {
  const bytes = Buffer.alloc(2048);
  bytes.write("d0cf11e0a1b11ae1", "hex");
  bytes.write("EncryptedPackage", 640, "utf16le");
  return bytes;
}
