// What the `clean` and `smudge` commands share: their arguments, and where bytes come from and go to.
import { fstatSync, statSync } from "node:fs";
import type { Command } from "commander";
import { type FilterOutcome, warningFor } from "../filter/outcome.ts";
import { type ByteSource, blocksOf } from "../support/bytes.ts";
import { readSome, STDIN, STDOUT, writeFully } from "../support/descriptors.ts";
import { about, UserError } from "../support/errors.ts";
import { withFile, writeBeside } from "../support/files.ts";
import { formatSize } from "../support/sizes.ts";
import { Spool } from "../support/spool.ts";
import { Budget } from "../zip/limits.ts";
import { maxSizeOption } from "./command.ts";
import { EXIT_ERROR, say } from "./output.ts";

export interface FilterFlags {
  readonly output?: string;
  readonly verbose?: boolean;
  readonly strict?: boolean;
  readonly maxSize?: number;
}

type Filter = (input: ByteSource) => Promise<FilterOutcome>;

/** The arguments that clean and smudge share. */
export function withFilterArguments(command: Command): Command {
  return command
    .argument("[file]", "the input (default: stdin)")
    .option("-o, --output <file>", "write here instead of to stdout; may be the input")
    .option("-v, --verbose", "report the sizes")
    .option("--strict", "exit 2 when a document is handed back unchanged")
    .addOption(maxSizeOption());
}

export async function runFilter(file: string | undefined, flags: FilterFlags, filter: Filter): Promise<void> {
  if (flags.output === undefined && (await isTerminal(STDOUT))) {
    throw new UserError("refusing to print a binary file to the terminal; use -o FILE or a redirection");
  }
  const finish =
    file !== undefined && file !== "-"
      ? await withFile(file, (input) => convert(file, input, [], flags, filter))
      : await convertStdin(flags, filter);
  finish();
}

async function convertStdin(flags: FilterFlags, filter: Filter): Promise<() => void> {
  // One byte past the limit decides it, so the rest of a huge input can simply stream through.
  const { maxSize } = new Budget(flags.maxSize);
  const stdin = blocksOfStdin();
  const spool = new Spool();
  try {
    while (spool.size <= maxSize) {
      const block = stdin.next();
      if (block.done) break;
      spool.write(block.value);
    }
    return await convert("(stdin)", spool.contents(), stdin, flags, filter);
  } finally {
    spool.close();
  }
}

/** Returns what is left to do once the input is closed, since the output may take its place. */
async function convert(
  name: string,
  input: ByteSource,
  unreadInput: Iterable<Buffer>,
  flags: FilterFlags,
  filter: Filter,
): Promise<() => void> {
  const outcome = await filter(input);
  function* blocks(): Generator<Buffer> {
    yield* blocksOf(outcome.output);
    yield* unreadInput;
  }
  let putInPlace: (() => void) | undefined;
  if (flags.output !== undefined && flags.output !== "-") putInPlace = writeBeside(flags.output, blocks());
  else for (const block of blocks()) writeFully(STDOUT, block);
  return () => {
    putInPlace?.();
    report(name, input.size, outcome, flags);
  };
}

function report(name: string, inputSize: number, outcome: FilterOutcome, flags: FilterFlags): void {
  const warning = warningFor(name, outcome);
  if (warning) {
    say(warning);
    if (flags.strict) process.exitCode = EXIT_ERROR;
  } else if (flags.verbose) {
    const sizes = `${formatSize(inputSize)} in, ${formatSize(outcome.output.size)} out`;
    say(`${name}: ${outcome.refusal ? `${outcome.refusal.message}; left unchanged` : sizes}`);
  }
}

/** Each block is valid until the next is asked for. */
function* blocksOfStdin(): Generator<Buffer> {
  const buffer = Buffer.allocUnsafe(256 * 1024);
  for (;;) {
    const count = about("(stdin)", () => readSome(STDIN, buffer));
    if (count === 0) return;
    yield buffer.subarray(0, count);
  }
}

async function isTerminal(descriptor: number): Promise<boolean> {
  // node:tty is slow to load.
  return mayBeTerminal(descriptor) && (await import("node:tty")).isatty(descriptor);
}

function mayBeTerminal(descriptor: number): boolean {
  // Under Wine, fstat fails on an inherited stream.
  if (process.platform === "win32") return true;
  const stats = fstatSync(descriptor);
  return stats.isCharacterDevice() && stats.rdev !== statSync("/dev/null", { throwIfNoEntry: false })?.rdev;
}
