import { statSync } from "node:fs";
import { type CleanOptions, clean } from "../filter/clean.ts";
import type { FilterOutcome } from "../filter/outcome.ts";
import { needsRestoring, smudge } from "../filter/smudge.ts";
import { type ByteSource, sameBytes } from "../support/bytes.ts";
import { describeError } from "../support/errors.ts";
import { Refusal } from "../zip/refusal.ts";
import { AttributeReader, lenientSettings, storageSettings } from "./attributes.ts";
import { BlobReader } from "./blobs.ts";
import { Git } from "./run.ts";

/** What git's filter knows beyond the bytes: a path's attributes, and its blob in the index. */
export class PathFilter {
  readonly #git = new Git();
  readonly #attributes = new AttributeReader(this.#git);
  readonly #blobs = new BlobReader(this.#git);
  #indexFile: string | undefined;
  #indexVersion: string | undefined;

  async smudge(path: string, input: ByteSource, level: number | undefined): Promise<FilterOutcome> {
    try {
      return await smudge(input, { ...lenientSettings(await this.#attributes.read(path)), level });
    } catch (error) {
      // git deletes the work file when smudge fails, and the blob is itself a document.
      return { output: input, refusal: new Refusal("failed", describeError(error).replace(`${path}: `, "")) };
    }
  }

  /**
   * Cleans a work file and lends the outcome, under the index rule: where the file cleans to what the index's blob
   * cleans to, the answer is that blob. Otherwise a blob committed without zipdoc would stay modified for ever.
   */
  async clean(path: string, input: ByteSource, use: (outcome: FilterOutcome) => void): Promise<void> {
    this.#restartIfIndexChanged();
    const attributes = this.#attributes.read(path);
    // Both questions are under way at once. A failure is thrown where the answer is awaited.
    attributes.catch(() => {});
    await this.#blobs.withBlob(`:0:${path}`, async (indexed) => {
      const settings = lenientSettings(await attributes);
      if (indexed && sameBytes(input, indexed)) return use({ output: indexed });
      const outcome = await clean(input, settings);
      if (indexed && sameBytes(outcome.output, indexed)) return use(outcome);
      if (indexed && (await isSameDocument(outcome, indexed, settings))) return use({ output: indexed });
      // A checkout cleans unedited files too, so a mistake in an attribute is an error only for a new blob.
      storageSettings(path, await attributes);
      use(outcome);
    });
  }

  close(): void {
    this.#attributes.close();
    this.#blobs.close();
  }

  /** git's helpers keep what they first read, but one rebase rewrites the index and the attributes many times. */
  #restartIfIndexChanged(): void {
    this.#indexFile ??= this.#git.line(["rev-parse", "--git-path", "index"]);
    const stats = statSync(this.#indexFile, { bigint: true, throwIfNoEntry: false });
    const version = `${stats?.ino} ${stats?.mtimeNs} ${stats?.size}`;
    if (version !== this.#indexVersion) this.close();
    this.#indexVersion = version;
  }
}

async function isSameDocument(
  cleaned: FilterOutcome,
  indexed: ByteSource,
  settings: CleanOptions,
): Promise<boolean> {
  // The limit may have been lowered since the blob was stored and checked out.
  if (cleaned.refusal?.code === "over-limit" && settings.maxSize !== undefined) {
    const defaultLimit = { ...settings, maxSize: undefined };
    return isSameDocument(await clean(cleaned.output, defaultLimit), indexed, defaultLimit);
  }
  if (sameBytes(cleaned.output, (await clean(indexed, settings)).output)) return true;
  // A blob stored under tidy rules that have since been turned off is not what its checkout wrote.
  if (!needsRestoring(indexed)) return false;
  const checkedOut = await smudge(indexed, { maxSize: settings.maxSize, level: 0 });
  return sameBytes(cleaned.output, (await clean(checkedOut.output, settings)).output);
}
