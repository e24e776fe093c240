import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.js"],
    setupFiles: ["test/support/setup.js"],
    reporters: ["dot"],
    maxWorkers: availableParallelism(),
    // Tests drive real programs; the timeout only catches a hang.
    testTimeout: 600_000,
  },
});
