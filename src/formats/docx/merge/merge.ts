// The merge of Word documents. The way in is `merge`, and the stages are:
// 1. derived/agree.ts makes the versions agree on what Word works out, and tables get the same columns in all.
// 2. definitions.ts pairs the styles, lists, notes and comments, which the text cites by id.
// 3. The text engine merges each part by the rules in rules.ts, and marks.ts shows conflicts as tracked changes.
// 4. `mend` keeps comment threads whole, drops unused entries, makes ids unique, and applies word-rules.ts.
// check.ts then lists the faults that are left.
import type { Conflicts } from "../../../align/conflicts.ts";
import { identify } from "../../../align/entities.ts";
import type { Side, Version } from "../../../align/three.ts";
import { mapThree, type Three } from "../../../align/three.ts";
import { describePlace } from "../../../flow/merge/describe.ts";
import type { BlockRole, MergeRule } from "../../../flow/merge/profile.ts";
import { withColumnsAligned } from "../../../flow/merge/table-columns.ts";
import type { Package } from "../../../flow/package.ts";
import { words } from "../../../flow/vocabulary.ts";
import { newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OfficeMerge } from "../../opc/merge/office-merge.ts";
import { Looks } from "../derived/looks.ts";
import { isSavedByLibreOffice } from "../derived/restated.ts";
import { TypedMeaning } from "../derived/typed-meaning.ts";
import { CHARACTERS } from "../meaning.ts";
import { isInGlossary } from "../stories.ts";
import { WordStyles } from "../styles.ts";
import { BookmarkIds } from "./bookmarks.ts";
import { labelNewlyCitedBookmarks } from "./cross-references.ts";
import { DEFINITION_KINDS, openDefinitions } from "./definitions.ts";
import { withDerivedAgreed, withDerivedMended } from "./derived/agree.ts";
import { Explanations } from "./explanations.ts";
import { headerOrFooterIdentification } from "./headers-and-footers.ts";
import { TrackedChanges } from "./marks.ts";
import { withUniqueIds } from "./repeats.ts";
import { wordRuleFor } from "./rules.ts";
import { TABLES } from "./tables.ts";
import { withDistinctThreadIds, withWholeThreads } from "./threads.ts";
import { withoutUnusedEntries } from "./unused-entries.ts";
import { withRulesKept } from "./word-rules.ts";

export { typedOnly } from "../derived/typed-only.ts";
export { check } from "./check.ts";

const COLLECTIONS = words(
  "styles numbering footnotes endnotes comments commentsExtended commentsIds commentsExtensible people",
);
const ROUNDING_IN_TWIPS = 6;
const STORIES: Readonly<Record<string, string>> = { document: "the text", hdr: "a header", ftr: "a footer" };
const ELEMENT_BY_CHARACTER = new Map([...CHARACTERS].map(([name, character]) => [character, name]));
const SPECIAL_CHARACTER = new RegExp(`([${[...ELEMENT_BY_CHARACTER.keys()].join("")}])`);

export function merge(packs: Three<Package>, conflicts: Conflicts): Package {
  return new WordMerge(
    withColumnsAligned(withDerivedAgreed(packs), (pack) => new TypedMeaning(pack), TABLES, conflicts),
    conflicts,
  ).run();
}

