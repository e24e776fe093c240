import { type Entity, type Identification, identify } from "../../../align/entities.ts";
import { mapVersions, SIDES, type Side, type Three, VERSIONS, type Version } from "../../../align/three.ts";
import type { FreshIds } from "../../../flow/merge/fresh-ids.ts";
import type { MergeRule } from "../../../flow/merge/profile.ts";
import { WHOLE } from "../../../flow/merge/rules.ts";
import { groupBy } from "../../../support/collections.ts";
import type { XmlElement } from "../../../xml/tree.ts";

/** How a format writes shapes and the references to them. */
export interface ShapeProfile {
  readonly identification: Identification<XmlElement>;
  /** What is paired within a slide or a shape. */
  membersOf(holder: XmlElement, version: Version): XmlElement[];
  idOf(shape: XmlElement): string | undefined;
  /** The ids that an element's attributes refer to. */
  citationsOf(element: XmlElement): string[];
  /** Something that a shape keeps when it is grouped or ungrouped. Undefined for other members. */
  fingerprintOf(shape: XmlElement, version: Version): string | undefined;
}

/** Pairs the shapes of one slide, whose ids each version chooses as it likes. */
export class Shapes {
  readonly #entities: Entity<XmlElement>[] = [];
  readonly #byElement = new Map<XmlElement, Entity<XmlElement>>();
  /** By the holder of ours. */
  readonly #members = new Map<XmlElement | undefined, Entity<XmlElement>[]>();
  readonly #numbers: Three<Map<string | undefined, number>>;
  readonly #citations: Three<Map<string | undefined, string[]>>;
  readonly #resultIds = new Map<string, string>();

  /** `fresh` knows the ids of ours. */
  constructor(
    readonly slide: Entity<XmlElement>,
    private readonly profile: ShapeProfile,
    fresh: FreshIds,
  ) {
    this.#pair(slide);
    this.#numbers = mapVersions((version) => {
      return new Map(this.#entities.map((entity, number) => [this.#idIn(entity, version), number]));
    });
    this.#citations = mapVersions((version) =>
      groupBy(slide[version]?.descendants().flatMap(profile.citationsOf) ?? [], (id) => id),
    );
    for (const entity of this.#entities) {
      const id = this.#idIn(entity, "theirs");
      if (id !== undefined) this.#resultIds.set(id, this.#idIn(entity, "ours") ?? fresh.take(id));
    }
  }

  /** The same in all versions for one shape. */
  labelOf(id: string, version: Version): string | undefined {
    const number = this.#numbers[version].get(id);
    return number === undefined ? undefined : `shape ${number}`;
  }

  resultIdOf(theirId: string): string | undefined {
    return this.#resultIds.get(theirId);
  }

  entityOf(shape: XmlElement): Entity<XmlElement> | undefined {
    return this.#byElement.get(shape);
  }

  /** Whether a side tied an animation or a connector to a shape that the other deleted, which counts as an edit. */
  isNewlyCited(shape: XmlElement, side: Side): boolean {
    const entity = this.entityOf(shape);
    if (!entity?.base || (entity.ours && entity.theirs)) return false;
    const countIn = (version: Version): number =>
      this.#citations[version].get(this.#idIn(entity, version))?.length ?? 0;
    return countIn(side) > countIn("base");
  }

  /** The members of a slide or a group are an ordered set. */
  ruleFor(holders: Three<XmlElement>, order: readonly string[]): MergeRule {
    const identity = this.#members.get(holders.ours);
    const isPaired = VERSIONS.every((version) => this.entityOf(holders.ours)?.[version] === holders[version]);
    if (!identity || !isPaired || this.#isRegroupedAway(identity)) return WHOLE;
    return { kind: "set", identity, isOrdered: true, order };
  }

  /** Whether a side moved to another group a shape that the other side deleted or moved too. */
  #isRegroupedAway(members: readonly Entity<XmlElement>[]): boolean {
    const { fingerprintOf, membersOf } = this.profile;
    const withInner = (shape: XmlElement): XmlElement[] => [
      shape,
      ...membersOf(shape, "base").flatMap(withInner),
    ];
    const gone = members.flatMap(({ base, ours, theirs }) =>
      base && !ours && !theirs ? withInner(base) : [],
    );
    const fingerprints = new Set(gone.flatMap((shape) => fingerprintOf(shape, "base") ?? []));
    if (fingerprints.size === 0) return false;
    const arrivals = this.#entities.filter((entity) => !entity.base && !(entity.ours && entity.theirs));
    return arrivals.some((entity) =>
      SIDES.some((side) => entity[side] && fingerprints.has(fingerprintOf(entity[side], side) ?? "")),
    );
  }

  #idIn(entity: Entity<XmlElement>, version: Version): string | undefined {
    return entity[version] && this.profile.idOf(entity[version]);
  }

  #pair(holder: Entity<XmlElement>): void {
    this.#entities.push(holder);
    const lists = mapVersions((version) => {
      const element = holder[version];
      if (element) this.#byElement.set(element, holder);
      return element ? this.profile.membersOf(element, version) : [];
    });
    const members = identify(lists, this.profile.identification);
    this.#members.set(holder.ours, members);
    for (const member of members) this.#pair(member);
  }
}
