import { CHANGED, type Conflict, type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, mergeOrder } from "../../../align/entities.ts";
import { otherSide, SIDES, type Side, type Three, type Version } from "../../../align/three.ts";

export interface SlideFacts<T> {
  /** Stands for all that a user can edit of a slide, its notes and comments included. */
  contentOf(slide: T, version: Version): string;
  /** How many links lead to the slide. */
  linksTo(slide: T, version: Version): number;
  titleOf(slide: T, version: Version): string;
}

/** A slide of the result. */
export interface MergedSlide<T> {
  readonly entity: Entity<T>;
  readonly title: string;
  /** The side whose edits keep it, though the other side deleted it. */
  readonly keptBy?: Side;
  /** Those within the slide, which it shows by appearing twice. */
  readonly conflicts: Conflict[];
}

/** The slides that the result has, in order. */
export function mergeSlideList<T>(
  slides: Three<readonly T[]>,
  entities: readonly Entity<T>[],
  facts: SlideFacts<T>,
  conflicts: Conflicts,
): MergedSlide<T>[] {
  const { order, disputed } = mergeOrder(slides, entities, conflicts.favoured);
  const merged = order.flatMap((entity): MergedSlide<T>[] => {
    const side = entity.ours === undefined ? "theirs" : "ours";
    const [base, slide] = [entity.base, entity[side] as T];
    const kept = { entity, title: facts.titleOf(slide, side), conflicts: [] };
    if (base === undefined || SIDES.every((each) => entity[each] !== undefined)) return [kept];
    const isWanted =
      facts.contentOf(slide, side) !== facts.contentOf(base, "base") ||
      facts.linksTo(slide, side) > facts.linksTo(base, "base");
    if (!isWanted) return [];
    if (!conflicts.favoured) return [{ ...kept, keptBy: side }];
    return conflicts.favoured === side ? [kept] : [];
  });
  const movedTwice = new Set(disputed);
  for (const { entity, title } of merged)
    if (movedTwice.has(entity))
      conflicts.settle(`the place of slide "${title}"`, "(moved)", "(moved elsewhere)");
  return merged;
}

/** The label of each copy of a slide in the result. A slide with no conflict has none. */
export function labelsOf<T>({ keptBy, conflicts }: MergedSlide<T>): string[] {
  if (keptBy) return [`Conflict: ${keptBy} (${otherSide(keptBy)} deleted this slide)`];
  return conflicts.length ? SIDES.map((side) => `Conflict: ${side}`) : [];
}

/** Lists the conflicts that the slides show, each under its slide's number in the result. */
export function reportSlides<T>(slides: readonly MergedSlide<T>[], conflicts: Conflicts): void {
  let number = 1;
  for (const slide of slides) {
    const place = slide.title ? `slide ${number} "${slide.title}"` : `slide ${number}`;
    const describe = (side: Side): string => (side === slide.keptBy ? CHANGED : DELETED);
    if (slide.keptBy)
      conflicts.raise({ place, ours: describe("ours"), theirs: describe("theirs"), isMarked: true });
    for (const conflict of slide.conflicts) conflicts.raise({ ...conflict, place, isMarked: true });
    number += slide.conflicts.length ? 2 : 1;
  }
}
