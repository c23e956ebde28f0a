import { existsSync } from "node:fs";
import { Kysely } from "kysely";
import { Refusal } from "../governance/refusal.ts";
import { explainFile, explainPostgres } from "./explain-failure.ts";
import { markIfNew, requireNotLost } from "./file-history.ts";
import type { Engine } from "./migrations/migration.ts";
import { postgresDialect, requireFitServer } from "./postgres.ts";
import { lockSqlite, makePrivateFile, sqliteDialect } from "./sqlite.ts";
import { type Guard, watchedDialect } from "./watched-dialect.ts";

/** A database of any format, for work on it as a whole. */
export interface Connection {
  db: Kysely<unknown>;
  engine: Engine;
  /** For messages: the file's path, or words that leave the password out. */
  name: string;
}

export function engineOf(url: string): Engine {
  return /^postgres(ql)?:\/\//.test(url) ? "postgres" : "sqlite";
}

/** Gives each failure of `work` in words that name the remedy. */
export async function explained<Result>(url: string, work: () => Result | Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw engineOf(url) === "sqlite" ? explainFile(url, error) : explainPostgres(error);
  }
}

export function connect(
  url: string,
  { patient = false, guard }: { patient?: boolean; guard?: Guard } = {},
): Connection {
  const engine = engineOf(url);
  const plain = engine === "sqlite" ? sqliteDialect(url) : postgresDialect(url, patient);
  const dialect = guard ? watchedDialect(plain, guard) : plain;
  return { db: new Kysely({ dialect }), engine, name: engine === "sqlite" ? url : "The PostgreSQL database" };
}

/** Connects to a database that exists, for as long as `work` takes. */
export function withConnection<Result>(url: string, work: (connection: Connection) => Promise<Result>) {
  return explained(url, async () => {
    if (engineOf(url) === "sqlite") requireNotLost(url);
    if (engineOf(url) === "sqlite" && !existsSync(url)) {
      throw new Refusal(`There is no database at ${url}. Check the path, and which folder this is run in.`);
    }
    const connection = connect(url, { patient: true });
    try {
      if (connection.engine === "postgres") await requireFitServer(connection.db);
      return await work(connection);
    } finally {
      await connection.db.destroy();
    }
  });
}

/** Refuses a SQLite file that another Gavel is running on, or whose data is lost. Returns the way to let go of it. */
export function claimDatabase(url: string, { evenIfLost = false } = {}): Promise<() => void> {
  return explained(url, () => {
    if (engineOf(url) === "postgres" || url === ":memory:") return () => {};
    if (!evenIfLost) requireNotLost(url);
    makePrivateFile(url);
    markIfNew(url);
    return lockSqlite(url);
  });
}
