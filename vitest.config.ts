import { fileURLToPath } from "node:url";
import { configDefaults, defineConfig } from "vitest/config";
import { LeftOutReporter } from "./scripts/left-out-reporter.ts";
import { findPostgres } from "./scripts/postgres.js";

/** Node keeps compiled modules here, which makes every later test file and process start sooner. */
const NODE_COMPILE_CACHE = fileURLToPath(new URL("cache/node", import.meta.url));

const ONLY_POSTGRES = ["**/*.postgres.test.ts"];

/** The stores, and all that runs end to end. */
const ON_BOTH = ["db/*.test.ts", "test/*/*.test.ts"];

/** These use no database, a SQLite file of their own, or nothing that differs between the two. */
const NOT_ON_POSTGRES = [
  "test/{launch,support}/*.test.ts",
  "db/{file-faults,query-plans}.test.ts",
  "test/*/{full-disk,logins,dear-storage,relay-settings}.test.ts",
];

/** Other tests run all their SQL on both. A query that only one of these makes needs a test of its store, in `db/`. */
const SAME_ON_POSTGRES = [
  "test/dashboard/{dashboard,descriptions,live}.test.ts",
  "test/figures/{stats,treasury}.test.ts",
  "test/following/{audit,dialects,feeds,following,hostile-governors,poor-node,rpc-budget,upkeep}.test.ts",
  "test/forks/{adding,builder,modules,nouns}.test.ts",
  "test/members/{founders,membership,membership-kinds,role-queue,roles}.test.ts",
  "test/month/{composer,month,purchases}.test.ts",
  "test/operating/start.test.ts",
  "test/polls/{signed,weights}.test.ts",
  "test/posts/{feed-troubles,floods,notices,posting,reminders,threads}.test.ts",
  "test/proposing/{effects,propose,propose-dialects,sourcify}.test.ts",
  "test/relay/{relay,relay-chains,relay-crowd,relay-queue}.test.ts",
  "test/snapshot/{cost,following,real-proposals,voting}.test.ts",
  "test/voting/{mishaps,unsupported-ballots,voting}.test.ts",
  "test/*/{hidden-channels,visitors}.test.ts",
];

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
    include: [...ONLY_POSTGRES, ...ON_BOTH],
    exclude: [...NOT_ON_POSTGRES, ...SAME_ON_POSTGRES],
    env: { GAVEL_TEST_ENGINE: "postgres" },
    globalSetup: "test/support/postgres-server.ts",
  };
  return [{ extends: true as const, test }];
}

export default defineConfig({
  test: {
    exclude: ["**/node_modules/**", "dist/**"],
    env: { HARDHAT_DISABLE_TELEMETRY: "true", NODE_COMPILE_CACHE },
    reporters: [...configDefaults.reporters, new LeftOutReporter()],
    // More than a small machine has cores, since the end-to-end tests spend half their time waiting.
    maxWorkers: 4,
    // Loading Hardhat, ethers and discord.js anew for each file would add half to the time. So files share a process,
    // and have to stop what they start.
    isolate: false,
    restoreMocks: true,
    unstubEnvs: true,
    testTimeout: 90_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 30_000, interval: 50 } },
    projects: [
      { extends: true, test: { name: "sqlite", include: ["**/*.test.ts"], exclude: ONLY_POSTGRES } },
      ...postgresProject(),
    ],
  },
});
