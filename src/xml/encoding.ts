import { isAscii, isUtf8 } from "node:buffer";
import { type XmlEncoding, XmlError, type XmlSource } from "./tree.ts";

const HEAD_SIZE = 200;

export function looksLikeXml(data: Buffer): boolean {
  const encoding = utf16Encoding(data) ?? "utf-8";
  return /^\s*<[?!\p{L}_]/u.test(new TextDecoder(encoding).decode(data.subarray(0, HEAD_SIZE)));
}

export function decodeXml(name: string, data: Buffer): XmlSource {
  const encoding = encodingOf(data);
  if (encoding === "utf-8" && isUtf8(data)) {
    return { name, encoding, text: data.toString(isAscii(data) ? "latin1" : "utf8") };
  }
  try {
    return { name, encoding, text: new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(data) };
  } catch {
    throw new XmlError(`${name} is not valid ${encoding}`);
  }
}

/** By the first bytes, or else by the XML declaration. */
export function encodingOf(data: Buffer): XmlEncoding {
  return utf16Encoding(data) ?? declaredEncoding(data);
}

function utf16Encoding(data: Buffer): XmlEncoding | undefined {
  const head = data.toString("hex", 0, 2);
  if (head === "fffe" || head === "3c00") return "utf-16le";
  return head === "feff" || head === "003c" ? "utf-16be" : undefined;
}

function declaredEncoding(data: Buffer): XmlEncoding {
  const declaration = /^<\?xml[^>]*\sencoding\s*=\s*["']([\w-]+)/.exec(data.toString("latin1", 0, HEAD_SIZE));
  const label = declaration?.[1]?.toLowerCase() ?? "utf-8";
  // Some writers declare UTF-16 and then write UTF-8.
  return label.startsWith("utf") ? "utf-8" : label;
}

/** The bytes of `text` in the encoding that `source` had. */
export function encodeXml({ encoding }: Pick<XmlSource, "encoding">, text: string): Buffer {
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  // A legacy code page may lack a character, so the part becomes UTF-8.
  return Buffer.from(encoding === "utf-8" ? text : text.replace(/(encoding\s*=\s*["'])[\w-]+/, "$1UTF-8"));
}

/** `encodeXml` for a text that comes in pieces, of which the first holds the XML declaration. */
export function encodePieces(encoding: XmlEncoding, pieces: Iterable<string>): Buffer {
  const afterDeclaration = encoding.startsWith("utf-16") ? encoding : "utf-8";
  let [data, size] = [Buffer.alloc(0), 0];
  for (const piece of pieces) {
    const bytes = encodeXml({ encoding: size ? afterDeclaration : encoding }, piece);
    if (size + bytes.length > data.length) {
      // Untouched pages cost nothing, whereas joining the pieces at the end would hold every byte twice.
      const larger = Buffer.allocUnsafe(size * 4 + bytes.length);
      data.copy(larger, 0, 0, size);
      data = larger;
    }
    size += bytes.copy(data, size);
  }
  return data.subarray(0, size);
}
