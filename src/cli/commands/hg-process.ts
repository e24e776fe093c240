import type { Command } from "commander";
import { serveExtension } from "../../hg/serve.ts";
import type { Verdict } from "../../merge/verdict.ts";
import { examples } from "../command.ts";
import { conflictReport } from "../merge-report.ts";

export function define(command: Command): void {
  command
    .description("store, show and merge files for one hg command (the Mercurial extension runs this)")
    .argument("<protocol>", "the version of the extension's requests")
    .addHelpText("after", examples("zipdoc hg-process 1"))
    .action((protocol: string) => serveExtension(protocol, reportConflicts));
}

async function reportConflicts(verdict: Verdict, name: string, merged: Buffer): Promise<string[]> {
  const { recogniseType } = await import("../../formats/read-outline.ts");
  return conflictReport(verdict, { name, host: "hg", type: await recogniseType(merged) });
}
