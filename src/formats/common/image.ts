import { imageSize } from "image-size";
import { shortDigest } from "../../support/digest.ts";

/** Such as "png 640×480 1a2b3c4d". Undefined if the bytes are not a picture of a known type. */
export function describeImage(data: Buffer): string | undefined {
  try {
    const { type, width, height } = imageSize(data);
    return `${type} ${width}×${height} ${shortDigest(data)}`;
  } catch {
    return undefined;
  }
}
