import { isatty } from "node:tty";
import { STDOUT } from "../../support/descriptors.ts";

export interface DiffFlags {
  readonly cached?: boolean;
  readonly stat?: boolean;
  readonly xml?: boolean;
  readonly html?: string;
  readonly tool?: string;
  readonly exitCode?: boolean;
  readonly quiet?: boolean;
  /** False for --no-color. */
  readonly color: "auto" | "always" | "never" | false;
}

export function wantsColour({ color }: DiffFlags): boolean {
  if (color !== "auto") return color === "always";
  return isatty(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== "dumb";
}
