import { isComplete, mapThree, type Side, type Three, winnerOf } from "../../../align/three.ts";
import { inside } from "../../../flow/merge/importer.ts";
import type { MergedChild } from "../../../flow/merge/place-children.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import { TreeMerge } from "../../../flow/merge/tree-merge.ts";
import { countsFromOldStart } from "../../../sheet/plan/range-starts.ts";
import { cached } from "../../../support/collections.ts";
import { attributeEdits, type Edit, edited, newContent, newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import { parseFragment } from "../../../xml/fragment.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import type { OfficeMeaning } from "../../opc/meaning.ts";
import type { OfficeMerge } from "../../opc/merge/office-merge.ts";
import { describeSetting } from "../facts.ts";
import { isCache, isInCache, mergesByPoint, sideWithCache } from "./chart-cache.ts";
import { describeSides } from "./describe.ts";
import { FirstSaves } from "./first-save.ts";
import { mergeCellSets, mergeRange } from "./ranges.ts";
import { countedFromStart } from "./rule-formula.ts";
import { isList } from "./schema.ts";
import { mergeRepeatedThread, withOneThreadPerCell } from "./threads.ts";

/** In EMU: the most that another screen moves a shape's corner within its cell. */
const CORNER_ROUNDING = 60_000;
const HAS_ONE_RANGE = /^(table|autoFilter|sortState|sortCondition)$/;
const SETTINGS =
  /^(sheetPr|outlinePr|pageSetUpPr|headerFooter|pageMargins|workbookPr|calcPr|printOptions|pageSetup|sheetFormatPr|sheetViews|bookViews)$/;

/** The merge of trees, with what a workbook adds: ranges, lists that come and go, and side effects that yield. */
export class WorkbookTree extends TreeMerge {
  readonly #firstSaves: FirstSaves;
  /** By our shape, the side whose position it gets. */
  readonly #positions = new Map<XmlElement, Side>();

  constructor(
    private readonly office: OfficeMerge,
    private readonly lenient: Three<OfficeMeaning>,
  ) {
    super(office);
    this.#firstSaves = new FirstSaves(lenient);
  }

  override merge(elements: Three<XmlElement>): string {
    if (winnerOf(this.keysOf(elements))) return super.merge(elements);
    const { ours } = elements;
    if (ours.name === "c:chart" && this.#mergesChart(elements)) return ours.markup;
    if (isCache(ours) && !mergesByPoint(elements)) return "";
    const concernsChart = ours.root.name === "c:chartSpace" || ours.descendants("c:chart").length > 0;
    if (concernsChart) return super.merge(elements);
    const keys = mapThree(elements, (element, version) => this.lenient[version].keyOf(element));
    const side =
      winnerOf(keys) ??
      cornerBeyondRounding(elements) ??
      this.#firstSaves.winnerOf(mapThree(elements, (element) => [element]));
    if (side) return this.take(side, elements[side], ours.parent ?? ours).markup;
    if (countsFromOldStart(mapThree(elements, countedFromStart)))
      return this.conflict(
        mapThree(elements, (element) => [element]),
        ours.parent ?? ours,
      );
    const text = mergeText(elements);
    if (text !== undefined) return edited(ours, [newContent(ours, escapeText(text))]);
    return mergeRepeatedThread(elements) ?? super.merge(elements);
  }

  override mergeChildren(
    children: Three<readonly XmlElement[]>,
    parent: XmlElement,
    rule: MergeRule | undefined,
  ): MergedChild[] {
    const areThreads = parent.name === "tc:ThreadedComments";
    return super.mergeChildren(areThreads ? withOneThreadPerCell(children, this) : children, parent, rule);
  }

  /** Merges into our part a chart that both sides changed, given the elements that refer to it. */
  #mergesChart(references: Three<XmlElement>): boolean {
    const roots = mapThree(references, (reference, version) => {
      const meaning = this.office.meanings[version];
      return meaning.pack.optionalXml(meaning.linkOf(reference)?.target);
    });
    if (!isComplete<XmlElement>(roots)) return false;
    const styles = mapThree(roots, ({ source }, version) => {
      const meaning = this.office.meanings[version];
      const links = this.office.parts.implicitLinks(source.name, version);
      return links
        .map(({ target }) => meaning.partKey(target))
        .sort()
        .join();
    });
    if (winnerOf(styles) !== "ours") return false;
    this.office.editor.edit(roots.ours, this.edits(roots));
    return true;
  }

  /** A shape that the sides moved to two places is one conflict, not one for each corner. */
  #decidePosition(corners: Three<readonly XmlElement[]>, shape: XmlElement): Side {
    return cached(this.#positions, shape, () => {
      const shapes = mapThree(corners, (list) => list.flatMap(({ parent }) => parent ?? []));
      const { ours, theirs } = describeSides(shapes, this.lenient);
      return this.decide(shape, ours, theirs);
    });
  }

  override decide(near: XmlElement, ours: string, theirs: string): Side {
    return isInCache(near) ? "ours" : super.decide(near, ours, theirs);
  }

  override attributeEdits(elements: Three<XmlElement>): Edit[] {
    const { ours } = elements;
    const name = HAS_ONE_RANGE.test(ours.name) ? "ref" : "sqref";
    const ranges = mapThree(elements, ({ attributes }) => attributes[name]);
    const merged = winnerOf(ranges) ? undefined : (name === "ref" ? mergeRange : mergeCellSets)(ranges);
    if (merged === undefined) return super.attributeEdits(elements);
    const theirs = copyOf(elements.theirs, attributeEdits(elements.theirs, { [name]: ranges.ours }));
    return [...super.attributeEdits({ ...elements, theirs }), ...attributeEdits(ours, { [name]: merged })];
  }

  protected override describeAttribute(element: XmlElement, name: string, side: Side): string {
    return describeSetting(element, name, this.lenient[side]);
  }

  protected override sideBeyondRounding(
    elements: Three<XmlElement>,
    name: string,
    meant: Three<string | undefined>,
  ): Side | undefined {
    const values = mapThree(elements, (element, version) => this.lenient[version].attributeOf(element, name));
    return winnerOf(values) ?? super.sideBeyondRounding(elements, name, meant);
  }

  override conflict(
    versions: Three<readonly XmlElement[]>,
    parent: XmlElement,
    neighbour?: XmlElement,
  ): string {
    const keys = mapThree(versions, (list, version) =>
      list.map((item) => this.lenient[version].keyOf(item)).join(""),
    );
    const side = sideWithCache(versions) ?? winnerOf(keys) ?? this.#firstSaves.winnerOf(versions);
    const taken = (winner: Side): string =>
      versions[winner].map((element) => this.take(winner, element, parent).markup).join("");
    if (side) return taken(side);
    if (/^xdr:(from|to)$/.test(versions.ours[0]?.name ?? ""))
      return taken(this.#decidePosition(versions, parent));

    const [model] = Object.values(versions).flat();
    if (!model || !areVersionsOfOneList(model, versions)) {
      // What ours deleted is known by its own address, not by its neighbour's.
      const { ref = model?.attributes.sqref, name } = model?.attributes ?? {};
      const standIn =
        model && !model.name.includes(":")
          ? parseFragment(newElement(parent, model.name, { ref, name }), parent).elements()[0]
          : undefined;
      const { ours, theirs } = describeSides(versions, this.lenient);
      return taken(this.decide(versions.ours[0] ?? standIn ?? neighbour ?? parent, ours, theirs));
    }
    // A missing list is an empty one.
    const imported =
      versions.ours[0]?.markup ?? this.profile.importer.markupOf(versions.theirs[0] ?? model, inside(parent));
    const ours = versions.ours[0] ?? emptied(parseFragment(imported, parent).elements()[0] ?? model);
    return this.merge({
      base: versions.base[0] ?? emptied(model),
      ours,
      theirs: versions.theirs[0] ?? emptied(model),
    });
  }
}

