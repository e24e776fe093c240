import { type Command, InvalidArgumentError, Option } from "commander";
import { parseTidyRules, TIDY_RULES } from "../formats/tidy/rules.ts";
import { describeError } from "../support/errors.ts";
import { parseSize } from "../support/sizes.ts";

/** What each command's file exports. */
export interface CommandModule {
  /** `launcher` is the absolute path of bin/zipdoc.js. `wholeProgram` loads every command. */
  define(command: Command, launcher: string, wholeProgram: () => Promise<Command>): void;
}

export function examples(...lines: string[]): string {
  return `\n${lines.length > 1 ? "Examples" : "Example"}:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

/** Adapts a parser, so that commander names the option whose value it rejects. */
function optionParser<T>(parse: (value: string) => T): (value: string) => T {
  return (value) => {
    try {
      return parse(value);
    } catch (error) {
      throw new InvalidArgumentError(describeError(error));
    }
  };
}

export function maxSizeOption(): Option {
  const description = "leave alone a document whose stored form is larger (default: 100M)";
  return new Option("--max-size <size>", description).argParser(optionParser(parseSize));
}

export function tidyOption(): Option {
  const description = `apply tidy rules: ${TIDY_RULES.join(", ")}, or all`;
  return new Option("--tidy <rule,...>", description).argParser(optionParser(parseTidyRules));
}

export function levelOption(): Option {
  return new Option("--level <0-9>", "deflate level (default: 4)").argParser((value) => {
    if (!/^\d$/.test(value)) throw new InvalidArgumentError("Give a level from 0 to 9.");
    return Number(value);
  });
}
