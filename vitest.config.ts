import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // One more than the cores, as many tests spend their time waiting for a process or a timeout.
    maxWorkers: Math.min(8, availableParallelism() + 1),
  },
});
