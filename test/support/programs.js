import { spawnSync } from "node:child_process";
import { describe } from "vitest";

/** Tests run these with the system's Python, for which Debian installs them. */
const PROBES = { openpyxl: "/usr/bin/python3 -c 'import lxml, openpyxl'" };

/** Whether a program is missing, and tests may do without it. In CI they may not. */
export function canSkip(program) {
  return !process.env.CI && spawnSync("sh", ["-c", PROBES[program] ?? `command -v ${program}`]).status !== 0;
}

/** A `describe` that needs other programs: skipped where one is missing, except in CI, where it fails. */
export function describeWith(programs, title, body) {
  const missing = programs.filter(canSkip);
  describe.skipIf(missing.length)(missing.length ? `${title} (needs ${missing.join(", ")})` : title, body);
}
