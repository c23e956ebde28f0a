import type { Address } from "../../governance/hex.ts";
import type { Context } from "../context.ts";
import { delegateIntent } from "./intents/delegate.ts";

/** The links that get, give up and lend voting power. */
export interface MembershipIntents {
  /** A `null` delegatee is whichever account signs. */
  delegate: { daoId: number; delegatee: Address | null };
}

export function membershipIntents(context: Context) {
  return { delegate: delegateIntent(context) };
}
