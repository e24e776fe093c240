import { isAscii, isUtf8 } from "node:buffer";
import { type XmlEncoding, XmlError, type XmlSource } from "./tree.ts";

const HEAD_SIZE = 200;

export function looksLikeXml(data: Buffer): boolean {
  const encoding = utf16Encoding(data) ?? "utf-8";
  return /^\s*<[?!\p{L}_]/u.test(new TextDecoder(encoding).decode(data.subarray(0, HEAD_SIZE)));
}

export function decodeXml(name: string, data: Buffer): XmlSource {
  const encoding = utf16Encoding(data) ?? declaredEncoding(data);
  if (encoding === "utf-8" && isUtf8(data)) {
    return { name, encoding, text: data.toString(isAscii(data) ? "latin1" : "utf8") };
  }
  try {
    return { name, encoding, text: new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(data) };
  } catch {
    throw new XmlError(`${name} is not valid ${encoding}`);
  }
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
export function encodeXml({ encoding }: XmlSource, text: string): Buffer {
  if (encoding === "utf-16le") return Buffer.from(text, "utf16le");
  if (encoding === "utf-16be") return Buffer.from(text, "utf16le").swap16();
  // A legacy code page may lack a character, so the part becomes UTF-8.
  return Buffer.from(encoding === "utf-8" ? text : text.replace(/(encoding\s*=\s*["'])[\w-]+/, "$1UTF-8"));
}
