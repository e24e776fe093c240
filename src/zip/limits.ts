import { formatSize, MIB } from "../support/sizes.ts";
import { Refusal } from "./refusal.ts";

/** GitHub and other hosts refuse larger blobs. */
const DEFAULT_MAX_SIZE = 100 * MIB;
/** yazl takes no larger entry, so no setting goes above this. */
const HARD_MAX_SIZE = 1024 * MIB - 1;
const MAX_ENTRIES = 20_000;
const MAX_NESTING = 3;

/** What one document may cost, together with the zips inside it. */
export class Budget {
  readonly maxSize: number;
  #size = 0;
  #entries = 0;

  constructor(maxSize = DEFAULT_MAX_SIZE) {
    this.maxSize = Math.min(maxSize, HARD_MAX_SIZE);
  }

  spendBytes(count: number): void {
    this.#size += count;
    if (this.#size > this.maxSize) throw this.tooLarge();
  }

  spendEntries(count: number): void {
    this.#entries += count;
    if (this.#entries > MAX_ENTRIES)
      throw new Refusal("over-limit", `over the limit of ${MAX_ENTRIES} entries`);
  }

  checkNesting(depth: number): void {
    if (depth > MAX_NESTING)
      throw new Refusal("over-limit", `over the limit of ${MAX_NESTING} levels of nested zips`);
  }

  tooLarge(): Refusal {
    const limit = formatSize(this.maxSize);
    return new Refusal("over-limit", `over the size limit of ${limit} (see --max-size and zipdoc-max-size)`);
  }
}
