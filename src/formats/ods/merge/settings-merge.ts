import { DELETED } from "../../../align/conflicts.ts";
import type { MatchKey } from "../../../align/entities.ts";
import {
  mapSides,
  mapThree,
  otherSide,
  SIDES,
  type Side,
  type Three,
  VERSIONS,
} from "../../../align/three.ts";
import type { MergedChild } from "../../../flow/merge/place-children.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import { setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { TreeMerge } from "../../../flow/merge/tree-merge.ts";
import { inWords } from "../../../flow/named-settings.ts";
import { words } from "../../../flow/vocabulary.ts";
import { countsFromOldStart } from "../../../sheet/plan/range-starts.ts";
import { newElement } from "../../../xml/edits.ts";
import { parseElement } from "../../../xml/parse.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { countedFromStart, DATABASE_RANGE, identityOf, onlyRemembersSort } from "../database-ranges.ts";
import { referenceKind } from "../formula.ts";
import { describeSetting, inA1 } from "../styles/rules.ts";
import { TARGET } from "./place-of.ts";

/** What ODF's schema puts before the sheets, or before a sheet's columns. All else stands after them. */
const LEADING = words(`
  table:tracked-changes text:variable-decls text:sequence-decls text:user-field-decls text:dde-connection-decls
  table:calculation-settings table:content-validations table:label-ranges table:title table:desc table:table-source
  office:dde-source table:scenario loext:table-protection table:table-protection office:forms table:shapes`);
const BY_TAG: MergeRule = { ...setBy(({ name }) => name), order: [...LEADING, "*"] };
const NAMED_LISTS = words("table:named-expressions table:data-pilot-tables");
/** A file leaves out a list that would be empty. */
const LISTS = [...NAMED_LISTS, "table:database-ranges", "calcext:conditional-formats", "table:shapes"];
/** What has a base cell means nothing without it. */
const INDIVISIBLE = new Set(
  words(
    "table:named-range table:named-expression calcext:condition style:map table:data-pilot-table table:tracked-changes",
  ),
);
const EMPTY_ELEMENT = /^<[^>]*(\/>|>\s*<\/[^>]*>)$/;

/** Merges all of a workbook but its cells, and tells of conflicts in a user's words. */
export class SettingsMerge extends TreeMerge {
  ruleFor(parent: XmlElement): MergeRule | undefined {
    const { name } = parent;
    if (INDIVISIBLE.has(name) || onlyRemembersSort(parent)) return WHOLE;
    if (name === "table:database-ranges") return setBy(identityOf);
    if (NAMED_LISTS.includes(name)) return setBy(({ attributes }) => attributes["table:name"] ?? "");
    const { meanings } = this.profile;
    const key: MatchKey<XmlElement> = (element, version) => meanings[version].keyOf(element);
    const inner: MatchKey<XmlElement> = (element, version) =>
      element
        .elements()
        .map((child) => key(child, version))
        .join();
    const knownBy = (...passes: MatchKey<XmlElement>[]): MergeRule => ({
      kind: "set",
      identity: { passes: [key, ...passes], added: key },
    });
    if (name === "calcext:conditional-formats") return knownBy(({ attributes }) => attributes[TARGET], inner);
    if (name === "table:shapes")
      return knownBy(
        ({ attributes }) => attributes["draw:name"],
        inner,
        (shape) => shape.name,
      );
    return undefined;
  }

  override merge(elements: Three<XmlElement>): string {
    const { ours } = elements;
    if (ours.name !== DATABASE_RANGE || !countsFromOldStart(mapThree(elements, countedFromStart)))
      return super.merge(elements);
    return this.conflict(
      mapThree(elements, (element) => [element]),
      ours.parent ?? ours,
    );
  }

  /** Merges the children of `parents` that are settings, and puts `middle` between those that lead and the rest. */
  around(
    middle: readonly MergedChild[],
    parents: Three<XmlElement>,
    isSetting: (child: XmlElement) => boolean,
    mergedApart: readonly MergedChild[] = [],
  ): MergedChild[] {
    const lists = LISTS.filter(
      (name) => VERSIONS.filter((version) => parents[version].child(name)).length > 1,
    );
    const settings = mapThree(parents, (parent) => [
      ...parent.elements().filter(isSetting),
      ...lists.filter((name) => !parent.child(name)).map((name) => emptyList(name, parents.ours)),
    ]);
    const isKept = ({ ours, markup }: MergedChild): boolean =>
      !ours ||
      !LISTS.includes(ours.name) ||
      !EMPTY_ELEMENT.test(markup) ||
      (parents.ours.children.includes(ours) && ours.markup === markup);
    const merged = [...this.mergeChildren(settings, parents.ours, BY_TAG).filter(isKept), ...mergedApart];
    const leading = merged
      .filter((child) => rankOf(child) >= 0)
      .sort((left, right) => rankOf(left) - rankOf(right));
    return [...leading, ...middle, ...merged.filter((child) => rankOf(child) < 0)];
  }

  override conflict(versions: Three<readonly XmlElement[]>, parent: XmlElement, neighbour = parent): string {
    const side = this.#sideOf(versions, neighbour);
    return versions[side].map((element) => this.take(side, element, parent).markup).join("");
  }

  #sideOf(versions: Three<readonly XmlElement[]>, neighbour: XmlElement): Side {
    const idle = SIDES.findLast((side) => [...versions.base, ...versions[side]].every(onlyRemembersSort));
    const isAboutSorts = Object.values(versions).flat().some(onlyRemembersSort);
    if (idle && isAboutSorts) return otherSide(idle);
    const { ours, theirs } = mapSides((side) => {
      if (versions[side].length === 0) return versions.base.length ? DELETED : "(nothing)";
      return versions[side].map(describe).join("; ");
    });
    return super.decide(versions.ours[0] ?? versions.theirs[0] ?? neighbour, ours, theirs);
  }

  override decide(near: XmlElement, ours: string, theirs: string): Side {
    return super.decide(near, attributeInWords(ours), attributeInWords(theirs));
  }
}

function describe(element: XmlElement): string {
  const isText = element.name.startsWith("text:") || element.elements().length === 0;
  return (isText && element.text.trim()) || describeSetting(element) || inWords(element.name);
}

function emptyList(name: string, parent: XmlElement): XmlElement {
  return parseElement(newElement(parent, name), parent);
}

function rankOf({ markup }: MergedChild): number {
  const localName = /^<(?:[^\s:>]+:)?([^\s/>]+)/.exec(markup)?.[1];
  return LEADING.findIndex((name) => name.endsWith(`:${localName}`));
}

function attributeInWords(fact: string): string {
  const [, name, value = ""] = /^([\w-]+:[\w-]+)=(.*)$/s.exec(fact) ?? [];
  if (name === undefined) return fact;
  return referenceKind(name) ? inA1(name, value) : `${inWords(name)}: ${value}`;
}