/** Whether a list or a group of settings is missing from some versions, and is all that the others have. */
function areVersionsOfOneList(model: XmlElement, versions: Three<readonly XmlElement[]>): boolean {
  const isLikeModel = ({ name, attributes }: XmlElement): boolean =>
    name === model.name && attributes.uri === model.attributes.uri;
  const mayBeAbsent =
    isList(model.localName) || SETTINGS.test(model.name) || model.localName === "commentList";
  const lists = Object.values(versions);
  const isInAll = lists.every(({ length }) => length > 0);
  return mayBeAbsent && !isInAll && lists.every((list) => list.length < 2 && list.every(isLikeModel));
}

/** The element without its entries, and without the attributes that a user sets. */
export function emptied(element: XmlElement): XmlElement {
  const settings = Object.keys(element.attributes).filter((name) => name !== "uri" && name !== "count");
  const cleared = attributeEdits(element, Object.fromEntries(settings.map((name) => [name, undefined])));
  return copyOf(element, [...cleared, newContent(element, "")]);
}

function copyOf(element: XmlElement, edits: readonly Edit[]): XmlElement {
  return parseFragment(edited(element, edits), element.parent ?? element).elements()[0] ?? element;
}

/** Merges an extension's list of ranges, or a range that Excel itself keeps under a name, such as a filter's. */
function mergeText(elements: Three<XmlElement>): string | undefined {
  const texts = mapThree(elements, ({ text }) => text);
  if (elements.ours.name === "xm:sqref") return mergeCellSets(texts);
  if (elements.ours.name !== "definedName" || !elements.ours.attributes.name?.startsWith("_xlnm."))
    return undefined;
  const sheet = texts.ours.slice(0, texts.ours.lastIndexOf("!") + 1);
  const range = mergeRange(
    mapThree(texts, (text) => (text.startsWith(sheet) ? text.slice(sheet.length) : "")),
  );
  return range && sheet + range.replace(/[A-Z]+|\d+/g, "$$$&");
}

/** Where both sides moved a shape's corner and one only a little, the other wins. */
function cornerBeyondRounding({ base, ours, theirs }: Three<XmlElement>): Side | undefined {
  if (!/^(from|to)$/.test(ours.localName)) return undefined;
  const isNear = (first: XmlElement, second: XmlElement): boolean =>
    first.elements().every(({ name, text }) => {
      const distance = Math.abs(Number(text) - Number(second.child(name)?.text));
      return distance <= (name.endsWith("Off") ? CORNER_ROUNDING : 0);
    });
  if (isNear(base, theirs) || isNear(ours, theirs)) return "ours";
  return isNear(base, ours) ? "theirs" : undefined;
}
