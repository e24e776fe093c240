import { cached, groupBy } from "../../support/collections.ts";
import { digestOf } from "../../support/digest.ts";
import type { Part } from "../../zip/archive.ts";
import type { Package } from "../package.ts";

const partsByDigest = new WeakMap<Package, Map<string, Part[]>>();

/** The first part of `pack` that has the same bytes as `part`. */
export function partWithSameBytes(part: Part, pack: Package): Part | undefined {
  const groups = cached(partsByDigest, pack, () => groupBy(pack.parts, ({ data }) => digestOf(data)));
  return groups.get(digestOf(part.data))?.[0];
}
