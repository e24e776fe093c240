import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { describeError, UserError } from "../support/errors.ts";
import { decodePath, encodePath } from "../support/paths.ts";

export interface RunOptions {
  readonly input?: Buffer;
  readonly env?: Readonly<Record<string, string>>;
}

export interface RunResult {
  readonly ok: boolean;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/** Runs git commands in one folder. */
export class Git {
  readonly folder: string;
  readonly env: RunOptions["env"];

  constructor(folder = ".", env?: RunOptions["env"]) {
    this.folder = folder;
    this.env = env;
  }

  attempt(args: readonly string[], { input, env }: RunOptions = {}): RunResult {
    const result = spawnSync("git", args, {
      cwd: this.folder,
      env: { ...process.env, ...this.env, ...env },
      input,
      maxBuffer: Number.POSITIVE_INFINITY,
    });
    // A git that exits before reading its input also sets `error`, but then has said why.
    if (result.error && result.status === null) throw cannotRunGit(result.error);
    return { ok: result.status === 0, stdout: result.stdout, stderr: result.stderr.toString().trim() };
  }

  run(args: readonly string[], options?: RunOptions): Buffer {
    const { ok, stdout, stderr } = this.attempt(args, options);
    if (!ok) throw gitFailed(args, stderr);
    return stdout;
  }

  line(args: readonly string[], options?: RunOptions): string {
    return withoutNewline(this.run(args, options));
  }

  /** For questions that git answers with a failure when there is nothing to say. */
  optionalLine(args: readonly string[]): string | undefined {
    const { ok, stdout } = this.attempt(args);
    return ok ? withoutNewline(stdout) : undefined;
  }

  /** Where git keeps one of its own files, which depends on linked work trees and on config. */
  gitPath(name: string): string {
    return resolve(this.folder, this.line(["rev-parse", "--git-path", name]));
  }

  /** The ref that HEAD names, unless it is detached. */
  headRef(): string | undefined {
    return this.optionalLine(["symbolic-ref", "-q", "HEAD"]);
  }

  /** The NUL-terminated fields of a command run with `-z`. */
  fields(args: readonly string[], options?: RunOptions): string[] {
    const fields = this.run(args, options).toString("latin1").split("\0").slice(0, -1);
    return fields.map((field) => decodePath(Buffer.from(field, "latin1")));
  }
}

export function nulTerminated(fields: readonly string[]): Buffer {
  return encodePath(fields.map((field) => `${field}\0`).join(""));
}

export function asLines(lines: readonly string[]): Buffer {
  return encodePath(lines.map((line) => `${line}\n`).join(""));
}

export function cannotRunGit(error: unknown): UserError {
  return new UserError(`cannot run git (${describeError(error)}); is it installed and on PATH?`);
}

export function gitFailed(args: readonly string[], stderr: string): UserError {
  const reason = stderr
    .trim()
    .replace(/^(fatal|error): /gm, "")
    .replace(/\s*\n\s*/g, " ");
  return new UserError(`git ${args[0]}: ${reason || "failed"}`);
}

function withoutNewline(output: Buffer): string {
  return decodePath(output).replace(/\n$/, "");
}
