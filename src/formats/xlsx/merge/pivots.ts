import { mapThree, SIDES, type Side, winnerOf } from "../../../align/three.ts";
import { groupBy } from "../../../support/collections.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import type { OfficeMerge } from "../../opc/merge/office-merge.ts";
import type { PartEntity } from "../../opc/merge/parts.ts";
import { describeSides } from "./describe.ts";

/**
 * A pivot table cites the fields and items of its cache by position. So where the sides' caches differ in those, the
 * cache and all its tables must come from one side. Gives that side for each such part, by its name in ours.
 */
export function pivotSides({ parts, meanings, conflicts }: OfficeMerge): Map<string | undefined, Side> {
  const holderOf = ({ ours }: PartEntity): Side => (ours ? "ours" : "theirs");
  const nameOf = (table: PartEntity): string | undefined =>
    meanings[holderOf(table)].pack.optionalXml(table[holderOf(table)])?.attributes.name;
  const cacheOf = (table: PartEntity): PartEntity | undefined => {
    const side = holderOf(table);
    const [cache = ""] = meanings[side].graph.targets(table[side] ?? "", "pivotCacheDefinition");
    return parts.of(cache, side);
  };
  const kept = parts.all.filter(
    ({ kind, base, ours, theirs }) => kind === "pivotTable" && (!base || (ours && theirs)),
  );

  const sides = new Map<string | undefined, Side>();
  for (const [cache, tables] of groupBy(kept, cacheOf)) {
    const [ours, theirs] = SIDES.map((side) => cache?.[side] && itemsOf(cache[side], meanings[side]));
    if (!cache || !ours || !theirs || ours === theirs) continue;
    const group = [cache, ...tables];
    const keys = mapThree(meanings, (meaning, version) =>
      group.map(({ [version]: name }) => name && meaning.partKey(name)).join(),
    );
    const roots = mapThree(meanings, ({ pack }, version) =>
      group.flatMap((part) => pack.optionalXml(part[version]) ?? []),
    );
    const settle = (): Side => {
      const told = describeSides(roots, meanings);
      return conflicts.settle(`the pivot table ${tables.map(nameOf).join(", ")}`, told.ours, told.theirs);
    };
    const side = winnerOf(keys) ?? settle();
    const stranded = tables.find((table) => !table[side]);
    if (stranded)
      throw new Error(`the new pivot table ${nameOf(stranded)} rests on data that the other side refreshed`);
    for (const part of group) sides.set(part.ours, side);
  }
  return sides;
}

function itemsOf(cache: string, meaning: OfficeMeaning): string {
  const fields = meaning.pack.xml(cache).descendants("cacheField");
  // The attributes of a list only sum up the records.
  const keys = fields.map((field) => [
    field.attributes.name,
    field.elements().map((list) => list.elements().map((item) => meaning.keyOf(item))),
  ]);
  return JSON.stringify(keys);
}
