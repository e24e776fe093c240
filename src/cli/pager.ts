import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { isatty } from "node:tty";
import { Git } from "../git/run.ts";
import { STDOUT } from "../support/descriptors.ts";
import { print } from "./output.ts";

const ALIAS = "zipdoc-pager";

/** Prints through git's pager where stdout is a terminal. The pager starts with the first text. */
export class Pager {
  #command: string | undefined;
  #child: ChildProcess | undefined;
  #ended: Promise<unknown> | undefined;

  constructor(isWanted: boolean) {
    this.#command = isWanted && isatty(STDOUT) ? pagerCommand() : undefined;
  }

  /** Whether the reader has left the pager, and wants no more. */
  get isClosed(): boolean {
    return this.#child?.stdin?.destroyed === true;
  }

  async write(text: string): Promise<void> {
    if (!text) return;
    if (!this.#command) return print(text);
    this.#child ??= this.#start(this.#command);
    await new Promise((resolve) => this.#child?.stdin?.write(text, resolve));
  }

  async close(): Promise<void> {
    this.#child?.stdin?.end();
    await this.#ended;
  }

  /** As git does: in its own shell, and with less told to show colours and to quit if all fits. */
  #start(command: string): ChildProcess {
    const env = {
      ...Object.fromEntries([
        ["LESS", "FRX"],
        ["LV", "-c"],
      ]),
      ...process.env,
    };
    const child = spawn("git", ["-c", `alias.${ALIAS}=!${command}`, ALIAS], {
      env,
      stdio: ["pipe", "inherit", "inherit"],
    });
    child.stdin?.on("error", () => {});
    this.#ended = once(child, "close");
    return child;
  }
}

function pagerCommand(): string | undefined {
  const git = new Git();
  try {
    const own = process.env.GIT_PAGER === undefined ? git.optionalLine(["config", "pager.diff"]) : undefined;
    if (/^(false|no|off|0)$/i.test(own ?? "")) return undefined;
    const command = own && !/^(true|yes|on|1)$/i.test(own) ? own : git.optionalLine(["var", "GIT_PAGER"]);
    // git names its default even where that is not installed.
    const program = command?.split(" ")[0] ?? "";
    const isThere =
      !/^(less|pager)$/.test(program) ||
      git.attempt(["-c", `alias.${ALIAS}=!command -v ${program}`, ALIAS]).ok;
    return command && command !== "cat" && isThere ? command : undefined;
  } catch {
    // Two files can be compared where there is no git.
    return undefined;
  }
}
