import Sqlite from "better-sqlite3";
import { askPostgres, ENGINE } from "./database.ts";

/** Runs a query on a stage's database, from outside Gavel. */
export async function queryOf({ env }, text) {
  if (ENGINE !== "sqlite") return askPostgres(env.DATABASE_URL, text);
  const database = new Sqlite(env.DATABASE_URL, { readonly: true });
  try {
    return database.prepare(text).all();
  } finally {
    database.close();
  }
}

/** The tables in which any value holds this id or address, in any case. It finds them itself, so it misses no new one. */
export async function tablesMentioning(stage, text) {
  const tables = await queryOf(
    stage,
    ENGINE === "sqlite"
      ? "select name from sqlite_master where type = 'table'"
      : "select tablename as name from pg_tables where schemaname = current_schema()",
  );
  const wanted = text.toLowerCase().replace(/^0x/, "");
  const found = [];
  for (const { name } of tables) {
    const values = (await queryOf(stage, `select * from "${name}"`)).flatMap(Object.values);
    if (values.some((value) => String(value).toLowerCase().includes(wanted))) found.push(name);
  }
  return found.sort();
}
