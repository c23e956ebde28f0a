import type { VotingToken } from "../../governance/daos/contracts.ts";
import { type Address, ZERO_ADDRESS } from "../../governance/hex.ts";
import { readerOf } from "../abi.ts";
import type { Chain } from "../chain.ts";
import { describeChain } from "../known-chains.ts";
import { answered, numbersOf } from "./kind.ts";

/** What a `stake` DAO takes. None of it can change. */
export interface StakeTerms {
  address: Address;
  /** `null` for the chain's own currency. */
  asset: Address | null;
  /** The asset's. Hostile text. */
  symbol: string;
  decimals: number;
  delaySeconds: number;
}

export interface Stake {
  staked: bigint;
  /** Unstaked, and not yet withdrawn. */
  leaving: bigint;
  readyAt: number;
}

export async function readStakeTerms(chain: Chain, { address, decimals }: VotingToken): Promise<StakeTerms> {
  const [named, delay] = await Promise.all([
    readerOf(chain, address).address("asset()").then(answered),
    numbersOf(chain, address)("withdrawalDelay()"),
  ]);
  const asset = named === ZERO_ADDRESS ? null : named;
  const symbol = asset ? await readerOf(chain, asset).text("symbol()") : describeChain(chain.id).currency;
  return { address, asset, symbol: symbol?.trim() || "tokens", decimals, delaySeconds: Number(delay) };
}

export async function readStake(chain: Chain, { address }: StakeTerms, account: Address): Promise<Stake> {
  const [staked, pending] = await Promise.all([
    numbersOf(chain, address)("balanceOf(address)", account),
    readerOf(chain, address).words("pendingWithdrawal(address)", account),
  ]);
  return { staked, leaving: answered(pending?.[0]), readyAt: Number(answered(pending?.[1])) };
}
