// Settings in a user's words, for the messages of conflicts.
import { DELETED } from "../../../align/conflicts.ts";
import { mapSides, mapThree, type Sides, type Three } from "../../../align/three.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import { factsOf, summaryOf } from "../facts.ts";

/** Beyond this many facts, only those that differ are told. */
const MOST_FACTS = 8;

export function describeSides(
  versions: Three<readonly XmlElement[]>,
  meanings: Three<OfficeMeaning>,
): Sides<string> {
  const facts = mapThree(versions, (elements, version) => {
    const told = elements.flatMap((element) => summaryOf(element, meanings[version]) ?? []);
    return { told, all: elements.flatMap((element) => factsOf(element, meanings[version])) };
  });
  const areTold = facts.ours.told.join() !== facts.theirs.told.join();
  return mapSides((side) => {
    if (versions[side].length === 0) return versions.base.length ? DELETED : "(none)";
    const { told, all } = facts[side];
    if (areTold && told.length === versions[side].length) return told.join("; ");
    if (all.length <= MOST_FACTS) return all.join("; ") || "(the default)";
    const [before, now] = [new Set(facts.base.all), new Set(all)];
    const lost = facts.base.all.filter((fact) => !now.has(fact)).map((fact) => `no ${fact}`);
    const gained = all.filter((fact) => !before.has(fact));
    const changes = [gained, lost, all].find(({ length }) => length) ?? [];
    const rest = changes.length > MOST_FACTS ? [`and ${changes.length - MOST_FACTS} more`] : [];
    return [...changes.slice(0, MOST_FACTS), ...rest].join("; ");
  });
}
