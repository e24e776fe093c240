import { spawnSync } from "node:child_process";
import { describe } from "vitest";

/** A `describe` that needs other programs: skipped where one is missing, except in CI, where it fails. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((program) => spawnSync("sh", ["-c", `command -v ${program}`]).status !== 0);
  const isSkipped = missing.length > 0 && !process.env.CI;
  describe.skipIf(isSkipped)(isSkipped ? `${title} (needs ${missing.join(", ")})` : title, body);
}
