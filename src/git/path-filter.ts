// Cleans and smudges as src/filter does, with what git knows beyond the bytes: a path's attributes, its blob in the
// index, and Git LFS. The ways in are `PathFilter.clean` and `PathFilter.smudge`.
import { existsSync, statSync } from "node:fs";
import { type CleanOptions, clean } from "../filter/clean.ts";
import type { FilterOutcome } from "../filter/outcome.ts";
import { needsRestoring, smudge } from "../filter/smudge.ts";
import { mayComeBackDeflated } from "../filter/stored-members.ts";
import { type ByteSource, bufferSource, sameBytes } from "../support/bytes.ts";
import { describeError, UserError } from "../support/errors.ts";
import type { Report } from "../support/report.ts";
import { Refusal } from "../zip/refusal.ts";
import { AttributeReader, type Attributes, lenientSettings, storageSettings } from "./attributes.ts";
import { BlobReader } from "./blobs.ts";
import { describeConversion, harmfulConversion, isBinary } from "./conversions.ts";
import { blobFor, checkOut } from "./lfs/by-size.ts";
import { localLfsObject, storeLfsObject } from "./lfs/objects.ts";
import { parsePointer, pointsTo } from "./lfs/pointer.ts";
import { ReadAhead } from "./read-ahead.ts";
import { Git } from "./run.ts";
import { hasDocumentExtension } from "./setup/documents.ts";

type BlobState = "indexed" | "new";

interface SmudgeRequest {
  readonly path: string;
  /** git sends it from version 2.27 on. */
  readonly blobId?: string;
  readonly level?: number;
}

export class PathFilter {
  readonly #git = new Git();
  readonly #attributes = new AttributeReader(this.#git);
  readonly #blobs = new BlobReader(this.#git);
  readonly #readAhead = new ReadAhead();
  readonly #warn: Report;
  #indexFile: string | undefined;
  #indexVersion: string | undefined;

  constructor(warn: Report) {
    this.#warn = warn;
  }

  /** Lends the work file for a blob. `input` is that blob after git's own conversions, if any are on. */
  async smudge(
    { path, blobId, level }: SmudgeRequest,
    input: ByteSource,
    use: (outcome: FilterOutcome) => void,
  ): Promise<void> {
    const outcome = await this.#checkOut(path, input, level);
    // A stray `text` or `ident` makes git damage a document on its way here. The blob itself is then still whole.
    const gitMayHaveDamagedIt = outcome.refusal !== undefined && isBinary(input);
    if (!gitMayHaveDamagedIt || !blobId) return use(outcome);
    await this.#blobs.withBlob(blobId, async (blob) => {
      use(blob && !sameBytes(blob, input) ? await this.#checkOut(path, blob, level) : outcome);
    });
  }

  async #checkOut(path: string, input: ByteSource, level: number | undefined): Promise<FilterOutcome> {
    try {
      return await checkOut(this.#git, input, path, {
        ...lenientSettings(await this.#attributes.read(path)),
        level,
      });
    } catch (error) {
      // git deletes the work file when smudge fails, and the blob is itself a document or a pointer to one.
      return { output: input, refusal: new Refusal("failed", describeError(error).replace(`${path}: `, "")) };
    }
  }

  /**
   * Cleans a work file and lends the outcome, under the index rule: where the file cleans to what the index's blob
   * cleans to, the answer is that blob. Otherwise a blob committed without zipdoc would stay modified for ever.
   */
  async clean(path: string, input: ByteSource, use: (outcome: FilterOutcome) => void): Promise<void> {
    this.#restartIfIndexChanged();
    const reading = this.#attributes.read(path);
    // Both questions are under way at once. A failure is thrown where the answer is awaited.
    reading.catch(() => {});
    await this.#blobs.withBlob(`:0:${path}`, async (indexed) => {
      const attributes = await reading;
      const answer = (outcome: FilterOutcome, state: BlobState): void =>
        use({ ...outcome, output: this.#pastConversions(path, outcome.output, attributes, state) });
      const settings = lenientSettings(attributes);
      if (indexed && sameBytes(input, indexed)) return answer({ output: indexed }, "indexed");
      const outcome = await this.#readAhead.clean(path, input, settings);
      if (indexed && sameBytes(outcome.output, indexed)) return answer(outcome, "indexed");
      if (indexed && (await this.#standsFor(path, indexed, input, outcome, settings)))
        return answer({ output: indexed }, "indexed");
      // A checkout cleans unedited files too, so a mistake in an attribute is an error only for a new blob.
      const storage = storageSettings(path, attributes);
      if (isStoredOnPurpose(path, input, outcome))
        this.#warn(
          `${path}: no member is compressed, but a checkout compresses them; if its application needs them stored, run "zipdoc untrack" on its pattern`,
        );
      answer({ ...outcome, output: blobFor(this.#git, outcome.output, path, storage) }, "new");
    });
    await this.#readAhead.prepare();
  }

  close(): void {
    this.#attributes.close();
    this.#blobs.close();
  }

  /**
   * What to send so that git ends up with this blob. Where a conversion would damage it, a command that stages is
   * stopped. git does not name its command, but those hold the index's lock, and `status` and `diff` compare without it.
   */
  #pastConversions(path: string, blob: ByteSource, attributes: Attributes, state: BlobState): ByteSource {
    const conversion = harmfulConversion(attributes, blob);
    if (!conversion) return blob;
    if (conversion.invert && state === "indexed") return conversion.invert(blob);
    const cure = `run "zipdoc doctor --fix", or end that attribute file with a line that gives this file "${conversion.cure}"`;
    const message = `${path}: ${describeConversion(conversion, attributes)}; ${cure}`;
    if (existsSync(`${this.#indexFile}.lock`)) throw new UserError(message);
    this.#warn(message);
    return conversion.invert?.(blob) ?? blob;
  }

  /** Whether the index's blob is this work file's document, where either may be a Git LFS pointer. Downloads nothing. */
  async #standsFor(
    path: string,
    indexed: ByteSource,
    input: ByteSource,
    cleaned: FilterOutcome,
    settings: CleanOptions,
  ): Promise<boolean> {
    const [inIndex, inWorkTree] = [parsePointer(indexed), parsePointer(input)];
    if (inWorkTree) return inIndex ? inIndex.oid === inWorkTree.oid : pointsTo(inWorkTree, indexed);
    if (!inIndex) return isSameDocument(cleaned, indexed, settings);
    const content = [cleaned.output, input].find((candidate) => pointsTo(inIndex, candidate));
    const object = localLfsObject(this.#git, inIndex);
    if (!content) return object !== undefined && isSameDocument(cleaned, bufferSource(object), settings);
    // git feels free to overwrite an unmodified file, so that must not be the only copy.
    if (!object) storeLfsObject(this.#git, content, path);
    return true;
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

/** The applications of the usual documents all read deflated members. Of others nothing is known. */
function isStoredOnPurpose(path: string, input: ByteSource, { output, refusal }: FilterOutcome): boolean {
  if (refusal || hasDocumentExtension(path)) return false;
  const isAlreadyInStoredForm = sameBytes(input, output);
  return !isAlreadyInStoredForm && mayComeBackDeflated(input);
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
