import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { Client } from "pg";
import { inject } from "vitest";

/** The engine of the Vitest project that is running. */
export const ENGINE = process.env.GAVEL_TEST_ENGINE ?? "sqlite";

/** Runs one statement on a connection of its own, and returns the rows. */
export async function askPostgres(url, text, values = []) {
  const client = new Client(url);
  await client.connect();
  try {
    return (await client.query(text, values)).rows;
  } finally {
    await client.end();
  }
}

/** The `DATABASE_URL` of a new, empty database: a file in `folder`, or one on the run's PostgreSQL. */
export async function newDatabase(folder, name = "gavel") {
  if (ENGINE === "sqlite") return join(folder, `${name}.db`);
  const database = `${name}_${randomUUID().replaceAll("-", "")}`;
  await askPostgres(`${inject("postgres")}/postgres`, `create database ${database}`);
  return `${inject("postgres")}/${database}`;
}
