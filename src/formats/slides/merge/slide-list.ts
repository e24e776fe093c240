// This folder has what the merges of pptx and odp share. The way in is `mergeSlideList`, which decides which slides
// the result has, and in what order. shapes.ts pairs the shapes of a slide, and tables.ts says when a table is taken
// whole.
import { type Conflict, type Conflicts, DELETED } from "../../../align/conflicts.ts";
import { type Entity, mergeOrder } from "../../../align/entities.ts";
import { mapSides, otherSide, SIDES, type Side, type Three, type Version } from "../../../align/three.ts";
import { holdingBack, placeOfSlide } from "./conflicts.ts";

export interface SlideFacts<T> {
  /** Whether a side changed anything of a slide, its notes and comments included. */
  isEdited(base: T, slide: T, side: Side): boolean;
  /** The texts of its paragraphs, and of its notes'. */
  linesOf(slide: T, version: Version): string[];
  /** How many links lead to the slide. */
  linksTo(slide: T, version: Version): number;
  titleOf(slide: T, version: Version): string;
}

/** A slide of the result. */
export interface MergedSlide<T> {
  readonly entity: Entity<T>;
  readonly title: string;
  /** The side whose edits keep it, while its deletion by the other side is an open conflict. */
  readonly keptBy?: Side;
  /** That conflict, or else those within the slide. */
  readonly conflicts: Conflict[];
}

/** The slides that the result has, in order. */
export function mergeSlideList<T>(
  slides: Three<readonly T[]>,
  entities: readonly Entity<T>[],
  facts: SlideFacts<T>,
  conflicts: Conflicts,
): MergedSlide<T>[] {
  return orderOf(slides, entities, facts, conflicts).flatMap((entity): MergedSlide<T>[] => {
    const side = entity.ours === undefined ? "theirs" : "ours";
    const [base, slide] = [entity.base, entity[side] as T];
    const kept = { entity, title: facts.titleOf(slide, side), conflicts: [] };
    if (base === undefined || SIDES.every((each) => entity[each] !== undefined)) return [kept];
    const edit = describeEdit(base, slide, side, facts);
    if (edit === undefined) return [];
    const chosen = holdingBack(conflicts, kept.conflicts, () =>
      conflicts.raise({
        place: kept.title,
        ...mapSides((each) => (each === side ? edit : DELETED)),
        isMarked: true,
        key: `the deletion of slide ${slides.base.indexOf(base)}`,
      }),
    );
    if (!chosen) return [{ ...kept, keptBy: side }];
    return chosen === side ? [kept] : [];
  });
}

/** Each slide that the sides moved to different places is a conflict of its own. */
function orderOf<T>(
  slides: Three<readonly T[]>,
  entities: readonly Entity<T>[],
  facts: SlideFacts<T>,
  conflicts: Conflicts,
): readonly Entity<T>[] {
  const { order, movedByBoth } = mergeOrder(slides, entities);
  const wonByTheirs = movedByBoth.filter((entity) => {
    const { ours, theirs } = mapSides(
      (side) => `(moved to be slide ${slides[side].indexOf(entity[side] as T) + 1})`,
    );
    const place = `the place of slide "${facts.titleOf(entity.ours as T, "ours")}"`;
    return conflicts.decide(place, ours, theirs) === "theirs";
  });
  if (wonByTheirs.length === 0) return order;
  const theirOrder = mergeOrder(slides, entities, "theirs").order;
  if (wonByTheirs.length === movedByBoth.length) return theirOrder;
  const mixed = order.filter((entity) => !wonByTheirs.includes(entity));
  theirOrder.forEach((entity, index) => {
    if (!wonByTheirs.includes(entity)) return;
    const previous = theirOrder
      .slice(0, index)
      .findLast((other) => wonByTheirs.includes(other) || !movedByBoth.includes(other));
    mixed.splice(previous ? mixed.indexOf(previous) + 1 : 0, 0, entity);
  });
  return mixed;
}

/** What a side did that shows that it wants the slide, if anything. */
function describeEdit<T>(base: T, slide: T, side: Side, facts: SlideFacts<T>): string | undefined {
  if (!facts.isEdited(base, slide, side))
    return facts.linksTo(slide, side) > facts.linksTo(base, "base") ? "(added a link to it)" : undefined;
  const [before, after] = [facts.linesOf(base, "base"), facts.linesOf(slide, side)];
  const written = after.filter((line) => line.trim() && !before.includes(line));
  const removed = before.filter((line) => line.trim() && !after.includes(line));
  if (written.length) return written.join(" ¶ ");
  return removed.length ? `(removed "${removed.join(" ¶ ")}")` : "(edited its look, pictures or comments)";
}

export function standsTwice<T>({ keptBy, conflicts }: MergedSlide<T>): boolean {
  return !keptBy && conflicts.length > 0;
}

/** The label of each copy of a slide in the result. A slide with no conflict has none. */
export function labelsOf<T>(slide: MergedSlide<T>, { labels }: Conflicts): string[] {
  const { keptBy } = slide;
  if (keptBy) return [`Conflict: ${labels[keptBy]} (${labels[otherSide(keptBy)]} deleted this slide)`];
  return standsTwice(slide) ? SIDES.map((side) => `Conflict: ${labels[side]}`) : [];
}

/** Lists the conflicts that the slides show, each under its slide's number in the result. They keep their keys. */
export function reportSlides<T>(slides: readonly MergedSlide<T>[], { list }: Conflicts): void {
  let number = 1;
  for (const slide of slides) {
    const place = placeOfSlide(number, slide.title);
    for (const conflict of slide.conflicts)
      list.push({ ...conflict, place, isMarked: true, number: list.length + 1 });
    number += standsTwice(slide) ? 2 : 1;
  }
}
