import type { Side, Version } from "../../../align/three.ts";
import { SIDES } from "../../../align/three.ts";
import type { WorkbookPlan } from "../../../sheet/model.ts";
import { AddressMap } from "./address-map.ts";

/** A range, a list of ranges or a formula outside the cells, as one version spells it. */
export interface RangeText {
  /** The same in every version for what may be one thing, such as the validations of one sheet. */
  readonly kind: string;
  readonly text: string;
  /** Whether its meaning depends on where it stands, so that two equal texts may not move alike. */
  readonly isRelative: boolean;
  move(addresses: AddressMap): string;
}

/** Tells a range that only followed a side's insertions and deletions from one that the side wrote anew. */
export class BaseRanges {
  readonly #inResult = new Set<string>();
  /** The ranges of the base as each side's application rewrote them. */
  readonly #shifted = new Set<string>();

  constructor(private readonly plan: WorkbookPlan<unknown, unknown>) {}

  /** The text for the result. Give it those of the base first. */
  moved(rangeText: RangeText, version: Version, addresses: AddressMap): string {
    const { kind, text, isRelative, move } = rangeText;
    const plain = move(addresses);
    if (version === "base") {
      this.#inResult.add(`${kind} ${plain}`);
      for (const side of isRelative ? [] : SIDES)
        this.#shifted.add(
          keyOf(side, kind, move(new AddressMap(this.plan.baseToSide[side], addresses.sheet))),
        );
      return plain;
    }
    if (this.#inResult.has(`${kind} ${plain}`) || this.#shifted.has(keyOf(version, kind, text))) return plain;
    // One that is new also grows over the records that the other side added at its end.
    return move(new AddressMap(this.plan.growingTranslations[version], addresses.sheet));
  }
}

function keyOf(side: Side, kind: string, text: string): string {
  return `${side} ${kind} ${text.replaceAll("'", "")}`;
}
