// The choices that `zipdoc resolve` has been given so far, so that a later run goes on from there.
import { mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { SIDES, type Side, type Three } from "../align/three.ts";
import { digestOf } from "../support/digest.ts";
import { about, UserError } from "../support/errors.ts";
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
    const saved = text ? about(`${this.#file} is damaged; delete it`, () => parseSaved(text)) : undefined;
    return new Map(saved?.digest === this.#digest && saved.started === mergeStart() ? saved.choices : []);
  }

  write(choices: ReadonlyMap<number, Side>): void {
    const saved: Saved = { digest: this.#digest, started: mergeStart(), choices: [...choices] };
    mkdirSync(dirname(this.#file), { recursive: true });
    replaceFile(this.#file, [Buffer.from(JSON.stringify(saved))]);
  }
}

function parseSaved(text: string): Saved {
  const saved: Saved | null = JSON.parse(text);
  const isChoice = (choice: unknown): boolean =>
    Array.isArray(choice) && Number.isInteger(choice[0]) && SIDES.includes(choice[1]);
  if (Array.isArray(saved?.choices) && saved.choices.every(isChoice)) return saved;
  throw new UserError("it holds no list of choices");
}

/** git writes this file whenever a merge, a pick or a revert stops. A stash leaves none. */
function mergeStart(): number {
  return statSync(new Git().gitPath("MERGE_MSG"), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
