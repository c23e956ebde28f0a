import type { VotingToken } from "../../governance/daos/contracts.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";

const KINDS = ["token", "nft", "stake", "members"] as const;

/** Which of Gavel's membership contracts a voting token is. `null` for any other. */
export async function readKind(
  chain: Chain,
  { address }: Pick<VotingToken, "address">,
): Promise<(typeof KINDS)[number] | null> {
  const told = await readerOf(chain, address).text("membershipKind()");
  return KINDS.find((kind) => kind === told) ?? null;
}

/** The same, as it was read when the DAO was added, for where there is no time to ask. */
export function knownKind({ features }: GovernorProfile): (typeof KINDS)[number] | null {
  return KINDS.find((kind) => kind === features.membership) ?? null;
}

/** Passes on what a contract of its kind must answer. Any contract can say that it is one of Gavel's. */
export function answered<Value>(value: Value | null | undefined): Value {
  if (value !== null && value !== undefined) return value;
  throw new Refusal("This DAO's membership contract does not answer as Gavel's do. Ask a moderator how to take part.");
}

/** Reads numbers and flags that the contract must have. */
export function numbersOf(chain: Chain, address: Address) {
  const reader = readerOf(chain, address);
  return async (signature: string, ...args: unknown[]) => answered(await reader.uint(signature, ...args));
}
