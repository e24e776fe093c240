import { isatty } from "node:tty";
import type { Kind } from "../../diff/changes.ts";
import { STDOUT } from "../../support/descriptors.ts";

export interface DiffFlags {
  readonly cached?: boolean;
  readonly stat?: boolean;
  readonly xml?: boolean;
  readonly html?: string;
  readonly pictures?: boolean;
  readonly redline?: string;
  readonly author?: string;
  readonly markdown?: boolean;
  readonly json?: boolean;
  readonly all?: boolean;
  readonly ignore?: ReadonlySet<Kind>;
  /** False for --no-pager. */
  readonly pager: boolean;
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
