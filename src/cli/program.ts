import { Command } from "commander";
import manifest from "../../package.json" with { type: "json" };
import { type CommandModule, examples } from "./command.ts";
import { print } from "./output.ts";

const UNLISTED = "";

/** By the heading under which help lists them. The unlisted ones are no part of zipdoc's interface. */
const GROUPS: Record<string, Record<string, () => Promise<CommandModule>>> = {
  "Read and merge documents:": {
    diff: () => import("./commands/diff.ts"),
    show: () => import("./commands/show.ts"),
    log: () => import("./commands/log.ts"),
    merge: () => import("./commands/merge.ts"),
    resolve: () => import("./commands/resolve.ts"),
  },
  "Set up and check a repository:": {
    install: () => import("./commands/install.ts"),
    track: () => import("./commands/track.ts"),
    doctor: () => import("./commands/doctor.ts"),
    normalize: () => import("./commands/normalize.ts"),
    migrate: () => import("./commands/migrate.ts"),
    untrack: () => import("./commands/untrack.ts"),
    uninstall: () => import("./commands/uninstall.ts"),
    completion: () => import("./commands/completion.ts"),
  },
  "Work with a document as a folder:": {
    unpack: () => import("./commands/unpack.ts"),
    pack: () => import("./commands/pack.ts"),
    sync: () => import("./commands/sync.ts"),
  },
  "Run by git and Mercurial:": {
    clean: () => import("./commands/clean.ts"),
    smudge: () => import("./commands/smudge.ts"),
    "filter-process": () => import("./commands/filter-process.ts"),
    hook: () => import("./commands/hook.ts"),
    "hg-process": () => import("./commands/hg-process.ts"),
  },
  [UNLISTED]: {
    "merge-process": () => import("./commands/merge-process.ts"),
    "merge-part": () => import("./commands/merge-part.ts"),
  },
};

/** Only help needs every command. Loading just the `requested` one keeps the start quick. */
export async function defineProgram(launcher: string, requested = ""): Promise<Command> {
  const program = new Command("zipdoc")
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText("after", examples("zipdoc install", "zipdoc help diff"))
    // Commander's own writes would crash at a closed pipe.
    .configureOutput({ writeOut: print })
    .exitOverride();
  const isKnown = Object.values(GROUPS).some((commands) => Object.hasOwn(commands, requested));
  if (!isKnown) program.commandsGroup("Set up and check a repository:").helpCommand(true);
  for (const [heading, commands] of Object.entries(GROUPS)) {
    for (const [name, load] of Object.entries(commands)) {
      if (isKnown && name !== requested) continue;
      (await load()).define(
        program.command(name, { hidden: heading === UNLISTED }).helpGroup(heading),
        launcher,
        () => defineProgram(launcher),
      );
    }
  }
  return program;
}
