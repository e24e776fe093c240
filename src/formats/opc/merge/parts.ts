// Which part of one version is which of another. The way in is `PartEntities`.
import {
  type Entity,
  type Identification,
  identify,
  type MatchKey,
  soleKeeperOf,
} from "../../../align/entities.ts";
import { mapThree, type Side, type Three, VERSIONS, type Version } from "../../../align/three.ts";
import { EDITED } from "../../../flow/merge/describe.ts";
import { cached, groupBy } from "../../../support/collections.ts";
import { vbaKey } from "../../vba/project.ts";
import { isVbaProject } from "../../vba/recognise.ts";
import type { OfficeMeaning } from "../meaning.ts";
import { mainPartOf } from "../recognise.ts";
import { PACKAGE_ROOT, type Relationship } from "../relationships.ts";
import { NOISE_KINDS, STANDALONE_KINDS } from "../vocabulary.ts";
import { mentionedIds } from "./mentions.ts";

/** Kinds of which a part has one at most, so that the owner says which it is. */
const OWNED_KINDS =
  /^(officeDocument|\w+Properties|styles\w*|numbering|\w*[sS]ettings|fontTable|(foot|end)notes|comment\w*|people|authors|glossaryDocument|theme|notesSlide|presProps|tableStyles|sharedStrings|vbaProject|customXmlProps|wordVbaData|vmlDrawing|drawing|threadedComment|person)$/;
/** Kinds that mean nothing unless the XML mentions them. */
const CITED_KINDS = /^(image|hyperlink|diagramDrawing)$/;

/** A part with an identity of its own, by its name in each version. Other parts are values: copied, never merged. */
export interface PartEntity extends Entity<string> {
  readonly kind: string;
}

/** Each machine saves its own printer, so two changes to that are no conflict. */
export function belongsToMachine({ kind }: PartEntity): boolean {
  return kind === "printerSettings";
}

export interface PartRules {
  /** Further kinds that the XML refers to by id, but that are merged in place. */
  readonly entityKinds?: readonly string[];
  /** How to pair the parts of a kind, if their content and names are not enough. */
  identification?(
    kind: string,
    keyOf: MatchKey<string>,
    meanings: Three<OfficeMeaning>,
  ): Identification<string> | undefined;
}

interface Found {
  readonly name: string;
  readonly kind: string;
  readonly owner: string;
}

/** Pairs the parts of three packages by their place in the graph, since a save may rename any of them. */
export class PartEntities {
  readonly all: PartEntity[] = [];
  readonly #byName: Three<Map<string, PartEntity>> = { base: new Map(), ours: new Map(), theirs: new Map() };
  readonly #numbers = new Map<PartEntity, number>();
  readonly #byOwner: Three<Map<string | undefined, Found[]>>;
  readonly #editedAndDeleted = new Map<PartEntity, boolean>();

