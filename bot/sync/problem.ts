import { isRpcFault } from "../../chain/errors.ts";
import { isDatabaseFault } from "../../db/fault.ts";

/** Why reading a chain failed, in words that a moderator may see. */
export function problemOf(error: unknown): string {
  return isRpcFault(error) || isDatabaseFault(error) ? error.message : "An unexpected error, which is in Gavel's log.";
}
