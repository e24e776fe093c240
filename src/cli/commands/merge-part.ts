import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { mergePart } from "../../git/folders/checksum.ts";
import { replaceFile } from "../../support/files.ts";

export function define(command: Command): void {
  command
    .description("merge one file of a tracked folder (started by git)")
    .argument("<ours>")
    .argument("<theirs>")
    .action((ours: string, theirs: string) => replaceFile(ours, [mergePart(readFileSync(theirs))]));
}
