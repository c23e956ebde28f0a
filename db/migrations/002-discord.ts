import type { ColumnDefinitionBuilder } from "kysely";
import { type Migration, numberedTable } from "./migration.ts";

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const zero = (column: ColumnDefinitionBuilder) => column.notNull().defaultTo(0);
const key = (column: ColumnDefinitionBuilder) => column.primaryKey();

/** What servers and members ask for, and what is posted to them. */
export const discordTables: Migration = async (db, engine) => {
  await db.schema.createTable("settings").addColumn("name", "text", key).addColumn("value", "text", required).execute();
  await db.schema
    .createTable("follows")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("channel_id", "text", required)
    .addPrimaryKeyConstraint("follows_key", ["guild_id", "dao_id"])
    .execute();
  await db.schema
    .createTable("departures")
    .addColumn("guild_id", "text", key)
    .addColumn("left_ms", "bigint", required)
    .execute();
  await numberedTable(db, engine, "posts")
    .addColumn("guild_id", "text", required)
    .addColumn("dao_id", "bigint", required)
    .addColumn("proposal_key", "text", required)
    .addColumn("kind", "text", required)
    .addColumn("channel_id", "text", required)
    .addColumn("extra", "text")
    .addColumn("state", "text", (column) => column.notNull().defaultTo("unsent"))
    .addColumn("message_id", "text")
    .addColumn("revision", "integer", zero)
    .addColumn("due_ms", "bigint")
    .addColumn("calm_ms", "bigint", zero)
    .addColumn("digest", "text")
    .addColumn("doubt", "text")
    .addColumn("withheld", "integer", zero)
    .addColumn("failures", "integer", zero)
    .addColumn("problem", "text")
    .addColumn("created_ms", "bigint", required)
    .addUniqueConstraint("posts_once", ["proposal_key", "guild_id", "kind"])
    .execute();
  await db.schema
    .createTable("wallets")
    .addColumn("guild_id", "text", required)
    .addColumn("address", "text", required)
    .addColumn("user_id", "text", required)
    .addColumn("linked_ms", "bigint", required)
    .addPrimaryKeyConstraint("wallets_key", ["guild_id", "address"])
    .execute();
  await db.schema
    .createTable("links")
    .addColumn("id", "text", key)
    .addColumn("guild_id", "text")
    .addColumn("user_id", "text")
    .addColumn("body", "text", required)
    .addColumn("keep_until_ms", "bigint", required)
    .execute();
  await db.schema
    .createTable("challenges")
    .addColumn("nonce", "text", key)
    .addColumn("link_id", "text", (column) => column.notNull().references("links.id").onDelete("cascade"))
    .addColumn("body", "text", required)
    .addColumn("used", "integer", zero)
    .execute();

  const indexes: [table: string, name: string, columns: string[]][] = [
    ["follows", "by_dao", ["dao_id"]],
    ["posts", "by_due", ["due_ms"]],
    ["posts", "by_message", ["message_id"]],
    ["posts", "by_guild", ["guild_id", "dao_id"]],
    ["wallets", "by_member", ["guild_id", "user_id"]],
    ["links", "by_age", ["keep_until_ms"]],
    ["challenges", "by_link", ["link_id"]],
  ];
  for (const [table, name, columns] of indexes) {
    await db.schema.createIndex(`${table}_${name}`).on(table).columns(columns).execute();
  }
};
