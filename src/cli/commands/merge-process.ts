import { buffer } from "node:stream/consumers";
import { deserialize, serialize } from "node:v8";
import type { Command } from "commander";
import { STDOUT, writeFully } from "../../support/descriptors.ts";
import { perform } from "../merge/task.ts";

export function define(command: Command): void {
  command.description("do the work of a merge (started by zipdoc merge)").action(async () => {
    const outcome = await perform(deserialize(await buffer(process.stdin)));
    writeFully(STDOUT, serialize(outcome));
  });
}
