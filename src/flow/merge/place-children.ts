import { keepInOrder } from "../../align/sequence.ts";
import { appending, type Edit, insertion, removal, replacement } from "../../xml/edits.ts";
import type { XmlElement } from "../../xml/tree.ts";

const LONGEST_RECORD = 200;

/** One child of a merged element. */
export interface MergedChild {
  readonly markup: string;
  /** The child of ours that it takes the place of. */
  readonly ours?: XmlElement;
  /** The child of theirs that it was imported from. */
  readonly theirs?: XmlElement;
}

/** The edits that turn `current`, some of the children of `parent`, into `merged`. All between them stays. */
export function placeChildren(
  parent: XmlElement,
  current: readonly XmlElement[],
  merged: readonly MergedChild[],
): Edit[] {
  const places = new Map<XmlElement | undefined, number>(current.map((child, place) => [child, place]));
  const staying = keepInOrder(Int32Array.from(merged, ({ ours }) => places.get(ours) ?? -1));
  const kept = new Set(staying);
  const edits = current.filter((_, place) => !kept.has(place)).map(removal);
  const hasOthers = parent.elements().length > current.length;

  let arriving: MergedChild[] = [];
  function arrive(before: XmlElement | undefined, after: XmlElement | undefined): void {
    const markup = arriving.map((child) => child.markup).join("");
    if (!markup) return;
    const next = hasOthers ? firstFollower(parent, after, before, arriving[0]?.theirs) : before;
    edits.push(next ? insertion(next.start, markup) : appending(parent, markup));
  }
  let previous: XmlElement | undefined;
  merged.forEach((child, index) => {
    if (staying[index] === -1 || !child.ours) {
      arriving.push(child);
      return;
    }
    arrive(child.ours, previous);
    if (child.markup !== child.ours.markup) edits.push(replacement(child.ours, child.markup));
    [arriving, previous] = [[], child.ours];
  });
  arrive(undefined, previous);
  return edits;
}

/** Children that take no part in the merge still have their place in the schema. Theirs shows which come later. */
function firstFollower(
  parent: XmlElement,
  after: XmlElement | undefined,
  before: XmlElement | undefined,
  newcomer: XmlElement | undefined,
): XmlElement | undefined {
  // A long list is a flow of blocks, in which any place will do.
  if (!newcomer?.parent || parent.children.length > LONGEST_RECORD) return before;
  const theirSiblings = newcomer.parent.elements();
  const follows = ({ name }: XmlElement): boolean =>
    (theirSiblings.find((sibling) => sibling.name === name)?.start ?? 0) > newcomer.start;
  const between = parent
    .elements()
    .filter(({ start }) => start >= (after?.end ?? 0) && start < (before?.start ?? parent.end));
  return between.find(follows) ?? before;
}
