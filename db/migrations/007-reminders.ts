import type { Migration } from "./migration.ts";

export const reminderTables: Migration = async () => {};
