import { type Side, type Sides, type Three, winnerOf } from "./three.ts";

/** What two sides disagree on, in the user's words. */
export interface ConflictDescription extends Sides<string> {
  /** Where a user would look, such as `Budget!B7`. */
  readonly place: string;
  readonly base?: string | undefined;
  /** Whether the document shows both versions. */
  readonly isMarked: boolean;
  /** What the document holds meanwhile, if that is not ours: "the row stays". */
  readonly outcome?: string | undefined;
  /**
   * Tells it from other conflicts, however those are settled. Without one it is known by its place and values, less
   * any numbers, since settling another conflict may renumber rows or slides.
   */
  readonly key?: string | undefined;
}

export interface Conflict extends ConflictDescription {
  /** From 1. It is the same in every merge of the same three versions. */
  readonly number: number;
  readonly key: string;
}

/** One side for every conflict, or a side for some, by their keys. */
export type Choices = Side | ReadonlyMap<string, Side>;

export const DELETED = "(deleted)";
export const CHANGED = "(changed)";

/** The open conflicts of one merge, and what else the user should be told. */
export class Conflicts {
  readonly list: Conflict[] = [];
  /** Sentences for the user that are no conflicts, and leave the exit code alone. */
  readonly notices: string[] = [];
  readonly #occurrences = new Map<string, number>();
  #isInCopy = false;

  constructor(
    readonly choices?: Choices,
    /** What a document's marks call each side. */
    readonly labels: Sides<string> = { ours: "ours", theirs: "theirs" },
  ) {}

  /** The side that wins every conflict, if there is one. */
  get favoured(): Side | undefined {
    return typeof this.choices === "string" ? this.choices : undefined;
  }

  /** Returns the side that the user chose. Without one, the conflict is listed as open. */
  raise(description: ConflictDescription): Side | undefined {
    const name =
      description.key ?? [description.place, description.ours, description.theirs].join().replace(/\d+/g, "");
    const earlier = this.#occurrences.get(name) ?? 0;
    const occurrence = this.#isInCopy && earlier > 0 ? earlier : earlier + 1;
    this.#occurrences.set(name, occurrence);
    const key = `${name} ${occurrence}`;
    const chosen = typeof this.choices === "object" ? this.choices.get(key) : this.choices;
    if (!chosen && occurrence > earlier)
      this.list.push({ ...description, key, number: this.list.length + 1 });
    return chosen;
  }

  /** Merges a duplicate of something. Its conflicts are those of the original, and are settled with them. */
  inCopy<T>(merge: () => T): T {
    const wasInCopy = this.#isInCopy;
    this.#isInCopy = true;
    try {
      return merge();
    } finally {
      this.#isInCopy = wasInCopy;
    }
  }

  /** Decides a conflict that the document cannot show. While it is open, the document holds ours. */
  decide(place: string, ours = CHANGED, theirs = CHANGED): Side {
    return this.raise({ place, ours, theirs, isMarked: false }) ?? "ours";
  }

  /** The side to take of a whole thing, by its key in each version; undefined where it is missing. */
  choose(place: string, keys: Three<string | undefined>): Side {
    const describe = (key: string | undefined): string => {
      if (key === undefined) return DELETED;
      return keys.base === undefined ? "(added)" : CHANGED;
    };
    return winnerOf(keys) ?? this.decide(place, describe(keys.ours), describe(keys.theirs));
  }
}
