import { createInterface, type Interface } from "node:readline";
import type { Conflict } from "../../align/conflicts.ts";
import { SIDES, type Side } from "../../align/three.ts";
import { printLines } from "../output.ts";

const PROMPT = "Take [o]urs or [t]heirs, [s]kip, or [q]uit? ";
const ANSWERS = [...SIDES, "skip", "quit"] as const;

export function conflictLines({ number, place, base, ours, theirs }: Conflict): string[] {
  const values = Object.entries({ base, ours, theirs }).filter(([, value]) => value !== undefined);
  return [
    `${number}. ${place}`,
    ...values.map(([version, value]) => `   ${`${version}:`.padEnd(8)}${value || "(nothing)"}`),
  ];
}

/** Asks about one conflict after another. The end of the input, or Ctrl-C, counts as quitting. */
export class Dialogue {
  hasQuit = false;
  readonly #terminal: Interface = createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
  });
  readonly #lines = this.#terminal[Symbol.asyncIterator]();

  async choose(conflicts: readonly Conflict[]): Promise<Map<number, Side>> {
    const choices = new Map<number, Side>();
    for (const conflict of conflicts) {
      printLines(["", ...conflictLines(conflict)]);
      const answer = await this.#ask();
      this.hasQuit = answer === "quit";
      if (answer === "quit") break;
      if (answer !== "skip") choices.set(conflict.number, answer);
    }
    return choices;
  }

  close(): void {
    this.#terminal.close();
  }

  async #ask(): Promise<(typeof ANSWERS)[number]> {
    for (;;) {
      this.#terminal.prompt();
      const { done, value } = await this.#lines.next();
      if (done) return "quit";
      const typed = value.trim().toLowerCase();
      const answer = typed && ANSWERS.find((word) => word.startsWith(typed));
      if (answer) return answer;
    }
  }
}
