// The type and size of a picture, from its first bytes.
import { imageSize } from "image-size";
import { shortDigest } from "../../support/digest.ts";

/** PNG, JPEG, GIF, BMP, TIFF, WebP and Photoshop. image-size knows more, but it guesses at some and hangs on others. */
const RASTER_SIGNATURE = /^(89504e47|ffd8ff|47494638|424d|49492a00|4d4d002a|52494646.{8}57454250|38425053)/;
const EMF_SIGNATURE = /^01000000.{72}20454d46/;
const WMF_SIGNATURE = /^d7cdc69a/;
const HEAD_SIZE = 1000;

interface ImageFacts {
  readonly type?: string;
  readonly width: number;
  readonly height: number;
}

/** Such as "png 640×480 1a2b3c4d". Undefined if the bytes are not a picture of a known type. */
export function describeImage(data: Buffer): string | undefined {
  const facts = measureImage(data);
  return facts && `${facts.type} ${facts.width}×${facts.height} ${shortDigest(data)}`;
}

export function measureImage(data: Buffer): ImageFacts | undefined {
  const head = data.toString("hex", 0, 44);
  try {
    if (EMF_SIGNATURE.test(head)) return metafile("emf", (index) => data.readInt32LE(8 + 4 * index));
    if (WMF_SIGNATURE.test(head)) return metafile("wmf", (index) => data.readInt16LE(6 + 2 * index));
    const isSvg = /^(\xef\xbb\xbf)?\s*(?=<).*<svg\s/s.test(data.toString("latin1", 0, HEAD_SIZE));
    return isSvg || RASTER_SIGNATURE.test(head) ? imageSize(data) : undefined;
  } catch {
    return undefined;
  }
}

/** A Windows metafile states its left, top, right and bottom edges. */
function metafile(type: string, edge: (index: number) => number): ImageFacts {
  return { type, width: edge(2) - edge(0), height: edge(3) - edge(1) };
}
