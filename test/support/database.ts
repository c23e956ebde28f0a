import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { Pool } from "pg";
import { inject } from "vitest";

/** The engine of the Vitest project that is running. */
export const ENGINE = process.env.GAVEL_TEST_ENGINE ?? "sqlite";

const pools = new Map();

/** Runs one statement and returns the rows. Connections are kept for a while, since tests poll and each is slow to open. */
export async function askPostgres(url, text, values = []) {
  if (!pools.has(url)) pools.set(url, new Pool({ connectionString: url, max: 2, allowExitOnIdle: true }));
  return (await pools.get(url).query(text, values)).rows;
}

/** The `DATABASE_URL` of a new, empty database: a file in `folder`, or one on the run's PostgreSQL. */
export async function newDatabase(folder, name = "gavel") {
  if (ENGINE === "sqlite") return join(folder, `${name}.db`);
  const database = `${name}_${randomUUID().replaceAll("-", "")}`;
  await askPostgres(`${inject("postgres")}/postgres`, `create database ${database}`);
  return `${inject("postgres")}/${database}`;
}
