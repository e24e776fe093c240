import type { Label } from "../../flow/flow-profile.ts";
import { shortDigest } from "../../support/digest.ts";
import { extensionOf } from "../../support/paths.ts";
import type { Part } from "../../zip/archive.ts";
import { describeImage } from "./image.ts";

/** `picture` is a part, or the address of a picture that the document only links to. */
export function imageLabel(description: string, picture: Part | string | undefined): Label {
  const alt = description.trim().replace(/\s+/g, " ");
  if (typeof picture !== "object") return { kind: "image", text: `![${alt}](${picture ?? "missing"})` };
  const facts = describeImage(picture.data) ?? `${extensionOf(picture.name)} ${shortDigest(picture.data)}`;
  return { kind: "image", text: `![${alt}](${facts})`, image: picture.data };
}
