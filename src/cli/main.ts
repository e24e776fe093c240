import { CommanderError } from "commander";
import { describeError, errorCode } from "../support/errors.ts";
import { EXIT_ERROR, say } from "./output.ts";
import { defineProgram } from "./program.ts";

export async function main(launcher: string): Promise<void> {
  try {
    await (await defineProgram(launcher, process.argv[2])).parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
}

/** The build writes this to a file. */
export async function manual(): Promise<string> {
  const { manPage } = await import("./help/man-page.ts");
  return manPage(await defineProgram(""));
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_ERROR;
  // Whoever closed the pipe, such as `head`, wants no more output and no complaint.
  if (errorCode(error) !== "EPIPE") say(describeError(error));
  return EXIT_ERROR;
}
