import { defineConfig } from "vitest/config";

export default defineConfig({
  // Tests drive real programs; the timeout only catches a hang.
  test: { include: ["test/**/*.test.js"], testTimeout: 300_000, hookTimeout: 300_000 },
});
