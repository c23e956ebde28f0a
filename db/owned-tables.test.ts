import { sql } from "kysely";
import { afterAll, expect, it } from "vitest";
import { newDatabase } from "../test/support/database.ts";
import { newFolder } from "../test/support/folder.ts";
import { withConnection } from "./connection.ts";
import { openDatabase } from "./database.ts";
import { tablesOf } from "./migrate.ts";
import { DAO_FATES, erasedOf, SERVER_FATES } from "./owned-tables.ts";

const url = await newDatabase(newFolder(afterAll));
await (await openDatabase(url)).close();

/** As the migrations made them, whatever the types say. */
function tablesWith(column) {
  return withConnection(url, async (connection) => {
    const found = [];
    for (const table of await tablesOf(connection)) {
      const columns =
        connection.engine === "sqlite"
          ? sql`select name from pragma_table_info(${table})`
          : sql`select attname as name from pg_attribute where attrelid = to_regclass(${table})`;
      if ((await columns.execute(connection.db)).rows.some(({ name }) => name === column)) found.push(table);
    }
    return found.sort();
  });
}

it("knows what becomes of every table with a DAO's rows", async () => {
  expect(Object.keys(DAO_FATES).sort()).toEqual(await tablesWith("dao_id"));
});

it("erases every table with a server's rows", async () => {
  expect(erasedOf(SERVER_FATES).sort()).toEqual(await tablesWith("guild_id"));
});

it("erases a DAO's proposals, and none of what has to outlive it", () => {
  const erased = erasedOf(DAO_FATES);
  expect(erased).toContain("proposals");
  for (const table of ["follows", "posts", "folds", "mutes", "role_rules", "direct_messages"]) {
    expect(erased).not.toContain(table);
  }
});
