import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { findPostgres } from "./scripts/postgres.js";

/** Node keeps compiled modules here, which makes every later test file and process start sooner. */
const NODE_COMPILE_CACHE = fileURLToPath(new URL("cache/node", import.meta.url));

const ONLY_POSTGRES = ["**/*.postgres.test.ts"];

/** What runs again on PostgreSQL. With the files above, these use every store. All of `test/` would add four minutes. */
const ON_BOTH = [
  "db/*.test.ts",
  "test/{main-job,following,sync,linking,voting,api,propose-drafts,reminders,forget,treasury,stats-counts}.test.ts",
];

/** These use no database of the test's choosing, or reach into SQLite's file and its lock. */
const NOT_ON_POSTGRES = ["test/{demo,deploy,deploy-gas,relay-settings,relay-queue,operating}.test.ts"];

// A file that is asked for by name runs once, on SQLite, unless `--project postgres` comes with it.
const asked = process.argv.join(" ");
const usual = asked.includes(".test.ts") ? [] : ON_BOTH;
const onPostgres = asked.includes("--project") ? ["{db,test}/*.test.ts"] : usual;

function postgresProject() {
  if (!findPostgres()) {
    const missing =
      "PostgreSQL was not found. Install version 15 or later, or set POSTGRES_BIN to the folder of initdb.";
    if (process.env.CI) throw new Error(missing);
    console.warn(`\nONLY THE SQLITE TESTS WILL RUN. ${missing}\n`);
    return [];
  }
  const test = {
    name: "postgres",
    include: [...ONLY_POSTGRES, ...onPostgres],
    exclude: NOT_ON_POSTGRES,
    env: { GAVEL_TEST_ENGINE: "postgres" },
    globalSetup: "test/support/postgres-server.ts",
  };
  return [{ extends: true as const, test }];
}

export default defineConfig({
  test: {
    exclude: ["**/node_modules/**", "dist/**"],
    env: { HARDHAT_DISABLE_TELEMETRY: "true", NODE_COMPILE_CACHE },
    // More than a small machine has cores, since the end-to-end tests spend half their time waiting.
    maxWorkers: 4,
    testTimeout: 90_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
    projects: [
      { extends: true, test: { name: "sqlite", include: ["**/*.test.ts"], exclude: ONLY_POSTGRES } },
      ...postgresProject(),
    ],
  },
});
