import { platform } from "node:os";

// Control characters other than tab, and the marks that reorder text on screen.
const UNPRINTABLE = /[^\t\x20-\x7e\xa0-\u2029\u202f-\u2065\u206a-\uffff]/g;

/** Makes text from a document or a file name safe to print on one line of a terminal. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => {
    const code = character.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code}` : `\\x${code.padStart(2, "0")}`;
  });
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en-US")} ${noun}${count === 1 ? "" : "s"}`;
}

/** One word for a command that git's own sh runs, on Windows too. For a printed command, see `quoteArgument`. */
export function shellQuote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}

const PLAIN_WORD = /^[\p{L}\p{N}_./][\p{L}\p{M}\p{N}_./:=+-]*$/u;
/**
 * What sh, bash's history, PowerShell (which takes curly quotes for straight ones) or cmd acts on between "". None of
 * them has a variable called "]".
 */
const LIVE_IN_DOUBLE_QUOTES = /["“”„`!]|\$(?!\])|\\(\\|$)|%.*%/s;
/** cmd does not know '', so it acts on these between them. */
const LIVE_IN_CMD = /[&|<>]|%.*%/s;
const APOSTROPHES_OR_REST = /(['‘’‚‛]+)|[^'‘’‚‛]+/g;

/**
 * One argument of a command that the user is to paste into sh, PowerShell or cmd. Nearly every name has a spelling
 * that all three read alike. The rest are spelt for sh, in a way that PowerShell cannot take for code. If cmd could,
 * a user of Windows gets the word FILE to fill in.
 */
export function quoteArgument(word: string, isWindows = platform() === "win32"): string {
  if (PLAIN_WORD.test(word)) return word;
  if (!LIVE_IN_DOUBLE_QUOTES.test(word)) return `"${word}"`;
  if (isWindows && LIVE_IN_CMD.test(word)) return "FILE";
  return word.replace(APOSTROPHES_OR_REST, (run, apostrophes) => (apostrophes ? `"${run}"` : `'${run}'`));
}
