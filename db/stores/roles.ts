import type { Kysely } from "kysely";
import type { Schema } from "../schema.ts";

export function roleStore(_db: Kysely<Schema>) {
  return {};
}
