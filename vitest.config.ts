import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["{app,db,lib}/**/*.test.ts"],
    globalSetup: "testing/global-setup.ts",
    env: { ACCESSIO_OFFLINE: "1", ACCESSIO_LOG_LEVEL: "error" },
    // Each file has a database of its own, so files can share their loaded modules.
    isolate: false,
    maxWorkers: 2,
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
