import { cached, groupBy } from "../support/collections.ts";
import { keepInOrder } from "./sequence.ts";
import { pairSimilar } from "./similarity.ts";
import { isComplete, mapSides, mapThree, SIDES, type Side, type Three, type Version } from "./three.ts";

/** One slide, style or part through a merge. It is missing from the versions that do not have it. */
export type Entity<T> = Partial<Record<Version, T>>;

/** The side that still has what the other side deleted. */
export function soleKeeperOf<T>(entity: Entity<T>): Side | undefined {
  const keepers = SIDES.filter((side) => entity[side] !== undefined);
  return entity.base !== undefined && keepers.length === 1 ? keepers[0] : undefined;
}

/** Something about an item that may survive an edit. Undefined if the item has none. */
export type MatchKey<T> = (item: T, version: Version) => string | undefined;

/** Equal for items that agree in all of these, and have them all. */
export function allOf<T>(...matchKeys: MatchKey<T>[]): MatchKey<T> {
  return (item, version) => {
    const values = matchKeys.map((matchKey) => matchKey(item, version));
    return values.includes(undefined) ? undefined : values.join("\0");
  };
}

export interface Identification<T> {
  /** Tried in order on the items not yet paired with the base: by an equal key, or by a similar text. */
  readonly passes: readonly (MatchKey<T> | { readonly similar: MatchKey<T> })[];
  /** Two items that the sides added are one if they agree in this. */
  readonly added: MatchKey<T>;
}

/** Works out which items of three lists are versions of one another, wherever they stand. */
export function identify<T>(items: Three<readonly T[]>, { passes, added }: Identification<T>): Entity<T>[] {
  const entities = new Map(items.base.map((item): [T, Entity<T>] => [item, { base: item }]));
  const newcomers: Record<Side, T[]> = { ours: [], theirs: [] };
  for (const side of SIDES) {
    let [unpairedBase, unpaired] = [[...items.base], [...items[side]]];
    for (const pass of passes) {
      if (unpairedBase.length === 0 || unpaired.length === 0) break;
      const pairs = pairUp(unpairedBase, unpaired, pass, ["base", side]);
      for (const [base, item] of pairs) cached(entities, base, () => ({}) as Entity<T>)[side] = item;
      const paired = new Set(pairs.values());
      unpairedBase = unpairedBase.filter((item) => !pairs.has(item));
      unpaired = unpaired.filter((item) => !paired.has(item));
    }
    newcomers[side] = unpaired;
  }
  const twins = pairUp(newcomers.ours, newcomers.theirs, added, ["ours", "theirs"]);
  const paired = new Set(twins.values());
  return [
    ...entities.values(),
    ...newcomers.ours.map((ours) => ({ ours, theirs: twins.get(ours) })),
    ...newcomers.theirs.filter((item) => !paired.has(item)).map((theirs) => ({ theirs })),
  ];
}

function pairUp<T>(
  left: readonly T[],
  right: readonly T[],
  pass: Identification<T>["passes"][number],
  [leftVersion, rightVersion]: readonly [Version, Version],
): Map<T, T> {
  const pairs = new Map<T, T>();
  if (typeof pass === "function") {
    const waiting = groupBy(right.toReversed(), (item) => pass(item, rightVersion));
    waiting.delete(undefined);
    for (const item of left) {
      const partner = waiting.get(pass(item, leftVersion))?.pop();
      if (partner !== undefined) pairs.set(item, partner);
    }
    return pairs;
  }
  const textsOf = (items: readonly T[], version: Version): string[] =>
    items.map((item) => pass.similar(item, version) ?? "");
  pairSimilar(textsOf(left, leftVersion), textsOf(right, rightVersion)).forEach((match, index) => {
    if (match >= 0) pairs.set(left[index] as T, right[match] as T);
  });
  return pairs;
}

export interface MergedOrder<T> {
  readonly order: Entity<T>[];
  /** What both sides moved, to different places. The favoured side, or else ours, decides its place. */
  readonly movedByBoth: Entity<T>[];
}

/** Orders all entities that a side has: as ours does, with the additions and moves of theirs. */
export function mergeOrder<T>(
  items: Three<readonly T[]>,
  entities: readonly Entity<T>[],
  favoured?: Side,
): MergedOrder<T> {
  const lists = mapThree(items, (list, version) => {
    const byItem = new Map(entities.map((entity) => [entity[version], entity]));
    return list.flatMap((item) => byItem.get(item) ?? []);
  });
  const common = mapThree(lists, (list) => list.filter(isComplete));
  const agree = common.ours.every((entity, index) => entity === common.theirs[index]);
  const moves = mapSides((side) => (agree ? new Set() : movedIn(common[side], common.base)));
  const movedByBoth = common.base.filter((entity) => moves.ours.has(entity) && moves.theirs.has(entity));
  const followsTheirs = (entity: Entity<T>): boolean =>
    entity.ours === undefined ||
    (moves.theirs.has(entity) && (!moves.ours.has(entity) || favoured === "theirs"));

  // Each run of theirs goes after the last item before it that stays put, and after what ours added there.
  const runs = new Map<Entity<T> | undefined, Entity<T>[]>();
  const isAnchor = (entity: Entity<T>): boolean =>
    entity.theirs !== undefined && !followsTheirs(entity) && !moves.ours.has(entity);
  let anchor: Entity<T> | undefined;
  for (const entity of lists.theirs) {
    if (followsTheirs(entity)) cached(runs, anchor, () => []).push(entity);
    else if (isAnchor(entity)) anchor = entity;
  }
  const order: Entity<T>[][] = [];
  let pending = runs.get(undefined) ?? [];
  for (const entity of lists.ours.filter((candidate) => !followsTheirs(candidate))) {
    if (isAnchor(entity)) {
      order.push(pending);
      pending = runs.get(entity) ?? [];
    }
    order.push([entity]);
  }
  return { order: [...order, pending].flat(), movedByBoth };
}

/** The fewest items whose moves turn `before` into `after`. */
function movedIn<T>(after: readonly T[], before: readonly T[]): Set<T> {
  const places = new Map(before.map((item, place) => [item, place]));
  const kept = keepInOrder(Int32Array.from(after, (item) => places.get(item) ?? -1));
  return new Set(after.filter((_, index) => kept[index] === -1));
}
