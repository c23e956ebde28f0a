import { isRpcFault, NodeBehind } from "../chain/errors.ts";
import { Refusal } from "../governance/refusal.ts";

/** The error as a `Refusal`, if there is something that the person who met it can do. Any other is our fault. */
export function asRefusal(error: unknown): Refusal | null {
  if (error instanceof Refusal) return error;
  if (error instanceof NodeBehind)
    return new Refusal("The node that Gavel uses is behind the chain. Try again in a moment.");
  if (!isRpcFault(error)) return null;
  return new Refusal("Gavel cannot reach the chain just now, so it could not check this. Try again in a minute.");
}
