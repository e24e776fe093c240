// The merge that Word, Excel and PowerPoint extend. The way in is `run`, and the stages are:
// 1. collections.ts gives all versions the same lists, and parts.ts decides which part is which.
// 2. A part that both sides have is merged as a tree, or else taken whole. links.ts merges its other relationships.
//    importer.ts brings over what markup of theirs refers to.
// 3. `mend` puts right what breaks the application's rules, and sweep.ts removes what is no longer used.
// 4. loose-parts.ts merges the parts that are outside the graph.
import type { Conflicts } from "../../../align/conflicts.ts";
import {
  isComplete,
  mapSides,
  mapThree,
  type Side,
  type Three,
  type Version,
  winnerOf,
} from "../../../align/three.ts";
import type { DefinitionList } from "../../../flow/merge/definitions.ts";
import { describePlace } from "../../../flow/merge/describe.ts";
import type { ConflictMarks, MergeProfile, MergeRule } from "../../../flow/merge/profile.ts";
import { TreeMerge } from "../../../flow/merge/tree-merge.ts";
import { makeUnique } from "../../../flow/merge/unique-ids.ts";
import type { Package } from "../../../flow/package.ts";
import { PackageEditor, revised } from "../../../flow/package-editor.ts";
import { cached } from "../../../support/collections.ts";
import { digestOf } from "../../../support/digest.ts";
import { newElement } from "../../../xml/edits.ts";
import { escapeText } from "../../../xml/escape.ts";
import type { XmlElement } from "../../../xml/tree.ts";
import { opaqueKey } from "../../common/parts-by-name.ts";
import { isRelationshipAttribute, type OfficeMeaning } from "../meaning.ts";
import { isCustomXml } from "../recognise.ts";
import { Additions } from "./additions.ts";
import {
  collectionPart,
  PROPERTY_KINDS,
  withAllCollections,
  withoutEmptyCollections,
} from "./collections.ts";
import { describePart, placeOfPart } from "./describe-part.ts";
import { OfficeImporter } from "./importer.ts";
import { mergeImplicitLinks } from "./links.ts";
import { mergeLooseParts } from "./loose-parts.ts";
import { belongsToMachine, PartEntities, type PartEntity, type PartRules } from "./parts.ts";
import { officeRuleFor, roundingOf } from "./rules.ts";
import { RunFormats } from "./run-formats.ts";
import { swept } from "./sweep.ts";

export interface OfficeRules extends PartRules {
  meaningOf(pack: Package): OfficeMeaning;
  /** Kinds of the main part's lists for which a missing part means an empty list. */
  readonly collections?: readonly string[];
}

/** The merge of an Office package, part by part along its graph. Each application's merge extends it. */
export class OfficeMerge implements MergeProfile {
  readonly packs: Three<Package>;
  readonly meanings: Three<OfficeMeaning>;
  readonly parts: PartEntities;
  readonly editor: PackageEditor;
  readonly additions: Additions;
  readonly importer: OfficeImporter;
  readonly tree: TreeMerge = new TreeMerge(this);
  /** A subclass fills this in its constructor. */
  readonly definitionLists: DefinitionList[] = [];
  readonly formats: RunFormats = new RunFormats(this);
  marks?: ConflictMarks;
  readonly #collections: readonly string[];

