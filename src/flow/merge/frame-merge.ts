import { mapThree, SIDES, type Three, winnerOf } from "../../align/three.ts";
import { edited, replacement } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";
import type { Meaning } from "../meaning.ts";
import type { ElementMerger } from "./element-merger.ts";
import { inside } from "./importer.ts";

/**
 * Takes a frame whole from one side, and merges each element named `contentName` in it.
 * Undefined if both sides changed the frame, or if its contents cannot be paired.
 */
export function mergeFrame(
  tree: ElementMerger,
  frames: Three<XmlElement>,
  contentName: string,
): string | undefined {
  const { meanings, importer, conflicts } = tree.profile;
  const contents = mapThree(frames, (frame) => contentsOf(frame, contentName));
  if (SIDES.some((side) => contents[side].length !== contents.base.length)) return undefined;
  const keys = mapThree(frames, (frame, version) => keyAround(frame, contentName, meanings[version]));
  const side = winnerOf(keys);
  if (!side) return undefined;
  // Contents are paired by position, which a change to a frame with several may have swapped.
  const shown = contents[side].filter((content) => !isCopy(content, meanings[side]));
  if (keys[side] !== keys.base && shown.length > 1) return undefined;

  const edits = contents[side].map((content, index) => {
    const versions = mapThree(contents, (list) => list[index] as XmlElement);
    return replacement(
      content,
      shown.includes(content) ? tree.merge(versions) : conflicts.inCopy(() => tree.merge(versions)),
    );
  });
  const { ours, theirs } = frames;
  return side === "ours"
    ? edited(ours, edits)
    : importer.markupOf(theirs, inside(ours.parent ?? ours), edits);
}

function contentsOf(element: XmlElement, contentName: string): XmlElement[] {
  if (element.name === contentName) return [element];
  return element.elements().flatMap((child) => contentsOf(child, contentName));
}

function keyAround(element: XmlElement, contentName: string, meaning: Meaning): string {
  if (element.name === contentName) return contentName;
  if (meaning.isNoise(element)) return "";
  return meaning.keyWith(element, (child) => keyAround(child, contentName, meaning));
}

/** What a frame repeats for older readers counts as noise, but has to stay in step. */
function isCopy({ parent }: XmlElement, meaning: Meaning): boolean {
  return parent !== undefined && (meaning.isNoise(parent) || isCopy(parent, meaning));
}
