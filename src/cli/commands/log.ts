import { posix, relative, resolve, sep } from "node:path";
import { type Command, Option } from "commander";
import {
  blocksHolding,
  isSheet,
  type Trace,
  traceBlock,
  traceCell,
  traceLostWords,
} from "../../diff/trace.ts";
import { plainText } from "../../flow/changes.ts";
import type { Outline } from "../../flow/outline.ts";
import { withBlobReader } from "../../git/blobs.ts";
import { FileHistory, type HistoryEntry } from "../../git/file-history.ts";
import { Repository } from "../../git/repository.ts";
import { asGitSpells } from "../../git/spelling.ts";
import { parseRange } from "../../sheet/address.ts";
import { about, UserError } from "../../support/errors.ts";
import { examples } from "../command.ts";
import { printJson, printLines, say, sayFindings } from "../output.ts";
import { withProgressBar } from "../terminal.ts";

const MOST_QUOTED = 3;
const LONGEST_QUOTE = 60;

interface Flags {
  readonly cell?: string;
  readonly text?: string;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description("list the commits that changed one cell or paragraph")
    .argument("<file>", "a committed document")
    .addOption(
      new Option("--cell <address>", "the cell, such as Budget!B7, as it stands in HEAD").conflicts("text"),
    )
    .option("--text <words>", "the paragraph that holds these words, or last held them")
    .option("--json", "print the list as JSON")
    .addHelpText(
      "after",
      examples("zipdoc log budget.xlsx --cell 'Budget!B7'", "zipdoc log thesis.docx --text 'we conclude'"),
    )
    .action(async (file: string, flags: Flags) => {
      if (!flags.cell && !flags.text?.trim())
        throw new UserError("say what to follow, with --cell or --text");
      const entries = await entriesOf(file, flags);
      if (flags.json) printJson({ commits: entries.map(entryJson) });
      else printLines(entries.flatMap(entryLines));
      if (entries.length === 0)
        say(`${file}: no commit has ${flags.cell ? "filled that cell" : "those words"}`);
    });
}

async function entriesOf(file: string, { cell, text = "" }: Flags): Promise<HistoryEntry[]> {
  const repository = Repository.require();
  const [spelled = file] = asGitSpells([file]);
  const path = posix.join(repository.prefix, relative(".", resolve(spelled)).replaceAll(sep, "/"));
  return withBlobReader(repository, async (blobs) => {
    const history = new FileHistory(repository, blobs);
    const newest = await history.versionAt("HEAD", path);
    if (!newest) throw new UserError(`${file}: it is not in the last commit`);
    if (newest.outline.unread) throw new UserError(`${file} cannot be read: ${newest.outline.unread}`);
    const trace = about(file, () =>
      cell ? findCell(newest.outline, cell) : findWords(newest.outline, text),
    );
    const [entries, total] = [[] as HistoryEntry[], history.countVersions(newest)];
    await withProgressBar("Reading versions", async (progress) => {
      let done = 0;
      for await (const entry of history.walk(newest, trace)) {
        if (entry) entries.push(entry);
        done++;
        progress(done, Math.max(done, total));
      }
    });
    if (history.obstacle) sayFindings([`${file}: older changes are not listed, as ${history.obstacle}`]);
    return entries;
  });
}

function findCell({ sections }: Outline, reference: string): Trace {
  const sheets = sections.filter(({ kind }) => kind === "sheet");
  if (sheets.length === 0) throw new UserError("it is not a workbook that zipdoc can read; try --text");
  const [, spelled, cell = ""] = /^(?:(.*)!)?([^!]*)$/s.exec(reference) ?? [];
  const range = parseRange(cell.replaceAll("$", "").toUpperCase());
  if (range?.rows !== 1 || range.columns !== 1) throw new UserError(`${cell} is not the address of one cell`);
  const only = sheets.length === 1 ? sheets[0]?.name : undefined;
  const name = spelled?.replace(/^'(.*)'$/s, (_, quoted) => quoted.replaceAll("''", "'")) ?? only ?? "";
  if (sheets.some((sheet) => isSheet(sheet, name))) return traceCell(name, range);
  throw new UserError(
    `name one of its sheets before the "!": ${sheets.map((sheet) => sheet.name).join(", ")}`,
  );
}

function findWords(outline: Outline, words: string): Trace {
  const found = blocksHolding(outline, words);
  const whole = found.filter((block) => plainText(block).trim() === words.trim());
  const [block, other] = whole.length === 1 ? whole : found;
  if (!other) return block ? traceBlock(block) : traceLostWords(words);
  const quotes = found.slice(0, MOST_QUOTED).map((each) => `"${plainText(each).slice(0, LONGEST_QUOTE)}"`);
  throw new UserError(
    `${found.length} paragraphs hold those words, such as ${quotes.join(", ")}; give more words`,
  );
}

function entryLines({
  commit,
  date,
  author,
  subject,
  place,
  before,
  after,
  isResult,
}: HistoryEntry): string[] {
  const head = `${commit.slice(0, 10)} ${date.slice(0, "YYYY-MM-DD".length)} ${author}: ${subject}`;
  if (place)
    return [
      head,
      `  ${place}: ${before ?? "(empty)"} → ${after ?? "(empty)"}${isResult ? " (recalculated)" : ""}`,
    ];
  return [
    head,
    ...(before === undefined ? [] : [`  - ${before}`]),
    ...(after === undefined ? [] : [`  + ${after}`]),
  ];
}

function entryJson({
  commit,
  author,
  date,
  subject,
  path,
  place,
  before,
  after,
  isResult,
}: HistoryEntry): object {
  return {
    commit,
    author,
    date,
    subject,
    path,
    place,
    before: before ?? null,
    after: after ?? null,
    recalculated: isResult,
  };
}