  /** `meanings` serve only this class, since the merge's own depend on its result. */
  constructor(
    private readonly meanings: Three<OfficeMeaning>,
    private readonly rules: PartRules,
  ) {
    this.#add({ kind: "package", base: PACKAGE_ROOT, ours: PACKAGE_ROOT, theirs: PACKAGE_ROOT });
    const discovered = mapThree(meanings, (_, version) => this.#discover(version));
    this.#byOwner = mapThree(discovered, (found) => groupBy(found, ({ owner }) => owner));
    const byKind = mapThree(discovered, (found) => groupBy(found, ({ kind }) => kind));
    // Owners come before what they own.
    const kinds = [...new Set(VERSIONS.flatMap((version) => [...byKind[version].keys()]))];
    kinds.sort((left, right) => rankOf(left) - rankOf(right));
    for (const kind of kinds) {
      const found = mapThree(byKind, (groups) => groups.get(kind) ?? []);
      const names = mapThree(found, (list) => list.map(({ name }) => name));
      for (const entity of identify(names, this.#identification(kind, found))) this.#add({ ...entity, kind });
    }
  }

  of(name: string, version: Version): PartEntity | undefined {
    return this.#byName[version].get(name);
  }

  /** The same in all versions, unless this version edited what the other deleted: then the two must conflict. */
  labelOf(entity: PartEntity, version: Version): string {
    const isEdited = version !== "base" && this.isEditedAndDeleted(entity);
    return `${entity.kind} ${this.#numbers.get(entity)}${isEdited ? EDITED : ""}`;
  }

  /** Whether one side deleted the part while the other edited it, or a part that it owns. */
  isEditedAndDeleted(entity: PartEntity): boolean {
    return cached(this.#editedAndDeleted, entity, () => {
      const side = soleKeeperOf(entity);
      return side !== undefined && !belongsToMachine(entity) && this.#isEdited(entity, side);
    });
  }

  /** The relationships of a part that its XML does not mention. */
  implicitLinks(owner: string, version: Version): Relationship[] {
    const { pack, graph } = this.meanings[version];
    const links = graph.from(owner).filter(({ kind }) => !NOISE_KINDS.has(kind) && !CITED_KINDS.test(kind));
    const mentioned = links.length ? mentionedIds(pack, owner) : undefined;
    return links.filter(({ id }) => !mentioned?.has(id));
  }

  #isEdited(entity: PartEntity, side: Side): boolean {
    const keyWithOwned = (version: Version): string => {
      const own = entity[version] ?? "";
      const owned = (this.#byOwner[version].get(own) ?? []).filter(({ kind }) => OWNED_KINDS.test(kind));
      const layouts =
        entity.kind === "slideMaster" ? this.meanings[version].graph.targets(own, "slideLayout") : [];
      return [own, ...owned.map(({ name }) => name), ...layouts]
        .map((name) => this.#keyOf(name, version))
        .sort()
        .join();
    };
    return keyWithOwned(side) !== keyWithOwned("base");
  }

  #keyOf(name: string, version: Version): string {
    const part = this.meanings[version].pack.part(name);
    return part && isVbaProject(part) ? vbaKey(part.data) : this.meanings[version].partKey(name);
  }

  #discover(version: Version): Found[] {
    const { pack, graph } = this.meanings[version];
    const found = new Map<string, Found>([[PACKAGE_ROOT, { name: PACKAGE_ROOT, kind: "", owner: "" }]]);
    for (const owner of found.keys()) {
      const implicit = new Set(this.implicitLinks(owner, version));
      for (const link of graph.from(owner)) {
        const { kind, target: name } = link;
        const isEntity =
          implicit.has(link) || STANDALONE_KINDS.has(kind) || this.rules.entityKinds?.includes(kind);
        // A presentation links to the theme of whichever master is first. The theme is that master's.
        const changesOwner = kind === "theme" && found.get(name)?.owner === mainPartOf(pack);
        if (isEntity && !link.isExternal && pack.part(name) && (!found.has(name) || changesOwner))
          found.set(name, { name, kind, owner });
      }
    }
    return [...found.values()].slice(1);
  }

  #identification(kind: string, found: Three<readonly Found[]>): Identification<string> {
    const keyOf: MatchKey<string> = (name, version) => this.#keyOf(name, version);
    const custom = this.rules.identification?.(kind, keyOf, this.meanings);
    if (custom) return custom;
    if (OWNED_KINDS.test(kind)) {
      const owners = mapThree(found, (list) => new Map(list.map(({ name, owner }) => [name, owner])));
      const ownerOf: MatchKey<string> = (name, version) => {
        const owner = this.of(owners[version].get(name) ?? "", version);
        return owner ? String(this.#numbers.get(owner)) : name;
      };
      return { passes: [ownerOf], added: ownerOf };
    }
    const labelOf: MatchKey<string> = (name, version) => this.meanings[version].labelOf(name);
    const textOf: MatchKey<string> = (name, version) => {
      const meaning = this.meanings[version];
      return /\.xml$/i.test(name) ? meaning.textOf(meaning.pack.xml(name)) : "";
    };
    const both =
      (first: MatchKey<string>, second: MatchKey<string>): MatchKey<string> =>
      (name, version) =>
        `${first(name, version)} ${second(name, version)}`;
    const nameOf: MatchKey<string> = (name) => name;
    return {
      passes: [both(nameOf, keyOf), keyOf, both(nameOf, labelOf), { similar: textOf }, labelOf],
      added: keyOf,
    };
  }

  #add(entity: PartEntity): void {
    this.#numbers.set(entity, this.all.length);
    this.all.push(entity);
    for (const version of VERSIONS) {
      const name = entity[version];
      if (name !== undefined) this.#byName[version].set(name, entity);
    }
  }
}

function rankOf(kind: string): number {
  if (kind === "officeDocument") return 0;
  if (!OWNED_KINDS.test(kind)) return 1;
  return /^(glossaryDocument|vbaProject)$/.test(kind) ? 2 : 3;
}
