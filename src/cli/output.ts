import { STDERR, STDOUT, writeFully } from "../support/descriptors.ts";
import { printable } from "../support/text.ts";

export const EXIT_FINDING = 1;
export const EXIT_ERROR = 2;

/** A message for the user, on stderr. */
export function say(message: string): void {
  writeFully(STDERR, Buffer.from(`zipdoc: ${printable(message)}\n`));
}

/** A message, and further lines that belong to it. */
export function sayWithDetails([message = "", ...details]: readonly string[]): void {
  say(message);
  writeFully(STDERR, Buffer.from(details.map((line) => `${printable(line)}\n`).join("")));
}

/** Messages that make the command exit with a finding, if there are any. */
export function sayFindings(messages: readonly string[]): void {
  for (const message of messages) say(message);
  if (messages.length) process.exitCode = EXIT_FINDING;
}

/** Lines of data, on stdout. */
export function printLines(lines: readonly string[]): void {
  print(lines.map((line) => `${printable(line)}\n`).join(""));
}

export function printJson(value: unknown): void {
  // JSON.stringify leaves C1 controls as they are, and a terminal may obey them.
  const json = JSON.stringify(value, null, 2);
  print(`${json.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`)}\n`);
}

export function print(text: string): void {
  writeFully(STDOUT, Buffer.from(text));
}
