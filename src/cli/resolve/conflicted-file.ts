import type { Conflict } from "../../align/conflicts.ts";
import type { Side } from "../../align/three.ts";
import { keepCopy } from "../../folder/replace.ts";
import { storageOf, unmergedVersions, withoutPointers } from "../../git/merge-driver.ts";
import { mergeLabels } from "../../git/merge-labels.ts";
import { Resolutions } from "../../git/resolutions.ts";
import { haveSameParts } from "../../merge/merge-documents.ts";
import { UserError } from "../../support/errors.ts";
import { readFileIfExists, replaceFile } from "../../support/files.ts";
import { performInChild } from "../merge/child.ts";
import type { MergeOutcome, MergeTask } from "../merge/task.ts";
import { say } from "../output.ts";

/** A file in which git has a conflict, merged afresh from the index with the choices made so far. */
export class ConflictedFile {
  readonly #task: MergeTask;
  readonly #resolutions: Resolutions;
  readonly #choices: Map<number, Side>;
  #merged: MergeOutcome;

  constructor(
    readonly name: string,
    private readonly launcher: string,
  ) {
    const versions = unmergedVersions(name);
    this.#task = {
      inputs: withoutPointers(versions, name),
      name,
      host: "git",
      labels: mergeLabels(),
      maxSize: storageOf(name)?.settings?.maxSize,
      isFromIndex: true,
    };
    this.#resolutions = new Resolutions(name, versions);
    this.#choices = this.#resolutions.read();
    this.#merged = this.#merge();
  }

  get open(): readonly Conflict[] {
    return this.#merged.conflicts;
  }

  /** Set if the versions cannot be merged at all. It says why, and what to do. */
  get refusal(): readonly string[] | undefined {
    return this.#merged.isRefused ? this.#merged.report : undefined;
  }

  /** Settles these conflicts, and writes the file. A choice replaces an earlier one for the same conflict. */
  async settle(choices: ReadonlyMap<number, Side>): Promise<void> {
    const unknown = [...choices.keys()].find(
      (number) => !this.#choices.has(number) && !this.open.some((open) => open.number === number),
    );
    if (unknown !== undefined)
      throw new UserError(`${this.name}: there is no conflict ${unknown}; --list shows them`);
    const expected = this.#merged.content;
    for (const [number, side] of choices) this.#choices.set(number, side);
    this.#merged = this.#merge();
    if (this.refusal) throw new UserError(`${this.refusal[0]}, with these choices; nothing was written`);

    // A killed merge leaves ours in the file, and a killed `resolve` may leave what is about to be written.
    if (await this.#holdsOtherThan([expected, this.#merged.content, this.#task.inputs.ours]))
      say(`${this.name} was changed after the merge; kept that version as ${keepCopy(this.name)}`);
    replaceFile(this.name, [this.#merged.content ?? this.#task.inputs.ours]);
    this.#resolutions.write(this.#choices);
    for (const notice of this.#merged.notices ?? []) say(`${this.name}: ${notice}`);
  }

  async #holdsOtherThan(versions: readonly (Buffer | undefined)[]): Promise<boolean> {
    const present = readFileIfExists(this.name);
    if (!present) return false;
    for (const version of versions)
      if (version && (await haveSameParts(present, version, this.#task.maxSize))) return false;
    return true;
  }

  #merge(): MergeOutcome {
    return performInChild({ ...this.#task, take: this.#choices }, this.launcher);
  }
}
