import { NEWLY_CITED } from "../../../flow/merge/describe.ts";
import type { Package } from "../../../flow/package.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { OdfMeaning } from "../../odf/meaning.ts";
import { PARENT_COMMENT } from "../../odf/merge/ids.ts";
import { changedRegionOf } from "../../odf/tracked-changes.ts";
import { isCachedLabel, isComputedField, isIndexBookmark } from "../derived.ts";
import { TARGET_NAMES } from "./references.ts";

export const REGIONS = "text:tracked-changes";
export const CHANGE_ID = "text:change-id";

/** What Writer derived means nothing. A tracked change's record counts as part of its marks in the text. */
export class WriterMeaning extends OdfMeaning {
  readonly #comments = new Map<XmlElement, Map<string | undefined, XmlElement[]>>();

  /**
   * `edited` has the bookmarks, captions and notes that count as edited, whatever they hold.
   * `standIns` has keys that paragraphs and indexes get in place of their own.
   */
  constructor(
    pack: Package,
    private readonly edited: ReadonlySet<XmlElement> = new Set(),
    private readonly standIns: ReadonlyMap<XmlElement, string> = new Map(),
  ) {
    super(pack);
    this.labelOfId = (element, name, value) => {
      if (edited.has(element) && name === TARGET_NAMES.get(element.name)) return NEWLY_CITED;
      if (element.name === "office:annotation-end" || name === PARENT_COMMENT)
        return this.#signatureOf(element, value);
      const region = name === CHANGE_ID && !element.ancestor(REGIONS) ? changedRegionOf(element) : undefined;
      return region && this.keyOf(region);
    };
  }

  override keyOf(element: XmlElement): string {
    return this.standIns.get(element) ?? super.keyOf(element);
  }

  override keyWith(element: XmlElement, keyOfChild: (child: XmlElement) => string): string {
    if (isComputedField(element)) return `${element.name}[${this.attributesOf(element).join(" ")}]`;
    return super.keyWith(element, keyOfChild);
  }

  override isNoise(element: XmlElement): boolean {
    if (isIndexBookmark(element)) return !this.edited.has(element);
    return element.name === REGIONS || isCachedLabel(element) || super.isNoise(element);
  }

  /** A comment's author and time are not its words. */
  override textOf(element: XmlElement): string {
    return element.name.startsWith("dc:") && element.parent?.name === "office:annotation"
      ? ""
      : super.textOf(element);
  }

  /** Each save names the comments afresh, so what refers to one means its author and time. */
  #signatureOf({ root }: XmlElement, name: string): string {
    const comments = cached(this.#comments, root, () =>
      groupBy(root.descendants("office:annotation"), ({ attributes }) => attributes["office:name"]),
    );
    const [comment] = comments.get(name) ?? [];
    return `${comment?.child("dc:creator")?.text} ${comment?.child("dc:date")?.text}`;
  }
}
