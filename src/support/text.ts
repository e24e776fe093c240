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

/** One word for a POSIX shell, which git uses on Windows too. */
export function shellQuote(word: string): string {
  return `'${word.replaceAll("'", "'\\''")}'`;
}
