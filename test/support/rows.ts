import Sqlite from "better-sqlite3";
import { askPostgres, ENGINE } from "./database.ts";

/** Runs a statement on a stage's database, from outside Gavel. */
export async function queryOf({ env }, text) {
  if (ENGINE !== "sqlite") return askPostgres(env.DATABASE_URL, text);
  const database = new Sqlite(env.DATABASE_URL, { fileMustExist: true });
  try {
    const statement = database.prepare(text);
    return statement.reader ? statement.all() : statement.run();
  } finally {
    database.close();
  }
}

/** Makes every update of a table fail with these words, until the result is called. */
export async function failUpdates(stage, table, words) {
  const trigger = `create trigger fail before update on ${table}`;
  const [create, drop] = {
    sqlite: [`${trigger} begin select raise(abort, '${words}'); end`, "drop trigger fail"],
    postgres: [
      `create function fail() returns trigger language plpgsql as $$ begin raise '${words}'; end $$;
       ${trigger} for each row execute function fail()`,
      "drop function fail cascade",
    ],
  }[ENGINE];
  await queryOf(stage, create);
  return () => queryOf(stage, drop);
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
