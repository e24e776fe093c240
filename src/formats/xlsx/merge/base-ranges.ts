import type { Side, Version } from "../../../align/three.ts";
import { SIDES } from "../../../align/three.ts";
import type { WorkbookPlan } from "../../../sheet/model.ts";
import { Places } from "./places.ts";

/** A range, a list of them or a formula outside the cells. */
export interface Mention {
  /** The same in every version for what may be one thing, such as the validations of one sheet. */
  readonly kind: string;
  readonly text: string;
  /** Whether its meaning depends on where it stands, so that two equal texts may not move alike. */
  readonly isRelative: boolean;
  move(places: Places): string;
}

/** Tells a range that only followed a side's insertions and deletions from one that the side wrote anew. */
export class BaseRanges {
  readonly #inResult = new Set<string>();
  /** The ranges of the base as each side's application rewrote them. */
  readonly #shifted = new Set<string>();

  constructor(private readonly plan: WorkbookPlan<unknown, unknown>) {}

  /** The mention in the result. Give it those of the base first. */
  moved(mention: Mention, version: Version, places: Places): string {
    const { kind, text, isRelative, move } = mention;
    const plain = move(places);
    if (version === "base") {
      this.#inResult.add(`${kind} ${plain}`);
      for (const side of isRelative ? [] : SIDES)
        this.#shifted.add(keyOf(side, kind, move(new Places(this.plan.shifts[side], places.sheet))));
      return plain;
    }
    if (this.#inResult.has(`${kind} ${plain}`) || this.#shifted.has(keyOf(version, kind, text))) return plain;
    // One that is new also grows over the records that the other side added at its end.
    return move(new Places(this.plan.widenings[version], places.sheet));
  }
}

function keyOf(side: Side, kind: string, text: string): string {
  return `${side} ${kind} ${text.replaceAll("'", "")}`;
}
