import { existsSync } from "node:fs";
import { basename } from "node:path";
import { type Command, Option } from "commander";
import { readableBytes } from "../../diff/versions.ts";
import type { Outline } from "../../flow/outline.ts";
import { cachedText } from "../../git/text-cache.ts";
import { bufferSource } from "../../support/bytes.ts";
import { withFile } from "../../support/files.ts";
import { encodePath } from "../../support/paths.ts";
import { startsLikeZip } from "../../zip/sniff.ts";
import { examples } from "../command.ts";
import { print, printJson, printLines } from "../output.ts";

/** git starts this command once a blob, so each view loads only what it needs. */
const VIEWS = {
  text: printText,
  async xml(data) {
    const { partTexts } = await import("../../formats/part-texts.ts");
    const parts = partTexts(data, { indent: true });
    // The text view says why a file has no parts.
    if (parts[0]?.name === "") return printText(data);
    for (const { name, text } of parts) printLines([`==> ${name} <==`, ...text.split("\n").slice(0, -1)]);
  },
  async html(data, file) {
    const { outlinePage } = await import("../../diff/html/outline-page.ts");
    print(outlinePage(basename(file), await read(data)));
  },
  async json(data) {
    const { outlineJson } = await import("../../api/outline-json.ts");
    printJson(outlineJson(await read(data)));
  },
  async meta(data) {
    const { type, properties } = await read(data);
    printLines([["Type", type], ...Object.entries(properties)].map(([label, value]) => `${label}: ${value}`));
  },
  async type(data) {
    const { recogniseType } = await import("../../formats/read-outline.ts");
    printLines([await recogniseType(data)]);
  },
} satisfies Record<string, (data: Buffer, file: string) => Promise<void>>;

export function define(command: Command): void {
  command
    .description("print a document as text, whatever its name (git runs this for diffs)")
    .argument("<file>", "the document, REVISION:PATH, or - for stdin")
    .addOption(new Option("--as <view>", "what to print").choices(Object.keys(VIEWS)).default("text"))
    .option("--cache", "keep the text in the repository's cache, and look there first")
    .addHelpText("after", examples("zipdoc show report.docx", "zipdoc show --as json budget.xlsx"))
    .action(async (file: string, flags: { as: keyof typeof VIEWS; cache?: boolean }) => {
      const view = flags.as === "text" && flags.cache ? printCachedText : VIEWS[flags.as];
      await view(await load(file), file);
    });
}

async function load(file: string): Promise<Buffer> {
  if (file.includes(":") && !existsSync(encodePath(file))) {
    const { contentInGit } = await import("../../git/revision-path.ts");
    const content = contentInGit(file);
    if (content) return readableBytes(bufferSource(content));
  }
  // git puts `--` first, and may then name a work file that is called "-".
  if (file !== "-" || process.argv.includes("--")) return withFile(file, readableBytes);
  const { buffer } = await import("node:stream/consumers");
  return readableBytes(bufferSource(await buffer(process.stdin)));
}

async function printText(data: Buffer): Promise<void> {
  print(await textOf(data));
}

async function printCachedText(data: Buffer): Promise<void> {
  // The text of any other file may come from a converter, which can change.
  print(await (startsLikeZip(bufferSource(data)) ? cachedText(data, () => textOf(data)) : textOf(data)));
}

async function textOf(data: Buffer): Promise<string> {
  const { outlineText } = await import("../../formats/outline-text.ts");
  return outlineText(await read(data));
}

async function read(data: Buffer): Promise<Outline> {
  const { readOutline } = await import("../../formats/read-outline.ts");
  // No converter takes a zip, and loading them slows every start.
  if (startsLikeZip(bufferSource(data))) return readOutline(data, { withoutGrids: true });
  const { withConverters } = await import("../converters.ts");
  return readOutline(data, withConverters());
}
