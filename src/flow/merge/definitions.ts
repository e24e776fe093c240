import { type Entity, type Identification, identify, soleKeeperOf } from "../../align/entities.ts";
import { mapThree, SIDES, type Three, type Version } from "../../align/three.ts";
import type { XmlElement } from "../../xml/tree.ts";
import { EDITED } from "./describe.ts";
import { FreshIds } from "./fresh-ids.ts";

export interface DefinitionKind {
  /** The name of the entries, and the attribute that holds their id. */
  readonly entry: string;
  readonly id: string;
  /** The attributes that cite an entry, as `element@attribute`. */
  readonly citedBy: readonly string[];
}

/** Definitions that content cites by id, such as footnotes or lists. Each version numbers them as it likes. */
export class DefinitionList {
  readonly entities: readonly Entity<XmlElement>[];
  /** What one side deleted while the other edited it. */
  readonly editedAndDeleted: ReadonlySet<Entity<XmlElement>>;
  /** The element of ours that holds the entries. */
  readonly holder: XmlElement;
  readonly #idAttributes: ReadonlyMap<string, string>;
  readonly #labels: Three<Map<string, string>>;
  readonly #resultIds = new Map<string, string>();

  /** `keyOf` must not depend on the entries' own ids. */
  constructor(
    readonly kind: DefinitionKind,
    containers: Three<XmlElement>,
    identification: Identification<XmlElement>,
    keyOf: (entry: XmlElement, version: Version) => string,
  ) {
    this.holder = containers.ours;
    const citations = kind.citedBy.map((citation) => citation.split("@") as [string, string]);
    this.#idAttributes = new Map([[kind.entry, kind.id], ...citations]);
    this.entities = identify(
      mapThree(containers, (container) => container.elements(kind.entry)),
      identification,
    );
    this.editedAndDeleted = new Set(
      this.entities.filter((entity) => {
        const side = soleKeeperOf(entity);
        return side && keyOf(entity[side] as XmlElement, side) !== keyOf(entity.base as XmlElement, "base");
      }),
    );
    this.#labels = mapThree(containers, (_, version) => {
      // An edit to a deleted entry changes its label, so that the deletion of its citation conflicts with that edit.
      const labelOf = (entity: Entity<XmlElement>, index: number): string =>
        `${kind.entry} ${index}${version !== "base" && this.editedAndDeleted.has(entity) ? EDITED : ""}`;
      return new Map(
        this.entities.flatMap((entity, index) =>
          entity[version] ? [[this.idOf(entity[version]), labelOf(entity, index)]] : [],
        ),
      );
    });
    this.#assignIds();
  }

  /** Whether this attribute holds an entry's id, as a citation or as the entry's own. */
  concerns({ name: elementName }: XmlElement, name: string): boolean {
    return this.#idAttributes.get(elementName) === name;
  }

  /** The same in all versions for one entry. */
  labelOf(id: string, version: Version): string | undefined {
    return this.#labels[version].get(id);
  }

  /** The id in the result of an entry of theirs. */
  resultIdOf(theirId: string): string {
    return this.#resultIds.get(theirId) ?? theirId;
  }

  /** The id of an entity in the result. */
  resultId({ ours, theirs }: Entity<XmlElement>): string {
    return ours ? this.idOf(ours) : this.resultIdOf(theirs ? this.idOf(theirs) : "");
  }

  idOf(entry: XmlElement): string {
    return entry.attributes[this.kind.id] ?? "";
  }

  #assignIds(): void {
    const fresh = new FreshIds(SIDES.flatMap((side) => [...this.#labels[side].keys()]));
    for (const { ours, theirs } of this.entities) {
      if (!theirs) continue;
      const id = this.idOf(theirs);
      if (ours) this.#resultIds.set(id, this.idOf(ours));
      else if (this.#labels.ours.has(id)) this.#resultIds.set(id, fresh.like(id));
    }
  }
}
