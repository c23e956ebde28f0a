import { defineConfig } from "vitest/config";
import { findPostgres } from "../../scripts/postgres.js";

// Apart from `npm test`, because it installs from the registry.
export default defineConfig({
  test: {
    include: ["test/packed/*.check.ts"],
    env: { HARDHAT_DISABLE_TELEMETRY: "true" },
    globalSetup: findPostgres() ? "test/support/postgres-server.ts" : [],
    testTimeout: 300_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
  },
});
