import { isRpcFault, NodeBehind } from "../../chain/errors.ts";
import { isDatabaseFault } from "../../db/fault.ts";
import { Refusal } from "../../governance/refusal.ts";

/** For a member or a visitor, if it was the database that failed. */
export function databaseTrouble(error: unknown): string | null {
  return isDatabaseFault(error) ? `Gavel could not finish this. Tell whoever runs it: ${error.message}` : null;
}

/** The error as a `Refusal`, if there is something that the person who met it can do. Any other is our fault. */
export function asRefusal(error: unknown): Refusal | null {
  if (error instanceof Refusal) return error;
  const trouble = databaseTrouble(error);
  if (trouble) return new Refusal(trouble);
  if (error instanceof NodeBehind)
    return new Refusal("The node that Gavel uses is behind the chain. Try again in a moment.");
  if (!isRpcFault(error)) return null;
  return new Refusal("Gavel cannot reach the chain just now, so it could not check this. Try again in a minute.");
}
