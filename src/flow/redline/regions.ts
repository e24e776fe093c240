import type { Sides } from "../../align/three.ts";

export type Region<T> = { readonly kept: Sides<T> } | { readonly changed: Sides<readonly T[]> };

/** Two lists as their matched pairs and what lies between those. `matches` has the index in theirs for each of ours. */
export function regionsOf<T>({ ours, theirs }: Sides<readonly T[]>, matches: Int32Array): Region<T>[] {
  const regions: Region<T>[] = [];
  let [oldStart, newStart] = [0, 0];
  for (const [index, match] of [...matches, theirs.length].entries()) {
    if (match < 0) continue;
    if (index > oldStart || match > newStart)
      regions.push({
        changed: { ours: ours.slice(oldStart, index), theirs: theirs.slice(newStart, match) },
      });
    if (index < ours.length) regions.push({ kept: { ours: ours[index] as T, theirs: theirs[match] as T } });
    [oldStart, newStart] = [index + 1, match + 1];
  }
  return regions;
}
