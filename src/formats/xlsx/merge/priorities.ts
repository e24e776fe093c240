import type { Conflicts } from "../../../align/conflicts.ts";
import { type Entity, identify, type MatchKey } from "../../../align/entities.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  mapVersions,
  otherSide,
  SIDES,
  type Side,
  type Three,
  VERSIONS,
  winnerOf,
} from "../../../align/three.ts";
import type { Package } from "../../../flow/package.ts";
import { PackageEditor } from "../../../flow/package-editor.ts";
import { attributeEdits } from "../../../xml/edits.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { termFor } from "../facts.ts";
import { SettingsMeaning } from "../settings-meaning.ts";
import { allOwnedBy, sheetRootsOf } from "./book.ts";
import { rangesOf } from "./ranges.ts";

type Rule = Entity<XmlElement>;

/**
 * Gives each conditional format one priority in all versions, whose sheets must have the same names and addresses. A new
 * rule renumbers the others, so it is their order that merges.
 */
export function withMergedPriorities(packs: Three<Package>, conflicts: Conflicts): Three<Package> {
  const editors = mapThree(packs, (pack) => new PackageEditor(pack));
  const meanings = mapThree(packs, (pack) => new SettingsMeaning(pack));
  const sheets = mapThree(packs, sheetRootsOf);
  for (const name of sheets.base.keys()) {
    const roots = mapThree(sheets, (byName) => byName.get(name));
    if (!isComplete<XmlElement>(roots)) continue;
    const rules = pairRules(roots, meanings);
    const place = `the order of the conditional formats of the sheet ${name}`;
    const decide = (): Side =>
      conflicts.decide(place, describeOrder(roots.ours), describeOrder(roots.theirs));
    const priorities = mergePriorities(rules, decide);
    for (const version of VERSIONS) {
      const own = new Map(rules.map((rule) => [rule[version], priorities.get(rule)]));
      renumber(editors[version], roots[version], own);
    }
  }
  return mapThree(editors, (editor) => editor.finish());
}

function describeOrder(sheet: XmlElement): string {
  const describe = (rule: XmlElement): string =>
    `${rule.text ? `=${rule.text}` : termFor(rule.attributes.type ?? "")} on ${rangesOf(rule.parent ?? rule)}`;
  return rulesIn(sheet)
    .sort((left, right) => Number(left.attributes.priority) - Number(right.attributes.priority))
    .map(describe)
    .join(", then ");
}

function pairRules(sheets: Three<XmlElement>, meanings: Three<SettingsMeaning>): Rule[] {
  const place = ({ parent }: XmlElement): string | undefined => parent && rangesOf(parent);
  const content: MatchKey<XmlElement> = (rule, version) => {
    const facts = meanings[version].attributesOf(rule).filter((fact) => !fact.startsWith("priority="));
    return [...facts, ...rule.elements().map((child) => meanings[version].keyOf(child))].join();
  };
  const whole: MatchKey<XmlElement> = (rule, version) => `${place(rule)} ${content(rule, version)}`;
  const kindInPlace: MatchKey<XmlElement> = (rule) => `${place(rule)} ${rule.attributes.type}`;
  return identify(mapThree(sheets, rulesIn), { passes: [whole, content, kindInPlace], added: whole });
}

function rulesIn(sheet: XmlElement): XmlElement[] {
  return sheet.descendantsNamed(["cfRule", "x14:cfRule"]).filter(({ attributes }) => attributes.priority);
}

function mergePriorities(rules: readonly Rule[], decide: () => Side): Map<Rule, string | undefined> {
  const renumberers = SIDES.filter((side) =>
    rules.some(({ base, [side]: own }) => own && own.attributes.priority !== base?.attributes.priority),
  );
  if (renumberers.length > 1)
    return new Map(inMergedOrder(rules, decide).map((rule, index) => [rule, `${index + 1}`]));
  const [side = "ours"] = renumberers;
  return new Map(rules.map((rule) => [rule, rule[side]?.attributes.priority]));
}

/** The rules that all versions have go in one side's order. Each other rule follows as many of them as on its side. */
function inMergedOrder(rules: readonly Rule[], decide: () => Side): Rule[] {
  const lists = mapVersions((version) => {
    const priorityOf = (rule: Rule): number => Number(rule[version]?.attributes.priority);
    return rules.filter((rule) => rule[version]).sort((left, right) => priorityOf(left) - priorityOf(right));
  });
  const common = mapThree(lists, (list) => list.filter(isCommon));
  const numbers = new Map(common.base.map((rule, number) => [rule, number]));
  const orders = mapThree(common, (list) => list.map((rule) => numbers.get(rule)).join());
  // A rule that was put between two others has no clear place once those have moved.
  const isWedged = mapSides((side) => {
    const between = lists[side].slice(lists[side].findIndex(isCommon), lists[side].findLastIndex(isCommon));
    return orders.ours !== orders.theirs && between.some(({ base }) => !base);
  });
  const winner = winnerOf(orders);
  const leader = winner && !isWedged[otherSide(winner)] ? winner : decide();

  const ranks = new Map(common[leader].map((rule, index) => [rule, index + 0.5]));
  for (const side of SIDES) {
    let passed = 0;
    for (const rule of lists[side]) {
      if (isCommon(rule)) passed++;
      else if (!ranks.has(rule)) ranks.set(rule, passed);
    }
  }
  return [...ranks].sort(([, left], [, right]) => left - right).map(([rule]) => rule);
}

function isCommon(rule: Rule): boolean {
  return isComplete(rule);
}

/** A pivot table refers to its conditional formats by their priorities. */
function renumber(
  editor: PackageEditor,
  sheet: XmlElement,
  priorities: Map<XmlElement | undefined, string | undefined>,
): void {
  const changes = new Map(rulesIn(sheet).map((rule) => [rule.attributes.priority, priorities.get(rule)]));
  const pivots = allOwnedBy(editor.pack, sheet.source.name, "pivotTable");
  const inPivots = pivots.flatMap((pivot) =>
    pivot.descendantsNamed(["conditionalFormat", "x14:conditionalFormat"]),
  );
  for (const element of [...rulesIn(sheet), ...inPivots]) {
    const priority = priorities.has(element)
      ? priorities.get(element)
      : changes.get(element.attributes.priority);
    if (priority) editor.edit(element, attributeEdits(element, { priority }));
  }
}
