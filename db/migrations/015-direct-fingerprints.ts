import type { Migration } from "./migration.ts";

/** How to recognise, in Discord's history, what each attempt at a DM said. */
export const directFingerprints: Migration = async (db) => {
  for (const table of ["direct_messages", "takeovers"]) {
    await db.schema.alterTable(table).addColumn("fingerprints", "text").execute();
  }
};
