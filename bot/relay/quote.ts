import { Reverted, RpcRefused } from "../../chain/errors.ts";
import { readRevert } from "../../chain/explain-revert.ts";
import { type Fees, feesWithin, least, type Market, readDataFee } from "../../chain/relay/fees.ts";
import { estimateGas, type FreeCall, rehearse } from "../../chain/relay/transactions.ts";
import type { Job, Terms } from "../../db/stores/relays.ts";
import { phrase } from "../../governance/effects/phrase.ts";
import type { Address } from "../../governance/hex.ts";
import { type Measured, repriced, scaled } from "../../governance/launch/slot-gas.ts";
import { Problem } from "../../governance/problems/problem.ts";
import { amountFor } from "./options.ts";
import type { Relayer } from "./relayer.ts";

/** A vote can cost this much more once others have landed, as when it is the one that extends the deadline. */
const SPARE_GAS: Measured = [30_000n, 1n];
/** Ethereum's limit for one transaction, by EIP-7825. */
const MOST_USUAL_GAS = 2n ** 24n;
/** Any other refusal to estimate, such as "missing trie node", is the node's own trouble. */
const ABOUT_THE_CALL = /\bgas\b|funds/i;
const MOST_UNCHECKED = 5;

export const priceCapOf = ({ options, chain }: Relayer) => amountFor(options.maxGasPrice, chain.id);

/** The most that a transaction with these terms can cost, in wei. */
export const worstCost = ({ gas, maxFee, dataFee }: Terms) => gas * maxFee + dataFee;

/** Dry-runs a call. Throws a `Refusal` in plain words if it would fail. */
export async function gasFor({ chain }: Relayer, from: Address, call: FreeCall): Promise<bigint> {
  try {
    return await estimateGas(chain, from, call);
  } catch (error) {
    if (error instanceof RpcRefused && ABOUT_THE_CALL.test(error.message)) {
      throw new Problem(phrase("gasUnknown"));
    }
    throw error instanceof Reverted ? new Problem(readRevert(error)) : error;
  }
}

/**
 * Dry-runs a job again, and gives its `problem` if it would now fail. A node that refuses to run it says nothing of the
 * call, so that only counts as `unchecked`, until it has happened several times in a row.
 */
export async function recheck(relayer: Relayer, job: Job): Promise<Pick<Job, "problem" | "unchecked">> {
  const { chain, address, log, steady } = relayer;
  try {
    await rehearse(chain, address, job.call, job.terms.gas);
    return { problem: null, unchecked: null };
  } catch (error) {
    if (error instanceof Reverted) return { problem: readRevert(error), unchecked: null };
    if (!(error instanceof RpcRefused)) throw error;
    const times = (job.unchecked?.times ?? 0) + 1;
    log.warn({ job: job.id, times, refusal: error.message }, "The node would not dry-run a relayed call");
    return {
      problem: times < MOST_UNCHECKED ? null : phrase("dryRunRefused"),
      unchecked: { times, at: steady() },
    };
  }
}

/** Throws a `Refusal` if gas costs more than the operator will pay. */
export function affordableFees(relayer: Relayer, market: Market): Fees {
  const cap = priceCapOf(relayer);
  const fees = feesWithin(market, cap);
  if (fees) return fees;
  throw new Problem(phrase("gasTooDear", market.price, cap));
}

function gasCapOf({ options }: Relayer, kind: Job["kind"], slotGas: bigint): bigint {
  const cap = kind === "execution" ? "maxExecutionGas" : "maxGas";
  return options.usualGas[cap] ? least(scaled(options[cap], slotGas), MOST_USUAL_GAS) : options[cap];
}

/** The terms for a call that needs this much gas. Throws a `Refusal` if they pass a cap. */
export async function quote(relayer: Relayer, call: FreeCall, needed: bigint, kind: Job["kind"]): Promise<Terms> {
  const slotGas = await relayer.slotGas();
  const mostGas = gasCapOf(relayer, kind, slotGas);
  if (needed > mostGas) throw new Problem(phrase("gasOverCap", needed, mostGas));
  const [market, dataFee] = await Promise.all([relayer.market(), readDataFee(relayer.chain, call.data)]);
  const ample = needed + needed / 5n + repriced(SPARE_GAS, slotGas);
  // No transaction can cap a rollup's data fee, so twice the present one is set aside.
  return { ...affordableFees(relayer, market), gas: least(ample, mostGas), dataFee: 2n * dataFee };
}
