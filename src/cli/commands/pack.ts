import { join, resolve } from "node:path";
import type { Command } from "commander";
import { documentNameOf } from "../../folder/layout.ts";
import { pack } from "../../folder/pack.ts";
import { withoutLastSlash } from "../../folder/paths.ts";
import { UserError } from "../../support/errors.ts";
import { examples } from "../command.ts";
import { printLines, say } from "../output.ts";

export function define(command: Command): void {
  command
    .description("rebuild a document from the folder that unpack wrote")
    .argument("<dir>", "the folder")
    .option("-o, --output <file>", "the document (default: the folder's name without .d)")
    .option("--force", "replace a document that has edits which the folder lacks, keeping it as .orig")
    .addHelpText("after", examples("zipdoc pack report.docx.d", "zipdoc pack parts -o report.docx"))
    .action(async (path: string, { output, force }: { output?: string; force?: boolean }) => {
      const folder = withoutLastSlash(path);
      const document = output ?? documentNameOf(folder) ?? documentNameOf(resolve(folder));
      if (!document) throw new UserError(`${folder}: its name does not end in .d; name the document with -o`);
      const { backup, leftOut } = await pack(folder, document, { force });
      if (backup) say(`kept the earlier ${document} as ${backup}`);
      for (const source of leftOut)
        say(
          `${join(folder, source)}: differs from the document's macro and was not packed; edit macros in the application`,
        );
      printLines([document]);
    });
}
