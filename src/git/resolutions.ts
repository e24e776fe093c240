// The choices that `zipdoc resolve` has been given so far, so that a later run goes on from there.
import { mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import type { Side, Three } from "../align/three.ts";
import { digestOf } from "../support/digest.ts";
import { about } from "../support/errors.ts";
import { readFileIfExists, replaceFile } from "../support/files.ts";
import { Git } from "./run.ts";

const FOLDER = "zipdoc/resolutions";

interface Saved {
  /** Of the three versions. */
  readonly digest: string;
  /** When git left the conflict. A merge that was aborted and made again starts afresh. */
  readonly started: number;
  readonly choices: [number, Side][];
}

export class Resolutions {
  readonly #file: string;
  readonly #digest: string;

  constructor(path: string, versions: Three<Buffer>) {
    this.#file = new Git().gitPath(`${FOLDER}/${digestOf(resolve(path))}.json`);
    this.#digest = Object.values(versions)
      .map((version) => digestOf(version))
      .join();
  }

  read(): Map<number, Side> {
    const text = readFileIfExists(this.#file)?.toString();
    const saved = text
      ? about(`${this.#file} is damaged; delete it`, (): Saved => JSON.parse(text))
      : undefined;
    return new Map(saved?.digest === this.#digest && saved.started === mergeStart() ? saved.choices : []);
  }

  write(choices: ReadonlyMap<number, Side>): void {
    const saved: Saved = { digest: this.#digest, started: mergeStart(), choices: [...choices] };
    mkdirSync(dirname(this.#file), { recursive: true });
    replaceFile(this.#file, [Buffer.from(JSON.stringify(saved))]);
  }
}

/** git writes this file whenever a merge, a pick or a revert stops. A stash leaves none. */
function mergeStart(): number {
  return statSync(new Git().gitPath("MERGE_MSG"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
