import { readFileSync } from "node:fs";
import type { Command } from "commander";
import { outlineText } from "../../formats/outline-text.ts";
import { readOutline } from "../../formats/read-outline.ts";
import { examples } from "../command.ts";
import { print } from "../output.ts";

export function define(command: Command): void {
  command
    .description("print a document as text")
    .argument("<file>")
    .addHelpText("after", examples("zipdoc show report.docx"))
    .action(async (file: string) => print(outlineText(await readOutline(readFileSync(file)))));
}