  constructor(
    readonly originals: Three<Package>,
    readonly conflicts: Conflicts,
    private readonly rules: OfficeRules,
  ) {
    this.#collections = [...PROPERTY_KINDS, ...(rules.collections ?? [])];
    this.packs = withAllCollections(originals, this.#collections);
    this.parts = new PartEntities(mapThree(this.packs, rules.meaningOf), rules);
    this.meanings = this.freshMeanings();
    this.editor = new PackageEditor(this.packs.ours);
    this.additions = new Additions(this.editor);
    this.importer = new OfficeImporter(this.packs.theirs, this.parts, this.additions, this);
  }

  run(): Package {
    for (const entity of this.parts.all) {
      const { ours, theirs } = entity;
      // A part that only theirs has comes along with the relationship that leads to it.
      if (ours !== undefined && theirs !== undefined) this.mergeWithLinks({ ...entity, ours, theirs });
    }
    this.additions.commit();
    const mended = withoutEmptyCollections(
      this.mend(this.editor.finish()),
      this.originals,
      this.#collections,
    );
    return mergeLooseParts(swept(mended, this.packs.ours), this.packs, this.conflicts);
  }

  protected mergeWithLinks(entity: PartEntity & { ours: string; theirs: string }): void {
    if (entity.kind !== "package") this.mergePart(entity);
    mergeImplicitLinks(this, entity);
  }

  /** Merges the content of a part that both sides have into the editor. */
  protected mergePart(entity: PartEntity & { ours: string; theirs: string }): void {
    const roots = mapThree(this.packs, (pack, version) =>
      isOfficeXml(pack, entity[version]) ? pack.xml(entity[version] ?? "") : undefined,
    );
    if (isComplete(roots)) {
      // Theirs may now cite an entry that ours deleted, though its own list is as it was.
      const lacksEntries = this.definitionLists.some(
        ({ holder, entities }) =>
          holder === roots.ours && entities.some(({ ours, theirs }) => theirs && !ours),
      );
      if (lacksEntries || winnerOf(this.tree.keysOf(roots)) !== "ours")
        this.editor.edit(roots.ours, this.tree.edits(roots));
      return;
    }
    const keys = mapThree(this.meanings, (meaning, version) => {
      const part = meaning.pack.part(entity[version] ?? "\0");
      return part && (roots[version] ? meaning.partKey(part.name) : opaqueKey(part));
    });
    const decide = (): Side => {
      const { ours, theirs } = mapSides((side) => describePart(entity, side, this.packs));
      return this.conflicts.decide(placeOfPart(entity, entity.ours), ours, theirs);
    };
    const side = winnerOf(keys) ?? (belongsToMachine(entity) ? "ours" : decide());
    if (side === "theirs") this.importer.replacePart(entity.ours, entity.theirs);
  }

  /** Mends the merged parts: a chance to drop what nothing cites, and to make ids unique. */
  protected mend(merged: Package): Package {
    const custom = merged.optionalXml(collectionPart(merged, "customProperties"));
    return revised(merged, (editor) => makeUnique(editor, custom?.elements() ?? [], "pid"));
  }

  ruleFor({ ours }: Three<XmlElement>): MergeRule | undefined {
    return officeRuleFor(ours);
  }

  isRounding({ name }: XmlElement, attribute: string, from: string, to: string): boolean {
    return Math.abs(Number(from) - Number(to)) <= roundingOf(name, attribute);
  }

  writeText(text: string, wrapper: XmlElement): string {
    return newElement(wrapper, "a:t", {}, escapeText(text));
  }

  placeOf(element: XmlElement): string {
    return `${element.source.name} ${describePlace(element, this.meanings.ours)}`;
  }

  /** The value in the result of an attribute of theirs, other than a relationship id. */
  translate(element: XmlElement, name: string, value: string): string | undefined {
    return this.#definitionsOf(element, name)?.resultIdOf(value) ?? value;
  }

  leavesBehind(_element: XmlElement): boolean {
    return false;
  }

  /** Meanings in which ids give the same label in all versions. Keys are kept, so they know only the definitions opened so far. */
  protected freshMeanings(): Three<OfficeMeaning> {
    return mapThree(this.packs, (pack, version) => {
      const meaning = this.rules.meaningOf(pack);
      const valueKeys = new Map<string, string>();
      meaning.labelOfId = (element, name, id) => {
        if (!isRelationshipAttribute(name)) return this.#definitionsOf(element, name)?.labelOf(id, version);
        const link = meaning.linkOf(element, name);
        return link && !link.isExternal
          ? this.#labelOfPart(link.target, meaning, version, valueKeys)
          : undefined;
      };
      return meaning;
    });
  }

  protected concernsDefinitions(_element: XmlElement): boolean {
    return true;
  }

  #definitionsOf(element: XmlElement, name: string): DefinitionList | undefined {
    const definitions = this.definitionLists.find((candidate) => candidate.concerns(element, name));
    return definitions && this.concernsDefinitions(element) ? definitions : undefined;
  }

  /** An entity's label, or a key for a value and all that belongs to it. */
  #labelOfPart(
    name: string,
    meaning: OfficeMeaning,
    version: Version,
    valueKeys: Map<string, string>,
  ): string {
    const entity = this.parts.of(name, version);
    if (entity) return this.parts.labelOf(entity, version);
    return cached(valueKeys, name, () => {
      valueKeys.set(name, "cycle");
      const own = meaning.partKey(name);
      const belongings = this.parts.implicitLinks(name, version).filter(({ isExternal }) => !isExternal);
      return digestOf(
        own +
          belongings
            .map(({ target }) => this.#labelOfPart(target, meaning, version, valueKeys))
            .sort()
            .join(),
      );
    });
  }
}

/** Whether a part is XML of a vocabulary that we know well enough to merge within it. */
function isOfficeXml(pack: Package, name: string | undefined): boolean {
  if (name === undefined || !/\.xml$/i.test(name) || isCustomXml(name)) return false;
  const root = pack.optionalXml(name);
  return root !== undefined && !root.name.startsWith("{") && root.namespaces.size > 0;
}
