import type { Conflicts } from "../../../align/conflicts.ts";
import { mapThree, type Side, type Three, VERSIONS, type Version, winnerOf } from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { revised } from "../../../flow/package-editor.ts";
import { removal } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { swept } from "../../opc/merge/sweep.ts";
import { graphOf, type Relationship } from "../../opc/relationships.ts";
import { SettingsMeaning } from "../settings-meaning.ts";
import { ownedBy, tabsOf, workbookOf } from "./book.ts";
import { describeSides } from "./describe.ts";

/** A pivot table in one version. */
interface Pivot {
  readonly version: Version;
  readonly link: Relationship;
  readonly table: XmlElement;
  readonly cache: XmlElement;
  /** Two that share one of these are the same table, or rest on the same cache. */
  readonly ties: readonly string[];
}

/**
 * A pivot table refers to the fields and items of its cache by position. So where the sides' caches differ in those, the
 * cache and all its tables must come from one side. They are taken out of the other versions, whose sheets must have
 * the same names and addresses.
 */
export function withPivotsAgreed(packs: Three<Package>, conflicts: Conflicts): Three<Package> {
  const groups = grouped(VERSIONS.flatMap((version) => pivotsIn(packs[version], version)));
  if (groups.length === 0) return packs;
  const meanings = mapThree(packs, (pack) => new SettingsMeaning(pack));
  const losers = groups.flatMap((group) => {
    const pivots = mapThree(packs, (_, version) => group.filter((pivot) => pivot.version === version));
    const winner = winnerAmong(pivots, meanings, conflicts);
    return winner ? group.filter(({ version }) => version !== winner) : [];
  });
  return mapThree(packs, (pack, version) =>
    without(
      pack,
      losers.filter((pivot) => pivot.version === version),
    ),
  );
}

function pivotsIn(pack: Package, version: Version): Pivot[] {
  return tabsOf(pack).flatMap(({ name, part }) =>
    (part === undefined ? [] : graphOf(pack).from(part)).flatMap((link) => {
      const table = link.kind === "pivotTable" ? pack.optionalXml(link.target) : undefined;
      const cache = table && ownedBy(pack, link.target, "pivotCacheDefinition");
      if (!table || !cache) return [];
      const corner = table.child("location")?.attributes.ref?.split(":")[0];
      const ties = [
        `${name}:${table.attributes.name}`,
        `${name}!${corner}`,
        `${version} ${cache.source.name}`,
      ];
      return { version, link, table, cache, ties };
    }),
  );
}

function grouped(pivots: readonly Pivot[]): Pivot[][] {
  let groups: Pivot[][] = [];
  for (const pivot of pivots) {
    const tied = groups.filter((group) =>
      group.some(({ ties }) => ties.some((tie) => pivot.ties.includes(tie))),
    );
    groups = [...groups.filter((group) => !tied.includes(group)), [...tied.flat(), pivot]];
  }
  return groups;
}

/** Undefined if the tables can merge one by one. */
function winnerAmong(
  pivots: Three<readonly Pivot[]>,
  meanings: Three<SettingsMeaning>,
  conflicts: Conflicts,
): Side | undefined {
  const caches = mapThree(pivots, (list) => [...new Set(list.map(({ cache }) => cache))]);
  const items = mapThree(caches, (list, version) =>
    list
      .map((cache) => itemsOf(cache, meanings[version]))
      .sort()
      .join(),
  );
  if (!items.ours || !items.theirs || items.ours === items.theirs) return undefined;
  const roots = mapThree(pivots, (list, version) => [...list.map(({ table }) => table), ...caches[version]]);
  const keys = mapThree(roots, (list, version) =>
    list
      .map(({ source }) => meanings[version].partKey(source.name))
      .sort()
      .join(),
  );
  const winner = winnerOf(keys);
  if (winner) return winner;
  const names = new Set([...pivots.ours, ...pivots.theirs].map(({ table }) => table.attributes.name));
  const { ours, theirs } = describeSides(roots, meanings);
  return conflicts.decide(`the pivot table ${[...names].join(", ")}`, ours, theirs);
}

function itemsOf(cache: XmlElement, meaning: SettingsMeaning): string {
  // The attributes of a list only sum up the records.
  const keys = cache
    .descendants("cacheField")
    .map((field) => [
      field.attributes.name,
      field.elements().map((list) => list.elements().map((item) => meaning.keyOf(item))),
    ]);
  return JSON.stringify(keys);
}

function without(pack: Package, pivots: readonly Pivot[]): Package {
  if (pivots.length === 0) return pack;
  const workbook = workbookOf(pack);
  const caches = new Set<string | undefined>(pivots.map(({ cache }) => cache.source.name));
  const entries = workbook
    .descendants("pivotCache")
    .filter(({ attributes }) =>
      caches.has(graphOf(pack).find(workbook.source.name, attributes["r:id"])?.target),
    );
  const unlinked = revised(pack, (editor) => {
    for (const element of [...entries, ...pivots.map(({ link }) => link.element)])
      editor.edit(element, removal(element));
  });
  return swept(unlinked, pack);
}
