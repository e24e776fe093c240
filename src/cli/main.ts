import { Command, CommanderError } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { describeError, errorCode } from "../support/errors.ts";
import { type CommandModule, examples } from "./command.ts";
import { EXIT_ERROR, say } from "./output.ts";

const COMMANDS = new Map<string, () => Promise<CommandModule>>([
  ["install", () => import("./commands/install.ts")],
  ["uninstall", () => import("./commands/uninstall.ts")],
  ["track", () => import("./commands/track.ts")],
  ["untrack", () => import("./commands/untrack.ts")],
  ["sync", () => import("./commands/sync.ts")],
  ["doctor", () => import("./commands/doctor.ts")],
  ["normalize", () => import("./commands/normalize.ts")],
  ["show", () => import("./commands/show.ts")],
  ["diff", () => import("./commands/diff.ts")],
  ["merge", () => import("./commands/merge.ts")],
  ["resolve", () => import("./commands/resolve.ts")],
  ["unpack", () => import("./commands/unpack.ts")],
  ["pack", () => import("./commands/pack.ts")],
  ["migrate", () => import("./commands/migrate.ts")],
  ["clean", () => import("./commands/clean.ts")],
  ["smudge", () => import("./commands/smudge.ts")],
  ["filter-process", () => import("./commands/filter-process.ts")],
  ["hook", () => import("./commands/hook.ts")],
  ["hg-process", () => import("./commands/hg-process.ts")],
  ["merge-process", () => import("./commands/merge-process.ts")],
  ["merge-part", () => import("./commands/merge-part.ts")],
]);
/** These serve zipdoc's own machinery, and are no part of its interface. */
const UNLISTED = new Set(["merge-process", "merge-part"]);

export async function main(launcher: string): Promise<void> {
  const program = new Command("zipdoc")
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText("after", examples("zipdoc install", "zipdoc help normalize"))
    .exitOverride();
  try {
    // Only help needs every command. Loading one keeps the start quick.
    const requested = process.argv[2] ?? "";
    for (const [name, load] of COMMANDS) {
      if (name === requested || !COMMANDS.has(requested))
        (await load()).define(program.command(name, { hidden: UNLISTED.has(name) }), launcher);
    }
    await program.parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_ERROR;
  // Whoever closed the pipe, such as `head`, wants no more output and no complaint.
  if (errorCode(error) !== "EPIPE") say(describeError(error));
  return EXIT_ERROR;
}
