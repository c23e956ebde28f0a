import type { Kysely } from "kysely";
import type { Schema } from "../schema.ts";

export function reminderStore(_db: Kysely<Schema>) {
  return {};
}
