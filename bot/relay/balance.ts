import type { Chain } from "../../chain/chain.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { amountFor, type RelayOptions, relayerOf } from "./options.ts";

/** The relayer's account on one chain. Amounts are in wei. */
export interface RelayerBalance {
  chainId: number;
  address: Address;
  balance: bigint;
  /** It holds nothing, or less than a quarter of the daily budget. */
  low: boolean;
  budget: bigint;
}

export async function readRelayerBalance(chain: Chain, options: RelayOptions): Promise<RelayerBalance> {
  const address = relayerOf(options);
  const balance = BigInt(await chain.request<Hex>("eth_getBalance", [address, "latest"]));
  const budget = amountFor(options.dailyBudget, chain.id);
  return { chainId: chain.id, address, balance, low: balance === 0n || balance * 4n < budget, budget };
}
