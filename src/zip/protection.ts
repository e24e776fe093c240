import { holdsWord } from "../support/ascii.ts";
import { bufferSource } from "../support/bytes.ts";
import { type Archive, findPart } from "./archive.ts";

const SIGNATURE_PARTS = [
  /^_xmlsignatures\//i, // OOXML
  /^package\/services\/digital-signature\//i, // other OPC packages
  /^META-INF\/[^/]*signature[^/]*$/i, // ODF, EPUB, ASiC
  /^META-INF\/[^/]+\.(SF|RSA|DSA|EC)$/i, // JAR
  /^(AppxSignature\.p7x|\.signature\.p7s)$/i, // MSIX, NuGet
];

/** A signature covers the parts' bytes: the zip may be rewritten, but no part may. */
export function isSigned(archive: Archive): boolean {
  return (
    archive.parts.some(
      ({ name, data }) => data.length > 0 && SIGNATURE_PARTS.some((part) => part.test(name)),
    ) || mentions(archive, "[Content_Types].xml", "digital-signature-xmlsignature")
  );
}

/** A password-protected OpenDocument file is an ordinary zip whose manifest describes the encryption. */
export function hasEncryptedParts(archive: Archive): boolean {
  return mentions(archive, "META-INF/manifest.xml", "encryption-data");
}

function mentions(archive: Archive, partName: string, word: string): boolean {
  const data = findPart(archive, partName)?.data;
  return data !== undefined && holdsWord(bufferSource(data), word);
}
