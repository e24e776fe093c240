import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { ReadOptions } from "../formats/read-outline.ts";
import { Git } from "../git/run.ts";
import { cached } from "../support/collections.ts";
import { describeError, UserError } from "../support/errors.ts";
import { remove } from "../support/files.ts";
import { say } from "./output.ts";
import { runWithPaths } from "./shell.ts";

/** Options that hand a file of a type that zipdoc cannot read to the command in `zipdoc.TYPE.converter`. */
export function withConverters(): ReadOptions {
  const commands = new Map<string, string>();
  return {
    convert(type, data) {
      const key = `zipdoc.${type}.converter`;
      const command = cached(commands, key, () => configuredCommand(key));
      try {
        return command ? runConverter(command, type, data) : undefined;
      } catch (error) {
        say(`${key} failed (${describeError(error)}); showing the file without it`);
        return undefined;
      }
    },
  };
}

function configuredCommand(key: string): string {
  try {
    return new Git().optionalLine(["config", "--get", key]) ?? "";
  } catch {
    // Files can be shown and compared where there is no git.
    return "";
  }
}

function runConverter(command: string, type: string, data: Buffer): string {
  const folder = mkdtempSync(join(tmpdir(), "zipdoc-"));
  try {
    // Many converters go by the extension.
    const path = join(folder, `document.${type}`);
    writeFileSync(path, data);
    const { status, signal, stdout, stderr } = runWithPaths(command, [path], ["ignore", "pipe", "pipe"]);
    if (status === 0) return stdout.toString();
    const complaint = stderr.toString().trim().split("\n").at(-1);
    throw new UserError([signal ?? `exit ${status}`, complaint].filter(Boolean).join(": "));
  } finally {
    remove(folder);
  }
}
