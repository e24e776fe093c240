// The merge of parts that are known only by their names, and taken whole.
import type { Conflicts } from "../../align/conflicts.ts";
import { mapThree, type Three, type Version } from "../../align/three.ts";
import type { Part } from "../../zip/archive.ts";
import { vbaKey } from "../vba/project.ts";
import { isVbaProject } from "../vba/recognise.ts";
import { contentDigest } from "./content-digest.ts";

/** Stands for a part that is taken whole or not at all. */
export function opaqueKey(part: Part): string {
  return `${part.kind} ${isVbaProject(part) ? vbaKey(part.data) : contentDigest(part.data)}`;
}

/** The parts for which theirs wins, by name: its version, or undefined where it deleted the part. */
export function partsFromTheirs(
  parts: Three<readonly Part[]>,
  conflicts: Conflicts,
  keyOf: (part: Part, version: Version) => string = opaqueKey,
): Map<string, Part | undefined> {
  const byName = mapThree(parts, (list) => new Map(list.map((part) => [part.name, part])));
  const taken = new Map<string, Part | undefined>();
  for (const name of new Set([...byName.ours.keys(), ...byName.theirs.keys()])) {
    const versions = mapThree(byName, (index) => index.get(name));
    const keys = mapThree(versions, (part, version) => part && keyOf(part, version));
    if (conflicts.choose(name, keys) === "theirs") taken.set(name, versions.theirs);
  }
  return taken;
}