export class WordMerge extends OfficeMerge {
  readonly #bookmarks: BookmarkIds;
  #looks: Three<Looks> | undefined;
  readonly #explanations = new Explanations();
  readonly #styles = mapThree(
    this.meanings,
    ({ graph }) => new WordStyles(graph.companion("styles"), graph.companion("numbering")),
  );

  constructor(packs: Three<Package>, conflicts: Conflicts) {
    super(withDistinctThreadIds(packs), conflicts, {
      meaningOf: (pack) => new TypedMeaning(pack),
      collections: COLLECTIONS,
      identification: headerOrFooterIdentification,
    });
    this.marks = new TrackedChanges(conflicts.labels, this.#explanations);
    labelNewlyCitedBookmarks(this.packs, this.meanings);
    this.#bookmarks = new BookmarkIds(this.packs.ours);
    const provisional = this.freshMeanings();
    for (const kind of DEFINITION_KINDS) {
      const definitions = openDefinitions(kind, this.packs, provisional);
      if (definitions) this.definitionLists.push(definitions);
    }
  }

  roleOf(element: XmlElement, version: Version): BlockRole | undefined {
    if (element.name === "w:tr") return { kind: "row" };
    return element.name === "w:p" ? this.#styles[version].roleOf(element) : undefined;
  }

  isRespelled(base: XmlElement, element: XmlElement, side: Side): boolean {
    if (!/^w:(p|tr|tbl)$/.test(base.name)) return false;
    const hasSameApplication =
      isSavedByLibreOffice(this.originals.base) === isSavedByLibreOffice(this.originals[side]);
    if (hasSameApplication) return false;
    this.#looks ??= mapThree(this.packs, (pack) => new Looks(new TypedMeaning(pack)));
    return this.#looks.base.of(base) === this.#looks[side].of(element);
  }

  override ruleFor(elements: Three<XmlElement>): MergeRule | undefined {
    const { ours } = elements;
    const held = this.definitionLists.filter((definitions) => definitions.holder === ours);
    if (held.length === 0) return wordRuleFor(elements) ?? super.ruleFor(elements);
    const entries = new Set(held.map(({ kind }) => kind.entry));
    const others = mapThree(elements, (root, version) =>
      root.elements().filter((child) => !entries.has(child.name) && !this.meanings[version].isNoise(child)),
    );
    const nameOf = ({ name, attributes }: XmlElement): string => `${name} ${attributes["w:numPicBulletId"]}`;
    return {
      kind: "set",
      identity: [
        ...identify(others, { passes: [nameOf], added: nameOf }),
        ...held.flatMap(({ entities }) => entities),
      ],
      order: ["w:docDefaults", "w:numPicBullet", ...entries, "*"],
      keepsDeleted: true,
    };
  }

  override isRounding(element: XmlElement, attribute: string, from: string, to: string): boolean {
    const isWidth = attribute === "w:w" && (element.name === "w:gridCol" || element.name === "w:tcW");
    return isWidth
      ? Math.abs(Number(from) - Number(to)) <= ROUNDING_IN_TWIPS
      : super.isRounding(element, attribute, from, to);
  }

  override translate(element: XmlElement, name: string, value: string): string | undefined {
    const isBookmarkId = name === "w:id" && element.name.startsWith("w:bookmark");
    return isBookmarkId ? this.#bookmarks.resultIdOf(element) : super.translate(element, name, value);
  }

  override leavesBehind(element: XmlElement): boolean {
    return element.name.startsWith("w:bookmark") && this.meanings.theirs.isNoise(element);
  }

  override writeText(
    text: string,
    wrapper: XmlElement,
    _followsSpace?: boolean,
    around: readonly XmlElement[] = [],
  ): string {
    if (wrapper.name.startsWith("a:")) return super.writeText(text, wrapper);
    if (this.meanings.ours.vocabulary.textHolders.has(wrapper.name)) return escapeText(text);
    const holder = around.some(({ name }) => name === "w:del") ? "w:delText" : "w:t";
    const markupOf = (part: string): string => {
      const special = ELEMENT_BY_CHARACTER.get(part);
      if (special) return newElement(wrapper, special);
      const space = part === part.trim() ? undefined : "preserve";
      return newElement(wrapper, holder, { "xml:space": space }, escapeText(part));
    };
    return text.split(SPECIAL_CHARACTER).filter(Boolean).map(markupOf).join("");
  }

  override placeOf(element: XmlElement): string {
    const story = element.root.localName;
    const style = (element.name === "w:style" ? element : element.ancestor("w:style"))?.attributes[
      "w:styleId"
    ];
    return style
      ? `style ${style}`
      : `${STORIES[story] ?? story} ${describePlace(element, this.meanings.ours, this)}`;
  }

  protected override concernsDefinitions(element: XmlElement): boolean {
    return !isInGlossary(element);
  }

  protected mendDerived(merged: Package): Package {
    return withDerivedMended(merged, this.packs);
  }

  protected override mend(merged: Package): Package {
    let pack = this.mendDerived(super.mend(merged));
    const comments = this.definitionLists.find(({ kind }) => kind.entry === "w:comment");
    if (comments) pack = withWholeThreads(pack, comments, this.packs, this.conflicts);
    // Citers go first, so that what only they cited is free to go too.
    for (const definitions of this.definitionLists.toReversed())
      pack = withoutUnusedEntries(pack, definitions, this.packs, this.conflicts);
    pack = withUniqueIds(this.#explanations.writtenInto(pack), this.packs, this.conflicts);
    return withRulesKept(pack, this.packs, this.conflicts);
  }
}
