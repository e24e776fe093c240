import { createInterface } from "node:readline";
import { isatty } from "node:tty";
import { STDERR, STDIN, writeFully } from "../support/descriptors.ts";

const BAR_WIDTH = 30;
const ERASE_LINE = "\r\x1b[K";

export function canAsk(): boolean {
  return isatty(STDIN) && isatty(STDERR);
}

/** Only "y" or "yes" agrees. */
export async function agrees(question: string): Promise<boolean> {
  writeFully(STDERR, Buffer.from(`${question} [y/N] `));
  const lines = createInterface({ input: process.stdin, terminal: false });
  const { value = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  return /^y(es)?$/i.test(value.trim());
}

/** Lends a function that draws a bar, on a terminal only. The bar is erased afterwards. */
export async function withProgressBar<T>(
  label: string,
  work: (progress: (done: number, total: number) => void) => Promise<T>,
): Promise<T> {
  if (!isatty(STDERR)) return work(() => {});
  let isDrawn = false;
  try {
    return await work((done, total) => {
      const bar = "#".repeat(Math.floor((BAR_WIDTH * done) / total)).padEnd(BAR_WIDTH, "-");
      writeFully(STDERR, Buffer.from(`\r${label} [${bar}] ${done}/${total}`));
      isDrawn = true;
    });
  } finally {
    if (isDrawn) writeFully(STDERR, Buffer.from(ERASE_LINE));
  }
}
