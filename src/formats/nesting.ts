import { bufferSource } from "../support/bytes.ts";
import { MIB } from "../support/sizes.ts";
import { type LenientArchive, readLeniently } from "../zip/lenient.ts";
import { Budget } from "../zip/limits.ts";
import { orRefusal, Refusal } from "../zip/refusal.ts";
import { startsLikeZip } from "../zip/sniff.ts";

const MAX_SIZE = 256 * MIB;
const MAX_DEPTH = 3;

/** How deep a file lies in the one being read, and what all of them may still cost. */
export class Nesting {
  constructor(
    private readonly budget: Budget = new ReadingBudget(MAX_SIZE),
    readonly depth = 0,
  ) {}

  /** Undefined when documents at that depth are no longer opened. */
  get deeper(): Nesting | undefined {
    return this.depth < MAX_DEPTH ? new Nesting(this.budget, this.depth + 1) : undefined;
  }

  openZip(data: Buffer): LenientArchive | Refusal {
    return orRefusal(() => {
      // An inner zip costs what it holds, so that a document and its stored form cost the same.
      if (this.depth > 0) this.budget.spendBytes(-data.length);
      return readLeniently(data, this.budget);
    });
  }

  /** Opens a part if it is a readable zip. */
  openInnerZip(data: Buffer): { archive: LenientArchive; nesting: Nesting } | undefined {
    const nesting = this.deeper;
    if (!nesting || !startsLikeZip(bufferSource(data))) return undefined;
    const archive = nesting.openZip(data);
    return archive instanceof Refusal ? undefined : { archive, nesting };
  }
}

class ReadingBudget extends Budget {
  /** The options that the usual message names do not apply to reading. */
  override tooLarge(): Refusal {
    return new Refusal("over-limit", `over the limit of ${MAX_SIZE / MIB} MiB`);
  }
}
