// The merge that Writer, Calc and Impress extend. The way in is `run`, and the stages are:
// 1. content.xml, styles.xml and meta.xml are merged as trees. importer.ts brings over what markup of theirs uses.
// 2. settings.ts takes over the few settings that a user chooses, and other parts are taken whole.
// 3. `mend` puts ids right, pictures that nothing links to any more are removed, and manifest.ts lists what is left.

import type { Conflicts } from "../../../align/conflicts.ts";
import { isComplete, mapThree, type Side, type Sides, type Three } from "../../../align/three.ts";
import { describePlace } from "../../../flow/merge/describe.ts";
import type { ConflictMarks, MergeProfile, MergeRule } from "../../../flow/merge/profile.ts";
import { setBy, WHOLE } from "../../../flow/merge/rules.ts";
import { TreeMerge } from "../../../flow/merge/tree-merge.ts";
import type { Package } from "../../../flow/package.ts";
import { PackageEditor, revised } from "../../../flow/package-editor.ts";
import { newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { partsFromTheirs } from "../../common/parts-by-name.ts";
import { followsFromText } from "../derived.ts";
import type { OdfMeaning } from "../meaning.ts";
import { isStyleReference } from "../styles.ts";
import { BOOKKEEPING_PARTS, NOISE_PARTS, propertyLabel } from "../vocabulary.ts";
import { OdfFormats } from "./formats.ts";
import { mendIds } from "./ids.ts";
import { OdfImporter } from "./importer.ts";
import { isLinked, linkedPaths, MAIN_PARTS } from "./links.ts";
import { withUpdatedManifest } from "./manifest.ts";
import { isMeasureRounding } from "./rounding.ts";
import { mergeSettings } from "./settings.ts";

const MERGED_WITHIN = [...MAIN_PARTS, "meta.xml"];
const PLACES = new Map([
  ["styles.xml", "the page design"],
  ["meta.xml", "the properties"],
]);
const BY_NAME = setBy(({ name, attributes }) =>
  [
    name,
    ...["style:family", "style:name", "draw:name", "text:name", "table:name", "text:note-class"].map(
      (attribute) => attributes[attribute],
    ),
  ].join(),
);
const RULES = new Map<string, MergeRule>([
  ["office:styles", BY_NAME],
  ["office:master-styles", BY_NAME],
  ["text:variable-decls", BY_NAME],
  ["text:user-field-decls", BY_NAME],
  ["office:meta", setBy(propertyLabel)],
  ["draw:enhanced-geometry", WHOLE],
  ["draw:object", WHOLE],
]);

/** The merge of an OpenDocument package. Each application's merge extends it. */
export class OdfMerge implements MergeProfile {
  readonly meanings: Three<OdfMeaning>;
  readonly editor: PackageEditor;
  readonly importer: OdfImporter;
  readonly tree: TreeMerge = new TreeMerge(this);
  marks?: ConflictMarks;
  #formats: OdfFormats | undefined;

  constructor(
    readonly packs: Three<Package>,
    readonly conflicts: Conflicts,
    meaningOf: (pack: Package) => OdfMeaning,
  ) {
    this.meanings = mapThree(packs, meaningOf);
    this.editor = new PackageEditor(packs.ours);
    this.importer = new OdfImporter(this.meanings, this.editor);
  }

  /** Made on first use, since an application may bring an importer of its own. */
  get formats(): OdfFormats {
    this.#formats ??= new OdfFormats(this.meanings, this.importer);
    return this.#formats;
  }

  blendAttribute(
    elements: Three<XmlElement>,
    name: string,
    decide: (values: Sides<string>) => Side,
  ): ReturnType<OdfFormats["blendStyles"]> {
    return isStyleReference(name) ? this.formats.blendStyles(elements, name, decide) : undefined;
  }

  run(): Package {
    const mergedWithin = MERGED_WITHIN.filter((name) => {
      const roots = mapThree(this.packs, (pack) => pack.optionalXml(name));
      if (isComplete(roots)) this.mergePart(roots);
      return isComplete(roots);
    });
    this.importer.commit();
    mergeSettings(this.packs, this.editor, this.conflicts);
    const origins = new Map([...this.#mergeOtherParts(mergedWithin), ...this.importer.importedParts]);
    return withUpdatedManifest(
      this.#swept(this.mend(this.editor.finish())),
      this.packs.ours,
      this.packs.theirs,
      origins,
    );
  }

  protected mergePart(roots: Three<XmlElement>): void {
    this.editor.edit(roots.ours, this.tree.edits(roots));
  }

  /** Mends the merged parts: repeated ids, and references to what is gone. */
  protected mend(merged: Package): Package {
    return revised(merged, (editor) => {
      const changed = MAIN_PARTS.filter((name) => merged.part(name) !== this.packs.ours.part(name));
      for (const name of changed) mendIds(editor, merged.xml(name).descendants());
    });
  }

  ruleFor({ ours }: Three<XmlElement>): MergeRule | undefined {
    return RULES.get(ours.name);
  }

  isRounding(element: XmlElement, attribute: string, from: string, to: string): boolean {
    return followsFromText(element, attribute) || isMeasureRounding(attribute, from, to);
  }

  /** Readers collapse runs of spaces, and skip one at the start (ODF 1.3 Part 3, §6.1.2). */
  writeText(text: string, wrapper: XmlElement, followsSpace: boolean): string {
    return escapeText(text).replace(followsSpace ? /\t|^ +|(?<= ) +/g : /\t|(?<= ) +/g, (blank) =>
      blank === "\t"
        ? newElement(wrapper, "text:tab")
        : newElement(wrapper, "text:s", { "text:c": blank.length > 1 ? String(blank.length) : undefined }),
    );
  }

  placeOf(element: XmlElement): string {
    const style = (element.name === "style:style" ? element : element.ancestor("style:style"))?.attributes[
      "style:name"
    ];
    const part =
      element.source.name === "content.xml"
        ? "the text"
        : (PLACES.get(element.source.name) ?? element.source.name);
    return style
      ? `style ${style.replaceAll("_20_", " ")}`
      : `${part} ${describePlace(element, this.meanings.ours, this)}`;
  }

  /** Returns the names of the parts that came from theirs. Pictures and objects come with what links to them. */
  #mergeOtherParts(mergedWithin: readonly string[]): [string, string][] {
    const loose = mapThree(this.packs, (pack) => {
      const linked = linkedPaths(pack);
      const isHandled = (name: string): boolean =>
        mergedWithin.includes(name) || NOISE_PARTS.test(name) || BOOKKEEPING_PARTS.test(name);
      return pack.parts.filter(({ name }) => !isHandled(name) && !isLinked(name, linked));
    });
    const taken = partsFromTheirs(loose, this.conflicts, (part, version) =>
      this.meanings[version].partKey(part),
    );
    const linked = linkedPaths(this.packs.ours);
    return [...taken].flatMap(([name, part]): [string, string][] => {
      if (isLinked(name, linked)) return [];
      if (part) this.editor.put(name, part.data);
      else this.editor.remove(name);
      return part ? [[name, name]] : [];
    });
  }

  #swept(merged: Package): Package {
    const [before, now] = [linkedPaths(this.packs.ours), linkedPaths(merged)];
    const imported = new Set(this.importer.importedParts.values());
    return revised(merged, (editor) => {
      for (const { name } of merged.archive.parts) {
        const path = name.replace(/\/$/, "");
        if ((isLinked(path, before) || imported.has(name)) && !isLinked(path, now)) editor.remove(name);
      }
    });
  }
}
