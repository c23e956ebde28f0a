import type { Kysely } from "kysely";
import type { Schema } from "../schema.ts";

/** Values that Gavel makes for itself. */
export function settingStore(db: Kysely<Schema>) {
  return {
    async get(name: string): Promise<string | undefined> {
      return (await db.selectFrom("settings").select("value").where("name", "=", name).executeTakeFirst())?.value;
    },

    async set(name: string, value: string): Promise<void> {
      await db
        .insertInto("settings")
        .values({ name, value })
        .onConflict((conflict) => conflict.column("name").doUpdateSet({ value }))
        .execute();
    },

    /** The stored value, which is `initial` if there was none. */
    async keep(name: string, initial: string): Promise<string> {
      await db
        .insertInto("settings")
        .values({ name, value: initial })
        .onConflict((conflict) => conflict.doNothing())
        .execute();
      const row = await db.selectFrom("settings").select("value").where("name", "=", name).executeTakeFirstOrThrow();
      return row.value;
    },
  };
}
