import type { Chain } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { type Market, readMarket } from "../../chain/relay/fees.ts";
import { formatRounded } from "../../governance/format.ts";
import type { Address } from "../../governance/hex.ts";
import type { Context } from "../context.ts";
import { readRelayerBalance } from "./balance.ts";
import { type RelayOptions, relayerOf } from "./options.ts";

const WARN_EVERY_MS = 6 * 3_600_000;

/** The operator's paying account on one chain. */
export interface Relayer extends Context {
  chain: Chain;
  options: RelayOptions;
  address: Address;
  market(): Promise<Market>;
  /** In wei. Reading it warns the operator if it is low. */
  balance(): Promise<bigint>;
  /** Has the queue worked on now, if this is the process that does so. */
  wake(): void;
}

/** Lets everyone who asks while a reading is under way have that one, so that a crowd costs few RPC calls. */
function shared<Result>(read: () => Promise<Result>): () => Promise<Result> {
  let reading: Promise<Result> | null = null;
  return () => {
    reading ??= read().finally(() => {
      reading = null;
    });
    return reading;
  };
}

export function createRelayer(context: Context, chain: Chain, options: RelayOptions, wake: () => void): Relayer {
  const log = context.log.child({ chain: chain.id });
  let quietUntil = 0;

  async function balance(): Promise<bigint> {
    const { balance, low } = await readRelayerBalance(chain, options);
    if (!low) quietUntil = 0;
    else if (context.now() >= quietUntil) {
      quietUntil = context.now() + WARN_EVERY_MS;
      const { name, currency } = describeChain(chain.id);
      const left = `${formatRounded(balance, 18)} ${currency}`;
      log.warn(`The relayer is low on funds: ${left} on ${name}. Send ${currency} to ${options.wallet.address}.`);
    }
    return balance;
  }

  const market = shared(() => readMarket(chain));
  return { ...context, log, chain, options, address: relayerOf(options), market, balance: shared(balance), wake };
}
