import type { Migration } from "./migration.ts";

export const roleTables: Migration = async () => {};
