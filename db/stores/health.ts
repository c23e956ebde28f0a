import type { Kysely } from "kysely";
import type { Schema } from "../schema.ts";

export function healthStore(_db: Kysely<Schema>) {
  return {};
}
