import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { type Market, readMarket, readSlotGas } from "../../chain/relay/fees.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { formatRounded } from "../../governance/text/format.ts";
import { createKeyedPool } from "../runtime/keyed-pool.ts";

import type { BotContext } from "../sources/source.ts";
import type { Bindings } from "./bindings.ts";
import { amountFor, type RelayOptions, relayerOf } from "./options.ts";

const WARN_EVERY_MS = 6 * 3_600_000;
/** It changes only when the chain is upgraded. */
const SLOT_GAS_KEPT_MS = 600_000;

export interface RelayContext extends BotContext {
  options: RelayOptions;
  bindings: Bindings;
}

/** The operator's paying account on one chain. */
export interface Relayer extends RelayContext {
  chain: Chain;
  address: Address;
  market(): Promise<Market>;
  /** The gas for a new storage slot. */
  slotGas(): Promise<bigint>;
  /** In wei. Reading it warns the operator if it is low. */
  balance(): Promise<bigint>;
  /** Has the queue worked on now, if this is the process that does so. */
  wake(): void;
}

/** Lets everyone who asks while a reading is under way have that one, so that a crowd costs few RPC calls. */
function shared<Result>(read: () => Promise<Result>): () => Promise<Result> {
  const readings = createKeyedPool<"only", Result>();
  return () => readings.run("only", read);
}

export function createRelayer(context: RelayContext, chain: Chain, wake: () => void): Relayer {
  const { options, uptime } = context;
  const log = context.log.child({ chain: chain.id });
  let quietUntil = 0;
  let slot: { gas: bigint; until: number } | null = null;

  async function slotGas(): Promise<bigint> {
    if (!slot || uptime() >= slot.until) slot = { gas: await readSlotGas(chain), until: uptime() + SLOT_GAS_KEPT_MS };
    return slot.gas;
  }

  async function balance(): Promise<bigint> {
    const { balance, low } = await readRelayerBalance(chain, options);
    if (!low) quietUntil = 0;
    else if (uptime() >= quietUntil) {
      quietUntil = uptime() + WARN_EVERY_MS;
      const { name, currency } = describeChain(chain.id);
      const left = `${formatRounded(balance, 18)} ${currency}`;
      log.warn(`The relayer is low on funds: ${left} on ${name}. Send ${currency} to ${options.wallet.address}.`);
    }
    return balance;
  }

  const market = shared(() => readMarket(chain));
  return {
    ...context,
    log,
    chain,
    address: relayerOf(options),
    market,
    slotGas: shared(slotGas),
    balance: shared(balance),
    wake,
  };
}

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
