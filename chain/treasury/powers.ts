import { id } from "ethers";
import type { Power } from "../../governance/figures/delegates.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address } from "../../governance/hex.ts";
import { readerOf, toAddress, wordAt } from "../abi.ts";
import type { Chain, Log } from "../chain.ts";
import { unlessPruned } from "./log-pages.ts";

/** The same in OpenZeppelin's tokens, Compound's and Nouns'. */
export const POWER_CHANGED = id("DelegateVotesChanged(address,uint256,uint256)");
const TWO_WORDS = 2 + 128;

/** Each log carries the delegate's whole new power, so the newest one is all that is needed. */
export function decodePowers(logs: Log[]): Power[] {
  return logs.flatMap(({ topics: [, delegate], data, blockNumber: block, logIndex }) => {
    const address = delegate && data.length >= TWO_WORDS ? toAddress(BigInt(delegate)) : null;
    return address ? [{ address, power: wordAt(data, 1), block, logIndex }] : [];
  });
}

/** Voting power as the token itself tells it at the end of a block. */
export async function readPower(chain: Chain, token: Address, account: Address, block: number) {
  const reader = readerOf(chain, token, block);
  return (await reader.uint("getVotes(address)", account)) ?? reader.uint("getCurrentVotes(address)", account);
}

/** The token's supply at a past timepoint. Compound's keeps no record of it, so there it takes the node's old state. */
export async function readPastSupply(chain: Chain, { token, clock }: GovernorProfile, timepoint: bigint) {
  if (!token) return null;
  const recorded = await readerOf(chain, token.address).uint("getPastTotalSupply(uint256)", timepoint);
  if (recorded !== null || clock !== "block") return recorded;
  return unlessPruned(readerOf(chain, token.address, Number(timepoint)).uint("totalSupply()"));
}
