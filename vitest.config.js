import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { skippedTests } from "./test/support/skipped-tests.js";
import { unhandledErrors } from "./test/support/unhandled-errors.js";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/support/setup.js"],
    reporters: ["dot", skippedTests, unhandledErrors],
    // The last reporter judges them instead.
    dangerouslyIgnoreUnhandledErrors: true,
    maxWorkers: availableParallelism(),
    // Tests drive real programs; the timeout only catches a hang.
    testTimeout: 600_000,
  },
});
