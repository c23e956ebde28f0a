import { Reverted, RpcRefused } from "../../chain/errors.ts";
import { explainRevert } from "../../chain/explain-revert.ts";
import { type Fees, feesWithin, least, type Market, readDataFee } from "../../chain/relay/fees.ts";
import { estimateGas, type FreeCall, rehearse } from "../../chain/relay/transactions.ts";
import type { Job, Terms } from "../../db/stores/relays.ts";
import { formatRounded } from "../../governance/format.ts";
import type { Address } from "../../governance/hex.ts";
import { Refusal } from "../../governance/refusal.ts";
import { amountFor } from "./options.ts";
import type { Relayer } from "./relayer.ts";

/** A vote can cost this much more once others have landed, as when it is the one that extends the deadline. */
const SPARE_GAS = 30_000n;

export const priceCapOf = ({ options, chain }: Relayer) => amountFor(options.maxGasPrice, chain.id);

/** The most that a transaction with these terms can cost, in wei. */
export const worstCost = ({ gas, maxFee, dataFee }: Terms) => gas * maxFee + dataFee;

/** Dry-runs a call. Throws a `Refusal` in plain words if it would fail. */
export async function gasFor({ chain }: Relayer, from: Address, call: FreeCall): Promise<bigint> {
  try {
    return await estimateGas(chain, from, call);
  } catch (error) {
    if (error instanceof RpcRefused) throw new Refusal("The network could not work out how much gas this needs.");
    throw error instanceof Reverted ? new Refusal(explainRevert(error).sentence) : error;
  }
}

/** Why a job that was fine when it was taken on would now fail, or `null`. */
export async function whyItWouldFail({ chain, address }: Relayer, { call, terms }: Job): Promise<string | null> {
  try {
    await rehearse(chain, address, call, terms.gas);
    return null;
  } catch (error) {
    if (error instanceof RpcRefused) return "The network would not run it.";
    if (error instanceof Reverted) return explainRevert(error).sentence;
    throw error;
  }
}

/** Throws a `Refusal` if gas costs more than the operator will pay. */
export function affordableFees(relayer: Relayer, market: Market): Fees {
  const cap = priceCapOf(relayer);
  const fees = feesWithin(market, cap);
  if (fees) return fees;
  const gwei = (wei: bigint) => `${formatRounded(wei, 9)} gwei`;
  throw new Refusal(`Gas costs ${gwei(market.price)} just now, and Gavel pays at most ${gwei(cap)}.`);
}

/** The terms for a call that needs this much gas. Throws a `Refusal` if they pass a cap. */
export async function quote(relayer: Relayer, call: FreeCall, needed: bigint, mostGas: bigint): Promise<Terms> {
  if (needed > mostGas) {
    const units = (gas: bigint) => formatRounded(gas, 0);
    throw new Refusal(`This needs ${units(needed)} gas, and Gavel pays for at most ${units(mostGas)}.`);
  }
  const [market, dataFee] = await Promise.all([relayer.market(), readDataFee(relayer.chain, call.data)]);
  const ample = needed + needed / 5n + SPARE_GAS;
  // No transaction can cap a rollup's data fee, so twice the present one is set aside.
  return { ...affordableFees(relayer, market), gas: least(ample, mostGas), dataFee: 2n * dataFee };
}
