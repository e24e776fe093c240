import { type FilterOutcome, warningFor } from "../filter/outcome.ts";
import { smudge } from "../filter/smudge.ts";
import type { ByteSource } from "../support/bytes.ts";
import { STDIN, STDOUT } from "../support/descriptors.ts";
import { describeError } from "../support/errors.ts";
import { MIB } from "../support/sizes.ts";
import { Spool } from "../support/spool.ts";
import { PathFilter } from "./path-filter.ts";
import { PacketReader, PacketWriter, protocolError } from "./pkt-line.ts";

const CAPABILITIES = ["capability=clean", "capability=smudge", "capability=delay"];
/** git collects delayed files only once it has sent them all. Past this much, files are answered at once. */
const MAX_DELAYED_BYTES = 96 * MIB;
const MAX_DELAYED_FILE_SIZE = 16 * MIB;
const MAX_RUNNING_SMUDGES = 4;

export interface FilterServerOptions {
  readonly level?: number;
  readonly warn: (message: string) => void;
}

/** The server side of git's long-running filter protocol; see gitattributes(5). */
export class FilterServer {
  readonly #reader = new PacketReader(STDIN);
  readonly #writer = new PacketWriter(STDOUT);
  readonly #filter = new PathFilter();
  readonly #options: FilterServerOptions;
  readonly #delayed = new Map<string, Promise<FilterOutcome>>();
  readonly #running = new Set<Promise<FilterOutcome>>();
  #delayedBytes = 0;

  constructor(options: FilterServerOptions) {
    this.#options = options;
  }

  async serve(): Promise<void> {
    try {
      this.#shakeHands();
      while (!this.#reader.isAtEnd()) await this.#answer(parseRequest(this.#reader.readLines()));
    } finally {
      this.#filter.close();
    }
  }

  #shakeHands(): void {
    const greeting = this.#reader.readLines();
    if (greeting[0] !== "git-filter-client" || !greeting.includes("version=2")) {
      throw protocolError("expected version 2 of the filter protocol");
    }
    this.#writer.lines(["git-filter-server", "version=2"]).send();
    const offered = this.#reader.readLines();
    this.#writer.lines(CAPABILITIES.filter((capability) => offered.includes(capability))).send();
  }

  async #answer(request: ReadonlyMap<string, string>): Promise<void> {
    const command = request.get("command");
    const path = request.get("pathname");
    if (command === "list_available_blobs") {
      const paths = [...this.#delayed.keys()].map((delayed) => `pathname=${delayed}`);
      this.#writer.lines(paths).lines(["status=success"]).send();
      this.#delayedBytes = 0;
      return;
    }
    if (path === undefined) throw protocolError("a request names no path");

    const spool = new Spool();
    try {
      this.#reader.readList((payload) => spool.write(payload));
      if (command === "clean") await this.#clean(path, spool.contents());
      else if (command === "smudge")
        await this.#smudge(path, spool.contents(), request.get("can-delay") === "1");
      else throw protocolError(`unknown command "${command}"`);
    } finally {
      spool.close();
    }
  }

  #clean(path: string, input: ByteSource): Promise<void> {
    return this.#filter.clean(path, input, (outcome) => this.#reply(path, outcome));
  }

  async #smudge(path: string, input: ByteSource, canDelay: boolean): Promise<void> {
    const earlier = this.#delayed.get(path);
    if (earlier) {
      this.#delayed.delete(path);
      return this.#reply(path, await earlier);
    }
    const settings = { ...(await this.#filter.smudgeSettings(path)), level: this.#options.level };
    const outcome = smudge(input, settings).catch((error): FilterOutcome => {
      // git deletes the work file when smudge fails, and the blob is itself a document.
      this.#options.warn(`${path}: ${describeError(error)}; left unchanged`);
      return { output: input };
    });
    if (!canDelay || input.size > MAX_DELAYED_FILE_SIZE || this.#delayedBytes > MAX_DELAYED_BYTES) {
      return this.#reply(path, await outcome);
    }
    this.#writer.lines(["status=delayed"]).send();
    this.#delayed.set(path, outcome);
    this.#running.add(outcome);
    outcome.then(() => this.#running.delete(outcome));
    this.#delayedBytes += input.size;
    if (this.#running.size >= MAX_RUNNING_SMUDGES) await Promise.race(this.#running);
  }

  #reply(path: string, outcome: FilterOutcome): void {
    const warning = warningFor(path, outcome);
    if (warning) this.#options.warn(warning);
    this.#writer.lines(["status=success"]).content(outcome.output).lines([]).send();
  }
}

function parseRequest(lines: readonly string[]): Map<string, string> {
  return new Map(lines.map((line) => [line.slice(0, line.indexOf("=")), line.slice(line.indexOf("=") + 1)]));
}
